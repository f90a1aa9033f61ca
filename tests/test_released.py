"""What is released stays: names, signatures, returned types, flags, JSON keys, routes and the keys of links.

The interface may grow. Released links and saved operators are opened in their pages' tests.
"""

import pytest

from tests import released
from tests.samples import reference


def broken(then, now, path=()):
    """Each place where `now` lacks or changes what `then` holds."""
    if not (isinstance(then, dict) and isinstance(now, dict)):
        return [] if then == now else [(path, then, now)]
    return [place for key in then for place in broken(then[key], now.get(key, "missing"), (*path, key))]


@pytest.mark.parametrize("part", released.PARTS)
def test_the_released_interface_stands(part):
    assert broken(reference("released.json")[part], released.PARTS[part]()) == []


def test_a_loss_or_a_change_is_noticed_but_not_an_addition():
    then = {"f": {"x": "float", "y": "int"}, "g": True}
    assert broken(then, {"f": {"x": "float", "y": "int", "z": "str"}, "g": True, "h": True}) == []
    assert [path for path, *_ in broken(then, {"f": {"x": "float64", "y": "int"}})] == [("f", "x"), ("g",)]
