import numpy as np
import pytest

from jandor_core.catalogue import ALIASES, CATALOGUE, lookup
from jandor_core.errors import OperatorError
from tests.samples import manual

ENTRIES = [*CATALOGUE.values(), *ALIASES.values()]
FAMILIES = [entry for entry in ENTRIES if entry.parameter]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Łukasiewicz", "lukasiewicz"),
        ("bounded-difference", "lukasiewicz"),
        ("GÖDEL t-norm", "minimum"),
        ("min", "minimum"),
        ("Aczél–Alsina", "aczel_alsina"),
        ("SchweizerSklar", "schweizer_sklar"),
        ("AMH copula", "ali_mikhail_haq"),
        (" Hamacher  product ", "hamacher_product"),
    ],
)
def test_lookup_knows_spellings_and_synonyms(text, name):
    assert lookup(text).name == name


@pytest.mark.parametrize("text", ["", "copula", "a*b", "frank2", "frank()"])
def test_lookup_does_not_guess(text):
    assert lookup(text) is None


def test_names_and_titles_do_not_collide():
    assert all(lookup(entry.name) is lookup(entry.title) is entry for entry in ENTRIES)
    assert len(set(ENTRIES)) == len(ENTRIES)


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("joe", 0.5, "θ ≥ 1"),
        ("yager", 0, "p > 0"),
        ("yager", np.inf, "p > 0"),
        ("sugeno_weber", -1, "λ > −1"),
        ("gaussian", 1.01, "−1 ≤ ρ ≤ 1"),
        ("frank", np.nan, "−∞ < θ < ∞"),
    ],
)
def test_a_value_out_of_range_is_refused_with_the_range(name, value, message):
    with pytest.raises(OperatorError, match=message):
        CATALOGUE[name].parameter.check(value)


@pytest.mark.parametrize("entry", FAMILIES, ids=lambda entry: entry.name)
def test_scan_slider_and_default_lie_in_the_range(entry):
    parameter = entry.parameter
    scan = parameter.scan()
    for value in (*scan, *parameter.slider, parameter.default):
        parameter.check(value)
    assert parameter.slider[0] <= parameter.default <= parameter.slider[1]
    assert 20 <= len(scan) <= 30
    assert (np.diff(scan) > 0).all()
    assert scan[0] == pytest.approx(max(parameter.low, -1e6), abs=1.1e-6 * (not parameter.low_included))
    assert scan[-1] == min(parameter.high, 1e6)
    assert {value for value in parameter.limits if scan[0] <= value <= scan[-1]} <= set(scan)


def table_row(entry):
    parameter = entry.parameter
    limits = "; ".join(f"{p:g}: `{name}`" for p, name in parameter.limits.items()) if parameter else ""
    cells = [
        f"`{entry.name}`",
        entry.title,
        f"$`{entry.latex}`$",
        f"`{parameter.name}`: {parameter.range_text}" if parameter else "",
        limits.replace("inf:", "∞:").replace("-", "−"),
        f"`{entry.alias_of}`" if entry.alias_of else "",
    ]
    return f"| {' | '.join(cells)} |"


def test_the_docs_list_every_entry_as_it_is():
    page = manual("catalogue.md")
    assert [line for line in page.splitlines() if line.startswith("| `")] == list(map(table_row, ENTRIES))
