"""Table: the mean, the honesty of its errors, and the totals that people paste."""

import doctest
import pickle

import mpmath
import numpy as np
import pandas as pd
import pytest

import jandor_core as jc
from jandor_core.joint import with_error
from jandor_core.joint.tables import optimum, sampling
from jandor_core.joint.tables.totals import read_margin
from tests.samples import reference


def adds_up(table, rows, columns):
    np.testing.assert_allclose(table.mean.sum(axis=1), np.divide(rows, sum(rows)), rtol=1e-12)
    np.testing.assert_allclose(table.mean.sum(axis=0), np.divide(columns, sum(columns)), rtol=1e-12)
    assert ((table.low <= table.mean) & (table.mean <= table.high)).all()


@pytest.mark.parametrize("case", reference("tables.jsonl"), ids=lambda case: case["name"])
@pytest.mark.slow
def test_reference(case):
    table = jc.optimal_table(case["rows"], case["columns"])
    assert table.error.max() <= 5e-4
    assert (abs(table.mean - case["mean"]) <= 5 * np.hypot(table.error, case["error"])).all()
    assert (table.loss, table.regret) == pytest.approx((case["loss"], case["regret"]), abs=3e-3)
    adds_up(table, case["rows"], case["columns"])


@pytest.mark.parametrize(
    ("rows", "columns"),
    [
        ([0.9, 0.09, 0.009, 0.001], [0.7, 0.2999, 0.0001]),
        ([0.6, 0.4, 1e-9], [0.6, 0.4, 1e-9]),  # all but a pole
    ],
)
@pytest.mark.slow
def test_seeds_differ_as_much_as_the_errors_say(rows, columns, monkeypatch):
    monkeypatch.setattr(sampling, "_MOST_CHAINS", 128)
    tables = [jc.optimal_table(rows, columns, seed, tolerance=1) for seed in range(20)]
    values = np.array([[*table.mean.flat, table.loss] for table in tables])
    errors = np.array([[*table.error.flat, table.loss_error] for table in tables])
    ratios = values.std(axis=0, ddof=1) / errors.mean(axis=0)
    assert 0.5 < ratios.min() <= ratios.max() < 1.5  # three standard deviations of such a ratio


def test_two_large_categories_among_many_tiny_ones_make_a_two_by_two():
    rows, columns = [*[1e-12] * 6, 0.3, 0.7], [0.6, *np.geomspace(1e-9, 1e-30, 7), 0.4]
    table = jc.optimal_table(rows, columns, tolerance=1)
    assert abs(table.mean[6, 0] - jc.optimal_and(0.3, 0.6, prior="dirichlet")) < 4 * table.error[6, 0]
    # A column far rarer than every row is shared evenly among them, whatever their sizes.
    assert (abs(table.mean[:, 7] - 1e-30 / 8) < 4 * table.error[:, 7]).all()
    adds_up(table, rows, columns)


def test_two_by_two_is_exact_and_empty_rows_are_fine():
    table = jc.optimal_table([30, 0, 70], [0, 60, 40])
    assert table.mean[0, 1] == pytest.approx(jc.optimal_and(0.3, 0.6, prior="dirichlet"), rel=1e-13)
    assert (table.error.max(), table.mean[1].max(), table.mean[:, 0].max()) == (0, 0, 0)
    assert (table.low[2, 1], table.high[2, 1]) == (0.3, 0.6)
    adds_up(table, [30, 0, 70], [0, 60, 40])

    def integral(f):
        def integrand(angle):  # θ = 0.3 sin², which takes up the poles at both ends
            up, down = 0.3 * mpmath.sin(angle) ** 2, 0.3 * mpmath.cos(angle) ** 2
            return f([up, down, 0.3 + down, 0.1 + up]) / mpmath.sqrt((0.3 + down) * (0.1 + up))

        return mpmath.quad(integrand, [0, mpmath.pi / 2])

    mean = table.mean[table.mean > 0]
    loss = integral(lambda cells: sum(c * mpmath.log(c / m) for c, m in zip(cells, mean, strict=True)))
    assert table.loss == pytest.approx(float(loss / integral(lambda cells: 1)), rel=1e-10)
    assert table.mass[0, 1].sum() == pytest.approx(1)


def test_equal_totals_of_a_two_by_two_put_all_weight_on_a_bound():
    table = jc.optimal_table([0.7, 1 - 0.7], [0.3, 0.7])
    np.testing.assert_allclose(table.mean, [[0, 0.7], [0.3, 0]], atol=1e-15)
    assert table.loss == pytest.approx(0, abs=1e-15)
    assert "two empty cells" in table.notes[0]
    halves = jc.optimal_table([1, 1], [1, 1])
    assert (halves.mean.tolist(), halves.loss) == ([[0.25] * 2] * 2, pytest.approx(np.log(2)))


def test_one_row_leaves_nothing_to_guess():
    table = jc.optimal_table([5], [1, 2, 2])
    assert table.mean.tolist() == table.low.tolist() == table.high.tolist() == [[0.2, 0.4, 0.4]]
    assert (table.error.max(), table.loss, table.regret) == (0, 0, 0)


