import pytest

from jandor_core.formula import read


@pytest.mark.parametrize(
    "text",
    [
        "a*b/(g + (1-g)*(a + b - a*b))",
        "1 - a - b + 2*a*b",
        "a/3*b",
        "a*b/max(a, 0.3, b)",
        "where(a + b > 1.3, min(a, b), a*b)",
        "0.5*frank(a, b, 2) + 0.25",
        "0.25",
    ],
)
def test_commutative_by_form(text):
    assert read(text).is_commutative


@pytest.mark.parametrize(
    "text",
    [
        "a",
        "a - b",
        "a/b",
        "a^b",
        "a*b^2",
        "a - (b - a*b)",
        "min(a, max(b, 0.3))",
        "a*s + b*t",
        "frank(a, b^2, 2)",
        "where(a > b, 0.2, 0.3)",
    ],
)
def test_not_commutative(text):
    assert not read(text).is_commutative
