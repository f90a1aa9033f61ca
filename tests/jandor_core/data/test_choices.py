"""The reading is shown, a doubt names the option that settles it, and the option does."""

import json
import shlex

import numpy as np
import pandas as pd
import pytest

from jandor_core.cli import main
from jandor_core.data import EXAMPLE, Place, TooFewEvents, observed_pairs, read_table, score_data
from jandor_core.errors import DataError
from tests.samples import REFERENCE

FILES = REFERENCE / "files"
COUNTS = pd.DataFrame({"tea": [1, 1, 0, 0], "cake": [1, 0, 1, 0]})


def frame(**columns):
    return pd.DataFrame({name: cells.split(",") for name, cells in columns.items()})


def test_every_column_is_listed_with_its_values():
    table = read_table(FILES / "nonresponse_code.csv", missing="no answer", leave_out="soup")
    found = {column.name: column for column in table.reading}
    assert [column.role for column in table.reading] == [*["left out"] * 3, *["event"] * 3, "left out"]
    assert found["tea"].values == (("No", 9, "no"), ("Yes", 6, "yes"), ("No answer", 1, "missing"))
    assert (found["town"].values, found["soup"].why) == ((("Northby", 16, ""),), "left out on request")


@pytest.mark.parametrize(
    ("a", "b", "options"),
    [
        ("1,2,2,1,2", "2,2,1,1,2", {"yes": ["1"], "no": ["2"]}),
        ("1,2,9,1,2", "2,99,1,1,2", {"yes": ["1"], "no": ["2"], "missing": ["9", "99"]}),
        ("1,0,99,1,0", "0,-9,1,1,0", {"missing": ["99", "-9"]}),
        ("1,-1,-1,1,1", "-1,1,1,1,-1", {"yes": ["1"], "no": ["-1"]}),
        ("y,n,Don't know,y,n", "n,y,y,Don't know,n", {"missing": ["Don't know"]}),
        ("neg,pos,neg,neg,pos", "neg,neg,pos,pos,pos", {"yes": ["pos"], "no": ["neg"]}),
    ],
)
def test_a_refusal_names_the_near_columns_and_flags_that_work(a, b, options, tmp_path, capsys):
    source = frame(id="11,12,13,14,15", day="1 May,2 May,3 May,4 May,5 May", a=a, b=b)
    with pytest.raises(TooFewEvents) as refusal:
        read_table(source)
    message = str(refusal.value)
    assert ("“a” and “b”" in message, "“id”" in message, "“day”" in message) == (True, False, False)
    assert ", ".join(f"{key}={json.dumps(values)}" for key, values in options.items()) in message
    assert [sum(each.rows for each in column.values) for column in refusal.value.table.reading] == [5] * 4
    assert read_table(source, **options).columns == ("a", "b")

    source.to_csv(path := tmp_path / "table.csv", index=False)
    flags = shlex.split(message[message.rindex("(--") + 1 : -2])
    for words in ([str(path), *flags], [*flags, str(path)]):
        assert main(["data", "--columns", "--json", *words]) == 0
        assert [column["role"] for column in json.loads(capsys.readouterr().out)][2:] == ["event"] * 2


def test_codes_for_some_columns_do_not_spoil_the_others():
    source = frame(a="1,2,2.0,1", b="2,2,1,1", plain="1,0,0,1", children="0,1,2,0")
    for yes, no in ((1, 2), (2, 1)):
        table = read_table(source, yes=yes, no=no)
        assert table.columns == ("a", "b", "plain")
        assert table.values[0].tolist() == [yes == 1, yes == 2, 1]


