"""Code that leans on the file around it, and on its language's short forms. Model-written, model-labelled."""

import numpy as np
import pytest

from jandor_core.formula import read
from tests.jandor_core.formula.expected import MINIMUM, PRODUCT, a, b, case_id, check

CASES = [
    ("function f(u::Vector)\n reduce(*, (x^2 for x in u); init=1f0)\nend", PRODUCT**2),
    ("f(x::Real, y::Real) = max(x * y, 25f-2)", np.maximum(PRODUCT, 0.25)),
    ('"""\nThe weakest link.\n"""\nconst Weakest = Connective((p, q) -> min(p, q))', MINIMUM),
    ("t = zeros(size(x));\nfor k = 1:n\n t(k) = x(k) * sqrt(y(k));\nend", a * np.sqrt(b)),
    ("t = zeros(size(x));\nt(find(x > y)) = y(find(x > y));", np.where(a > b, b, 0)),
    ("function t = f(x, y)\n t = x .* y;\n t(find(t < 0.2)) = 0;\nend", PRODUCT * (PRODUCT >= 0.2)),
    ("double f(double u, double v) { return u * pow(v, this->theta()); }", a * b**2, {"theta": 2}),
    (
        "double f(double u, double v) { return pow(u, params()[0][1]) * pow(v, params()[1][0]); }",
        a**2 * b**3,
        {"params_0_1": 2, "params_1_0": 3},
    ),
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case_id(case[0]))
def test_reads(case):
    check(*case)


def test_a_line_in_a_branch_without_a_value_is_not_called_harmless():
    notes = read("def f(a, b, k=2):\n if k == 0:\n  t = edge(a)\n  return t\n return a * b").notes
    assert "Passed over `t = edge(a)`, which cannot change the value in the branches that were read." in notes
