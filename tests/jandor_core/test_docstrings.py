"""Every public function's docstring names its arguments, and has an example that runs."""

import doctest
import inspect
import re
from importlib import import_module

import pytest

import jandor_core as jc

MODULES = ("jandor_core", "jandor_core.data", "jandor_core.formula", "jandor_core.differentiable")
PUBLIC = {
    thing: f"{module.__name__}.{name}"
    for module in map(import_module, reversed(MODULES))
    for name in module.__all__
    if callable(thing := getattr(module, name)) and thing.__module__.startswith("jandor_core")
}
FUNCTIONS = list(filter(inspect.isfunction, PUBLIC))


def examples(thing):
    """A class's include its methods'. They see the names of their own module, and `jc`."""
    found = doctest.DocTestFinder().find(thing, PUBLIC[thing], extraglobs={"jc": jc})
    return [test for test in found if test.examples]


@pytest.mark.parametrize("thing", list(filter(examples, PUBLIC)), ids=PUBLIC.get)
@pytest.mark.slow
def test_the_examples_run(thing):
    for test in examples(thing):
        result = doctest.DocTestRunner().run(test)
        assert result.attempted
        assert not result.failed


@pytest.mark.parametrize("function", [f for f in FUNCTIONS if ">>>" in (f.__doc__ or "")], ids=PUBLIC.get)
def test_the_arguments_are_named(function):
    words = re.findall(r"\w+", function.__doc__)
    assert [name for name in inspect.signature(function).parameters if name not in words] == []


def test_every_function_has_an_example():
    assert [PUBLIC[function] for function in FUNCTIONS if not examples(function)] == []
