"""Infer: the bounds, the guesses and the refusals."""

import doctest
import math
import pickle
from itertools import combinations

import pytest

import jandor_core as jc
from jandor_core.common import DeadlineError, deadline
from jandor_core.joint import answer_all
from jandor_core.joint.questions import answers, simplex
from tests.jandor_core.joint import oracle
from tests.samples import reference


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


@pytest.mark.parametrize("case", reference("questions.jsonl"), ids=lambda case: case["name"])
def test_reference(case):
    if "refused" in case:
        with pytest.raises(ValueError, match=case["refused"]):
            jc.infer(case["question"], case["known"])
        return
    answer = jc.infer(case["question"], case["known"])
    for name in {"lo", "hi", "optimal", "loss", "max_entropy"} & case.keys():
        assert getattr(answer, name) == close(case[name]), name


def check_against_oracle(seed, with_entropy=False, **sizes):
    worlds, statements, event, given = problem = oracle.problem(seed, **sizes)
    question, known = oracle.asked(event, given), "\n".join(map(str, statements))
    if expected := oracle.bounds(*problem):
        answer = jc.infer(question, known)
        assert (answer.lo, answer.hi) == tuple(map(float, expected)), seed
        assert answer.lo <= answer.optimal <= answer.hi
        assert answer.lo <= answer.max_entropy <= answer.hi, seed
        if with_entropy and answer.lo < answer.hi:
            assert answer.max_entropy == close(oracle.max_entropy(*problem), 1e-8), seed
        return "fixed" if answer.lo == answer.hi else "open"
    kind = "impossible condition" if oracle.consistent(worlds, statements) else "contradiction"
    with pytest.raises(jc.KnowledgeError, match=kind) as refusal:
        jc.infer(question, known)
    if kind == "contradiction":
        lines = refusal.value.lines
        assert not oracle.consistent(worlds, [statements[line - 1] for line in lines]), seed
        assert all(
            oracle.consistent(worlds, fewer) for fewer in combinations({*statements}, len(lines) - 1)
        ), seed
    return kind


@pytest.mark.slow
def test_bounds_and_refusals_equal_those_of_a_plain_exact_simplex():
    kinds = {check_against_oracle(seed) for seed in range(80)}
    assert kinds == {"open", "fixed", "contradiction", "impossible condition"}


def test_the_exact_steps_suffice_without_floats(monkeypatch):
    monkeypatch.setattr(simplex, "_GUESSES", 0)
    assert "open" in {check_against_oracle(seed) for seed in range(80, 100)}


@pytest.mark.slow
def test_max_entropy_equals_that_of_a_barrier_method_in_long_floats():
    kinds = [check_against_oracle(seed, True, most_events=3, most_statements=3) for seed in range(16)]
    assert kinds.count("open") > 5


@pytest.mark.parametrize(
    ("known", "question", "expected"),
    [
        # On the boundary, though no statement says 0 or 1.
        ("P(a) = 0.3; P(a and b) = 0.3", "P(b)", 0.65),
        ("P(a) = 0.4; P(b) = 0.6; P(a or b) = 1; P(c | a) = 0.1", "P(c)", 0.34),
        ("P(a) >= 0.5; P(b) >= 0.5; P(a and b) <= 0; P(c) = 0.2", "P(a and c)", 0.1),
        # Rare only as the difference of two common events.
        ("P(a) = 0.5; P(a and b) = 0.499999999999; P(c) = 0.3", "P(a and not b and c)", 3e-13),
        (f"P(a) = 0.5; P(a and b) = 0.4{'9' * 39}; P(c) = 0.3", "P(c | a and not b)", 0.3),
        ("P(a) = 1e-100; P(b | a) = 1e-12; P(c) = 1e-30", "P(a and b and c)", 1e-142),
        # An inequality counts only where it binds.
        ("P(a) in [0.7, 0.8]; P(b) in [0.1, 0.9]; P(c) <= 1e-12", "P(a and b and c)", 3.5e-13),
        ("P(a) = 0.3; P(a) = 30%; P(not a) = 7/10; P(a) <= 0.3; P(b) = 0.6", "P(a and b)", 0.18),
    ],
)
def test_max_entropy_at_its_hardest(known, question, expected):
    assert jc.infer(question, known.replace(";", "\n")).max_entropy == close(expected)


def test_two_marginals_give_the_papers_numbers():
    for a, b in [(0.3, 0.6), (0.9, 0.8), (1e-12, 0.5)]:
        answer = jc.infer("x and y", f"P(x) = {a}\nP(y) = {b}")
        expected = jc.optimal_and(a, b), jc.optimal_loss(a, b), jc.regret(a, b, a * b)
        assert (answer.optimal, answer.loss, answer.regret) == close(expected)


def test_sixteen_interlinked_events():
    links = [f"P(e{i + 1} | e{i}) = 0.99\nP(e{i + 1} | not e{i}) = 0.01" for i in range(15)]
    answer = jc.infer("P(e15 | e0)", "\n".join(["P(e0) = 1/2", *links]))
    assert (answer.lo, answer.hi) == (0.85, 1)
    assert answer.max_entropy == close((1 + 0.98**15) / 2)


def test_the_clash_named_is_the_smallest_of_several():
    chain = [f"P(e{i + 1} | e{i}) = 1" for i in range(6)]
    lines = ["P(e0) = 0.5", *chain, "# a short cut", "P(e5 | e1) = 1", "P(e6) = 0.4", "P(other) = 0.1"]
    with pytest.raises(jc.KnowledgeError, match="Lines 1, 2, 7, 9 and 10 are a contradiction") as refusal:
        jc.infer("P(e3)", "\n".join(lines))
    assert "10: P(e6) = 0.4" in str(refusal.value)
    assert pickle.loads(pickle.dumps(refusal.value)).lines == (1, 2, 7, 9, 10)


def test_notes():
    (typo,) = jc.infer("P(frist and ill)", "P(first | ill) = 0.9").notes
    assert "“frist”" in typo
    assert "Did you mean “first”?" in typo
    assert "“valve”" in jc.infer("down", "down = pump and valve\nP(pump) = 0.1").notes[0]
    emptied = jc.infer("P(b)", "P(a | b) = 0.3\nP(a | b) = 0.5")
    assert (emptied.hi, [note[:19] for note in emptied.notes]) == (
        0,
        ["Line 1 says nothing", "Line 2 says nothing"],
    )
    assert "≤" in jc.infer("a", "P(a) < 0.5").notes[0]
    assert jc.infer("a", "P(a) = 0.5").notes == ()


def test_several_questions_pickle_and_the_docstring():
    found = answer_all("P(a and b) = ?\nP(a) = 0.3\nP(b) = 0.6\nP(a or b)?")
    assert [(each.question, each.hi) for each in found] == [("P(a and b)", 0.3), ("P(a or b)", 0.9)]
    assert pickle.loads(pickle.dumps(found)) == found
    assert math.isnan(jc.infer("a and b", "P(a) = 0.3", max_entropy=False).max_entropy)
    assert doctest.testmod(answers) == (0, 2)


def test_the_deadline_is_kept():
    with pytest.raises(DeadlineError), deadline(0.001):
        jc.infer("e0 and e15", "\n".join(f"P(e{i}) = 0.3" for i in range(16)))
