"""Totals and statements as people paste or say them."""

import pytest

from jandor_core.joint.questions.reading import KnowledgeError, read_knowledge
from jandor_core.joint.tables.totals import read_margin


@pytest.mark.parametrize(
    ("text", "totals", "note"),
    [
        ("$1,200\n$3,400", [1200, 3400], "read as 1200"),
        ("A\t€1,200\nB\t€900", [1200, 900], "read as 1200"),
        ("A 1.200,5\nB 3.400.000", [1200.5, 3400000], "read as 1200.5"),
        ("A 1.250\nB 950", [1.25, 950], "read as 1.25"),
        ("Men 1 200\nWomen 950", [200, 950], "“Men 1” has the total 200"),
        ("[40, 60]", [40, 60], ""),
        ("(0, 18] 40\n(18, 65] 60", [40, 60], ""),
        ("| sex | n |\n|---|--:|\n| M | 40 |\n| F | 60 |", [40, 60], "heading"),
        ("sex\nM    40\nF    60\nName: count, dtype: int64", [40, 60], "heading"),
    ],
)
def test_pasted_totals(text, totals, note):
    margin = read_margin(text, "row")
    assert [share * margin.total for share in margin.shares] == totals
    assert note in " ".join(margin.notes) if note else not margin.notes


@pytest.mark.parametrize(
    ("line", "advice"),
    [("P(a) = 10^-3", "2e-3"), ("P(a) = 1 in 500", "1/500"), ("a and b are independent", "by its number")],
)
def test_a_refusal_says_how_to_write_it(line, advice):
    with pytest.raises(KnowledgeError, match=advice):
        read_knowledge(line)