@pytest.mark.slow
def test_seed_labels_notes_progress_pickle_and_the_docstring():
    fractions, rows = [], pd.Series({"yes": 40, "no": 60})
    table = jc.optimal_table(rows, np.ones(3), 7, progress=lambda fraction, _: fractions.append(fraction))
    assert (table.row_labels, table.column_labels[2], fractions[-1]) == (("yes", "no"), "Column 3", 1)
    assert "100" in table.notes[0]
    np.testing.assert_allclose(table.mean, table.independent, rtol=1e-13)
    assert table.mass.sum(axis=2).min() > 0.98
    assert pickle.loads(pickle.dumps(table)).loss == jc.optimal_table(rows, [1, 1, 1], seed=7).loss
    assert table.loss != jc.optimal_table(rows, [1, 1, 1], seed=8).loss
    assert doctest.testmod(optimum) == (0, 2)


@pytest.mark.parametrize(
    ("text", "labels", "values", "note"),
    [
        ("108, 286, 71", "", [108, 286, 71], ""),
        ("108,286,71", "", [108, 286, 71], ""),
        ("0.4 0.6", "", [0.4, 0.6], ""),
        ("40 % 60 %", "", [0.4, 0.6], ""),
        ("1/4; 3/4", "", [0.25, 0.75], ""),
        ("108\r\n286\r\n", "", [108, 286], ""),
        ("Black\t108\nDark brown\t286", "Black|Dark brown", [108, 286], ""),
        ("Black,108\nBrown,286", "Black|Brown", [108, 286], ""),
        ("Black: 108, Group 2: 286", "Black|Group 2", [108, 286], ""),
        ("yes=40\tno=60", "yes|no", [40, 60], ""),
        ("Black 108 Brown 286", "Black|Brown", [108, 286], ""),
        ("Black\t108\tBrown\t286", "Black|Brown", [108, 286], ""),
        ("18-24 10\n25 to 34 20\n65+ 5", "18-24|25 to 34|65+", [10, 20, 5], ""),
        ("Yes\tNo\n40\t60", "Yes|No", [40, 60], ""),
        ("Yes No\n40 60", "Yes|No", [40, 60], ""),
        ("Eye\tBrown\tBlue\nCount\t220\t215", "Brown|Blue", [220, 215], ""),
        ("\tBrown\tBlue\nTotal\t220\t215", "Brown|Blue", [220, 215], ""),
        ("2019\t2020\t2021\n5\t6\t7", "2019|2020|2021", [5, 6, 7], "labels"),
        ("1\t40\n2\t60", "1|2", [40, 60], "labels"),
        ("Hair\tCount\nBlack\t108\nBrown\t286", "Black|Brown", [108, 286], "heading"),
        ("Black\t108\nBrown\t286\nTotal\t394", "Black|Brown", [108, 286], "left out"),
        ("Black\t1,108\nBrown\t12,286", "Black|Brown", [1108, 12286], "read as 1108"),
        ('Black,"1,108"\nBrown,"2,286"', "Black|Brown", [1108, 2286], "read as 1108"),
        ("1,000\n2,000,000", "", [1000, 2000000], "read as 1000"),
        ("ja;0,125\nnein;0,875", "ja|nein", [0.125, 0.875], "read as 0.125"),
    ],
)
def test_pasted_totals(text, labels, values, note):
    margin = read_margin(text, "row")
    assert [float(share * margin.total) for share in margin.shares] == values
    assert list(margin.labels) == (
        labels.split("|") if labels else [f"Row {i + 1}" for i in range(len(values))]
    )
    assert [note in each for each in margin.notes] == [True] * bool(note)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("", "at least one"),
        ([0, 0], "above zero"),
        ([1, -1, 3], "negative"),
        ("a 1\nb −2", "negative"),
        ([1, np.nan], "finite"),
        ([[1, 2], [3, 4]], "flat list"),
        (None, "flat list"),
        ([1] * 21, "more than 20"),
        ([1, 1e-200], "1e-100"),
        ("1e999999999, 1", "too many digits"),
        ("a 1\nb many", "“b many” does not end in a number"),
        ("a\t1\t2\nb\t3\t4\nc\t5\t6", "several numbers"),
        ("1 2, 3 4", "unclear"),
    ],
)
def test_refusals(rows, cause):
    with pytest.raises(ValueError, match=f"The row totals.*{cause}"):
        jc.optimal_table(rows, [1, 2])


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (0.096093, 0.00031, "0.0961 ± 0.0003"),
        (0.25, 1e-15, "0.25"),
        (12345.6, 27, "12,350 ± 30"),
        (2.4981e-10, 9.7e-13, "2.50e-10 ± 1e-12"),
        (1e-12, 2e-9, "0 ± 2e-09"),
    ],
)
def test_a_number_is_shown_up_to_its_error(value, error, text):
    assert with_error(value, error) == text
