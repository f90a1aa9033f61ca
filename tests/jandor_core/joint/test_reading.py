"""The language of statements."""

import pytest

import jandor_core as jc
from jandor_core.joint import answer_all


@pytest.mark.parametrize(
    ("statement", "lo", "hi"),
    [
        ("P(a) = 25%", 0.25, 0.25),
        ("\ufeffPr[a] == 1/4  # a comment", 0.25, 0.25),
        ("p(a)=.25 // another", 0.25, 0.25),
        ("2.5e-1 = P(a)", 0.25, 0.25),
        ("P(a) ≤ 0.25", 0, 0.25),
        ("P(¬a) >= 75 %", 0, 0.25),
        ("0.1 <= P(a) <= 0.2", 0.1, 0.2),
        ("0.2 ≥ P(a) ≥ 0.1", 0.1, 0.2),
        ("P(a) in [0.1, 0.2]", 0.1, 0.2),
        ("P(a) = 10% to 20%", 0.1, 0.2),
        ("P(a) = 0.1..0.2", 0.1, 0.2),
        ("P(a) = 0.1–0.2", 0.1, 0.2),
        ("P(a) between 0.1 and 0.2", 0.1, 0.2),
        ("P(in given to) = 1\r\nP(to) = 0.5\rP(a | in) = 1", 0.5, 1),
        ("", 0, 1),
    ],
)
def test_statements(statement, lo, hi):
    answer = jc.infer("P(a) = ?", statement)
    assert (answer.lo, answer.hi) == (lo, hi)


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ("a or b and not c", 0.5 + 0.5 * 0.25 * 0.9),
        ("a ∨ b ∧ ¬c", 0.5 + 0.5 * 0.25 * 0.9),
        ("(a || b) && !c", 0.625 * 0.9),
        ("NOT a AND b", 0.125),
        ("P(a or b, c)", 0.0625),
        ("P(a & b | a or b)", 0.2),
        ("top", 0.05 + 0.125 - 0.0125),
    ],
)
def test_events_and_gates(question, expected):
    known = "top = a and either or c and a\neither := b or c\nP(a) = 0.5\nP(b) = 0.25\nP(c) = 0.1"
    assert jc.infer(question, known).max_entropy == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "marked", "cause"),
    [
        ("P(a) = 30", "30", "at most 1"),
        ("P(a) = 10 to 20%", "10", "write 10%"),
        ("P(a) = 0.5 to 2%", "0.5 to 2%", "both ends"),
        ("P(a) = -0.1", "-", "a probability such as"),
        ("P(a) = 0,3", ",", "a point for decimals"),
        ("P(a) = 1/0", "1/0", "divides by zero"),
        ("P(a) = 1e-999999999", "1e-999999999", "too many digits"),
        ("P(a) = 1e-101", "1e-101", "100 decimal places"),
        ("P(a) in [0.3, 0.2]", "P(a) in [0.3, 0.2]", "contradicts itself"),
        ("P(first test) = 0.1", "test", "one word"),
        ("P(a | b | c) = 0.1", "|", "expected “and”"),
        ("P(a and) = 0.1", ")", "name of an event"),
        ("P(a) = P(b)", "P", "a probability such as"),
        ("rain = 0.3", "rain", r"P\(rain\) = 0.3"),
        ("g = a\ng = b", "g", "defined twice"),
        ("g = a | b", "|", "“or”"),
        ("__import__('os').getcwd()", "__import__", "expected a statement"),
        ("P(" + "(" * 5000 + "a", "(", "50 deep"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_marked(text, marked, cause):
    known = f"P(z) = 0.5\n{text}"
    with pytest.raises(jc.KnowledgeError, match=f"Line [23]: .*{cause}") as refusal:
        jc.infer("P(z)", known)
    assert known[slice(*refusal.value.span)] == marked


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("P(a) = 0.3", "no question"),
        ("P(a)\n" * 11, "10 questions"),
        ("g = h or a\nh = not g\nP(g) = ?", "in terms of itself"),
        ("P(a and not a) = 0.1\nP(a) = ?", "Line 1 is a contradiction in itself"),
        ("P(a) = 0.3\n" * 301, "300 statements"),
        (f"P({' or '.join(f'e{i}' for i in range(1000))})", "1000 events, and the limit is 18"),
        (" " * 40_001, "40,000 characters"),
        (["P(a) = 0.3"], "must be text"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(text, cause):
    with pytest.raises(jc.KnowledgeError, match=cause):
        answer_all(text)


def test_gates_that_double_cost_nothing():
    gates = "\n".join(f"g{i + 1} = g{i} and g{i}" for i in range(1500))
    assert jc.infer("g1500", f"{gates}\nP(g0) = 0.3").optimal == 0.3
