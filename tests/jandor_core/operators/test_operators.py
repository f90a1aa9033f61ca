import copy
import json
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

import jandor_core as jc
from jandor_core.catalogue import CATALOGUE
from jandor_core.common import plotting_axis
from jandor_core.formula import read
from jandor_core.operators import (
    Saved,
    catalogue_match,
    check_axioms,
    dump_saved,
    load_saved,
    merge_saved,
    starting_values,
    truth_table_of,
)
from jandor_core.pointwise import CONNECTIVES, PRIORS, chained, implied_table, independent, inspect
from jandor_core.scoring import landmarks, regrets, shares_won, worst_regret
from tests.samples import reference

FAMILIES = reference("families.json")


@pytest.mark.parametrize("case", FAMILIES, ids=lambda case: case["name"])
def test_reference_members(case):
    value = jc.operator(case["name"], params=case["params"])(case["a"], case["b"])
    assert isinstance(value, float)
    assert value == pytest.approx(case["value"], rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("text", "params", "message"),
    [
        ("frank", {}, "parameter theta"),
        ("a*b^k", {}, "parameter k"),
        ("frank", {"gamma": 1}, "its parameters are theta"),
        ("a*b", {"k": 1}, "it has none"),
        ("hamacher", {"gamma": -1}, "γ ≥ 0"),
        ("a*b^k", {"k": np.inf}, "finite"),
    ],
)
def test_parameter_errors(text, params, message):
    with pytest.raises(jc.OperatorError, match=message):
        jc.operator(text, params)


@pytest.mark.parametrize(
    ("text", "a", "b", "value"),
    [
        ("a*b/(a+b-a*b)", 0, 0, 0),
        ("a*b/max(a,b)", 0, 0, 0),
        ("1 - (1-a)*(1-b)/(1-a*b)", 1, 1, 1),
        ("(a-b)/(log(a)-log(b))", 0.3, 0.3, 0.3),
        ("(a^-500 + b^-500 - 1)^(-1/500)", 0.01, 0.5, 0.01),
        ("sqrt(a-b)", 0, 0.5, np.nan),
        ("0.25", np.nan, 0.5, np.nan),
    ],
)
def test_removable_holes_are_filled(text, a, b, value):
    assert jc.operator(text)(a, b) == pytest.approx(value, abs=1e-9, nan_ok=True)


def test_a_call_checks_and_broadcasts():
    assert jc.operator("0.25")([[0.1], [0.2]], [0.3, 0.4, 0.5]).shape == (2, 3)
    with pytest.raises(ValueError, match="b must be a probability"):
        jc.operator("a*b")(0.5, 2)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("a*b/(g + (1-g)*(a+b-a*b))", {"g": 2}),
        ("a*b*(1 + t*(1-a)*(1-b))", {"t": 0.5}),
        ("frank", {"theta": 2}),
    ],
)
def test_starting_values(text, values):
    """Links without `params` depend on these."""
    assert starting_values(read(text)) == values


@pytest.mark.parametrize(
    ("text", "failures"),
    [
        ("a*b", set()),
        ("max(a+b-1, 0)", set()),
        ("a*b/(a+b-a*b)", set()),
        ("(a^-20 + b^-20 - 1)^(-1/20)", set()),
        ("where(a > 1-b, min(a,b), 0)", {"2-increasing"}),
        ("drastic", {"Within the Fréchet bounds", "2-increasing"}),
        ("aczel_alsina(p=0.5)", {"Within the Fréchet bounds", "2-increasing"}),
        ("fgm(theta=1)", {"Associative"}),
        ("optimal", {"Associative", "2-increasing"}),
        ("min(a^0.6*b, a*b^0.3)", {"Commutative", "Associative"}),
        ("sqrt(a*b)", {"Associative", "Unit 1", "Within the Fréchet bounds"}),
        (
            "a*b*(1 - 3*(1-a)*(1-b))^2/4",
            {"Associative", "Monotone", "Unit 1", "Within the Fréchet bounds", "2-increasing"},
        ),
    ],
)
def test_axioms(text, failures):
    checks = check_axioms(jc.operator(text)).checks
    assert {check.name for check in checks if not check.holds} == failures
    assert all(check.counterexample for check in checks if not check.holds)