def test_values_for_one_column():
    source = frame(sex="F,M,M,F", tea="1,0,1,1", jam="1,,,1", cake="0,1,,1")
    table = read_table(source, yes={"SEX": "f", "tea": 0}, no=[{"sex": ["M"], "tea": 1}, {Place(2): ""}])
    assert table.values.T.tolist() == [[1, 0, 0, 1], [0, 1, 0, 0], [1, 0, 0, 1], [0, 1, 2, 1]]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"yes": 1, "no": "1.0"}, "“1” cannot be both yes and no"),
        ({"weights": "Frequ"}, "no column “Frequ”. The table has “Freq”"),
        ({"weights": "tea"}, "must be numbers of 0 or more, but row 2 holds “Yes”"),
        ({"weights": [1, 2, 3, 4]}, "a column's name"),
        ({"leave_out": ["tea"]}, "two yes/no columns"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(DataError, match=message):
        score_data(FILES / "frequency_table.csv", **options)


def test_an_option_without_effect_is_not_passed_over():
    assert "“98,99”" in read_table(EXAMPLE, missing=["98,99"]).notes[0]
    with pytest.raises(DataError, match="already read"):
        score_data(read_table(EXAMPLE), missing=["99"])


@pytest.mark.parametrize(
    ("extra", "rows", "note"),
    [
        ({"n": [40, 10, 1, 0]}, 51, "stands for that many"),
        ({"Number of people": ["1,040", "10", "5", "45"]}, 1100, "stands for that many"),
        ({"rownames": [1, 2, 3, 4], "Count": [4, 2, 2, 2], "percent": [40, 20, 20, 20]}, 10, "stands for"),
        ({"Freq": [0.4, 0.1, 0.05, 0.45]}, 4, 'not all of its cells are whole.*weights="Freq"'),
        ({"students": [40, 10, 5, 45]}, 4, 'not named like a count.*weights="students"'),
    ],
)
def test_counts_are_used_or_doubted(extra, rows, note):
    table = read_table(COUNTS.assign(**extra))
    assert table.rows == rows
    assert pd.Series(table.notes).str.contains(note).any()


def test_a_column_called_count_among_cases_is_no_weight():
    twice = pd.concat([COUNTS, COUNTS]).assign(id=range(101, 109), count=[3, 1, 4, 1, 5, 9, 2, 6])
    assert (read_table(twice).rows, "rows repeat" in read_table(twice).notes[0]) == (8, True)
    assert read_table(twice, weights="count").rows == 31
    assert read_table(COUNTS.assign(count=[2, 1, 1, 0])).weights is None
    assert read_table(COUNTS.assign(n=[2, 5, 1, 7]), weights=False).rows == 4


def test_a_table_of_counts_ranks_as_its_cases_do():
    cases = pd.read_csv(EXAMPLE).iloc[:, :4].assign(sex=np.resize(["f", "m"], 944))
    cases.iloc[::7, 0] = np.nan
    counted = cases.value_counts(dropna=False).reset_index()
    pd.testing.assert_frame_equal(*(observed_pairs(read_table(source)) for source in (cases, counted)))
    long, short = (score_data(source, fit=False).loc["optimal"] for source in (cases, counted))
    assert short.loss == long.loss
    assert short.high - short.low == pytest.approx(long.high - long.low, rel=0.25)


def test_survey_weights_do_not_narrow_the_interval():
    cases = pd.read_csv(EXAMPLE).iloc[:, :3]
    plain, heavy = score_data(cases, fit=False), score_data(cases.assign(w=1000.5), weights="w", fit=False)
    assert heavy.attrs["rows"] == 944
    assert heavy.loss.to_dict() == pytest.approx(plain.loss.to_dict())
    assert (heavy.high - heavy.low)["product"] == pytest.approx((plain.high - plain.low)["product"], rel=0.25)


def test_the_command_gives_the_reading_and_the_verdict(capsys):
    file = str(FILES / "frequency_table.csv")
    assert (
        main(["data", file, "--columns", "--unweighted", "--yes-in", "tea", "No", "--no-in", "tea", "Yes"])
        == 0
    )
    assert "Yes → no (2), No → yes (2)" in capsys.readouterr().out
    assert main(["data", file, "--weights", "Freq", "--resamples", "20"]) == 0
    parts = ("100 rows", "far from independent", "fixed operator", "fitted in sample", "together 1.8 times")
    printed = capsys.readouterr().out
    assert sorted(parts, key=printed.rindex) == list(parts)
