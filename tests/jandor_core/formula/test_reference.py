"""The reference samples of pasted and of refused text."""

import numpy as np
import pytest

from jandor_core.errors import OperatorError
from jandor_core.formula import read
from tests.jandor_core.formula.expected import a, b, case_id, check
from tests.samples import reference


def samples(name):
    return [pytest.param(sample, id=case_id(sample["text"])) for sample in reference(name)]


@pytest.mark.parametrize("sample", samples("pasted.jsonl"))
def test_pasted(sample):
    expected = eval(sample["numpy"], {"np": np, "a": a, "b": b})  # noqa: S307 (our own file)
    try:
        check(sample["text"], expected, sample["params"])
    except OperatorError:
        if not sample.get("may_refuse"):
            raise


@pytest.mark.parametrize("sample", samples("refused.jsonl"))
def test_refused(sample):
    if sample.get("when") == "scored":
        values = read(sample["text"]).evaluate(a, b, {})
        assert not ((values >= 0) & (values <= 1)).all()
    else:
        with pytest.raises(OperatorError):
            read(sample["text"])


@pytest.mark.parametrize("sample", samples("snippets.jsonl"))
def test_snippets(sample):
    expected = eval(sample["numpy"], {"np": np, "a": a, "b": b})  # noqa: S307 (our own file)
    if sample["style"] == "Haskell":
        with pytest.raises(OperatorError, match="Paste the returned expression"):
            read(sample["text"])
    else:
        free = read(sample["text"]).parameters
        check(sample["text"], expected, {name: x for name, x in sample["params"].items() if name in free})