@pytest.mark.parametrize(
    ("text", "connective", "verdict"),
    [
        ("product", "and", "both"),
        ("nilpotent_minimum", "and", "t-norm"),
        ("plackett(theta=3)", "and", "copula"),
        ("optimal", "and", "neither"),
        ("sqrt(a - b)", "and", "neither"),
        ("a + b - a*b", "or", "both"),
        ("drastic", "or", "t-norm"),
        ("min(1, 1 - a + b)", "implies", "both"),
    ],
)
def test_verdicts(text, connective, verdict):
    assert check_axioms(jc.operator(text, connective=connective)).verdict == verdict


@pytest.mark.parametrize(
    ("text", "match"),
    [
        ("x*y", "Product"),
        ("a*b/(2-(a+b-a*b))", "Hamacher with γ = 2 (Einstein)"),
        ("log(1+(3^a-1)*(3^b-1)/2)/log(3)", "Frank with θ = −1.09861"),
        ("(a^-2.5 + b^-2.5 - 1)^(-1/2.5)", "Schweizer–Sklar with p = −2.5"),
        ("a*b/max(a, b, 0.37)", "Dubois–Prade with α = 0.37"),
        ("a*b^2", None),
        ("a*b + 1e-7", None),
        ("where(hypot(a-0.3, b-0.4) < 0.0025, 0.2, a*b)", None),
    ],
)
def test_catalogue_match(text, match):
    assert catalogue_match(jc.operator(text)) == match


@pytest.mark.parametrize(
    "entry", [entry for entry in CATALOGUE.values() if entry.parameter], ids=lambda e: e.name
)
def test_every_family_is_recognised(entry):
    low, high = entry.parameter.slider
    value = round(low + 0.437 * (high - low), 4)
    match = catalogue_match(jc.operator(lambda a, b: entry.value(a, b, value)))
    assert match == f"{entry.title} with {entry.parameter.symbol} = {value:g}".replace("-", "−")


def test_truth_tables():
    found = [truth_table_of(jc.operator(text)) for text in ("a*b", "a+b-a*b", "max(1-a, b)", "(a+b)/2")]
    assert found == [*CONNECTIVES.values(), None]


def test_worst_regret():
    a, b = np.random.default_rng(0).random((2, 100_000))
    worst = worst_regret(jc.operator("minimum"), "paper")
    assert worst.regret == jc.regret(worst.a, worst.b, min(worst.a, worst.b))
    assert worst.regret >= jc.regret(a, b, np.minimum(a, b)).max()
    hopeless = worst_regret(jc.operator("lukasiewicz"), "paper")
    assert (hopeless.regret, hopeless.a + hopeless.b < 1) == (np.inf, True)


def test_underflow_is_not_drawn_as_infinite():
    axis = plotting_axis(0, 1, 21)
    assert np.isfinite(regrets(jc.operator("aczel_alsina(p=0.1)"), axis[:, None], axis, "paper")).all()


def test_shares_won():
    mixed = jc.operator("where(a < 0.3, optimal(a,b), 0.5*a*b)")
    shares = shares_won(mixed, jc.operator("where(a < 0.3, 0.5*a*b, optimal(a,b))"), "paper")
    assert shares == pytest.approx((0.3, 0.7), abs=2e-3)


def test_chaining_depends_on_the_order():
    answers = chained([0.3, 0.6, 0.9], "and")
    assert (answers.min(), answers.max()) == pytest.approx((0.04432, 0.10470), abs=1e-5)


@pytest.mark.parametrize("prior", PRIORS.values(), ids=PRIORS)
@pytest.mark.parametrize("connective", CONNECTIVES.values(), ids=CONNECTIVES)
@pytest.mark.parametrize(
    ("a", "b"), [(0.3, 0.6), (0.8, 0.7), (0.5, 0.5), (1, 0.4), (0, 0), (1e-18, 0.5), (0.2, 1 - 1e-16)]
)
def test_inspection(prior, connective, a, b):
    seen = inspect([a, b], prior, connective, {"independent": independent([a, b], connective)})
    assert bool(seen.atoms) != bool(seen.theta.size)
    assert np.isfinite(seen.density).all()
    assert seen.trial_loss.min() >= seen.estimates[0].loss
    (both, first), (second, neither) = table = implied_table(a, b, prior, connective)
    assert (both + first, both + second, table.sum()) == pytest.approx((a, b, 1), rel=1e-12)
    event = {"and": both, "or": 1 - neither, "implies": 1 - first}[connective.name]
    assert event == pytest.approx(seen.estimates[0].value)
    assert seen.estimates[1].value == pytest.approx(jc.operator("product", connective=connective.name)(a, b))


RELEASED_DOCUMENT = """{"format": "jandor-operators", "version": 1, "operators": [
    {"name": "Mine", "formula": "a*b^k", "params": {"k": 2}, "connective": "and"},
    {"name": "Sum", "formula": "x + y - xy", "params": {}, "connective": "or"}]}"""


def test_a_released_document_opens_whole():
    operators = load_saved(RELEASED_DOCUMENT)
    assert [op.operator()(0.5, 0.5) for op in operators] == [0.125, 0.75]
    assert dump_saved(operators) == json.loads(RELEASED_DOCUMENT)


def test_importing_loses_nothing_and_repeats_nothing():
    kept, other = load_saved(RELEASED_DOCUMENT), [Saved("Mine", "min(a,b)")]
    merged = merge_saved(kept, [*kept, *other])
    assert [op.name for op in merged] == ["Mine", "Sum", "Mine (2)"]
    assert merge_saved(merged, other) == merged


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("jandor-operators", "other", "not a file of jandor operators"),
        ('"version": 1', '"version": 2', "format version 2"),
        ('"Sum"', '"Mine"', "already have"),
        ('"Sum"', '"product"', "in the catalogue"),
        ('"k": 2', '"k": "2"', "Operator 1 needs"),
        ('"k": 2', '"k": NaN', "Operator 1 needs"),
        ("]}", "", "not JSON"),
    ],
)
def test_bad_documents(old, new, message):
    with pytest.raises(ValueError, match=message):
        load_saved(RELEASED_DOCUMENT.replace(old, new))


def test_what_is_undefined_has_no_axiom():
    checks = check_axioms(jc.operator("sqrt(a - b)")).checks
    assert [check.name for check in checks if check.holds] == []
    assert "is undefined" in checks[0].counterexample


@pytest.mark.parametrize(
    "condition", ["hypot(a - 0.3112, b - 0.5234) < 1e-4", "abs(a - 2*b - 0.0123) < 1e-6"]
)
@pytest.mark.slow
def test_a_small_feature_counts_for_the_axioms_the_match_and_the_worst_regret(condition):
    op = jc.operator(f"where({condition}, 1e-9, a*b)")
    assert (check_axioms(op).verdict, catalogue_match(op)) == ("both", "Product")
    assert (check_axioms(op, landmarks(op)).verdict, catalogue_match(op, landmarks(op))) == ("neither", None)
    assert worst_regret(op, "paper").regret > 1


def test_an_infinite_loss_has_no_finite_worst_regret():
    op = jc.operator("where(a + b < 1e-12, 0, a*b)")
    assert worst_regret(op, "paper", None, jc.score(op)).regret == np.inf


OPERATORS = [
    jc.operator("frank", {"theta": 2}, connective="or"),
    jc.operator("clayton(theta=3)"),
    jc.operator("where(x > 0.3, x*y^k, min(x, y))", {"k": 2}, connective="implies"),
    jc.operator("(" + "+".join(["a*b"] * 400) + ")/400"),
]


@pytest.mark.parametrize("op", OPERATORS, ids=lambda op: op.title[:20])
def test_an_operator_can_be_copied_pickled_and_rebuilt_from_its_repr(op):
    value = op(0.4, 0.7)
    for again in (pickle.loads(pickle.dumps(op)), copy.deepcopy(op), eval(repr(op), vars(jc))):  # noqa: S307
        assert (again, again(0.4, 0.7)) == (op, value)
    assert op.latex in op._repr_latex_()


@pytest.mark.slow
def test_a_process_pool_scores_and_fits():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(jc.score, OPERATORS[2]).result() == jc.score(OPERATORS[2])
        assert pool.submit(jc.fit, "a*b^k").result() == jc.fit("a*b^k")
        with pytest.raises(jc.OperatorError) as refusal:
            pool.submit(jc.score, "a + b").result()
    assert sum(refusal.value.point) > 1
