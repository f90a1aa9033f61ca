"""Labels, masks and missing values, through the public functions."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

import jandor_core as jc

pytestmark = pytest.mark.filterwarnings("error")

TWO = "normalizer kappa kappa_over_z marginal_density frechet_bounds optimal_implies"
THREE = "optimal_and optimal_or optimal_loss regret expected_loss theta_density"
FUNCTIONS = [(name, 2) for name in TWO.split()] + [(name, 3) for name in THREE.split()]
COLUMNS = np.array([[0.2, 0.65, 0.3], [0.7, 0.9, 0.55], [0.4, 0.8, 0.95]])
A, B = np.random.default_rng(0).random((2, 3, 3))


@pytest.mark.parametrize(("name", "count"), FUNCTIONS)
def test_every_function_matches_labels_and_honours_what_is_missing(name, count):
    function, plain = getattr(jc, name), list(COLUMNS[:count])
    expected = function(*plain)
    orders = ([0, 1, 2], [2, 0, 1], [1, 0, 2])
    series = [pd.Series(x, list("xyz")).iloc[order] for x, order in zip(plain, orders, strict=False)]
    assert type(function(*series)) is type(expected)
    assert_array_equal(function(*series), expected)

    with pytest.warns(UserWarning, match="paired by position") as caught:
        found = function(*series[:1], pd.Series(plain[1], list("yxw")), *plain[2:])
    assert [warning.filename for warning in caught] == [__file__]
    assert_array_equal(found, expected)

    for place, x in enumerate(plain):
        for holed in (np.ma.array([x[0], -99, x[2]], mask=[0, 1, 0]), [x[0], pd.NA, x[2]]):
            found = function(*plain[:place], holed, *plain[place + 1 :])
            assert type(found) is type(expected)
            assert_array_equal(found, np.where([0, 1, 0], np.nan, expected))


def test_the_first_labelled_argument_sets_the_order():
    b, guess = pd.Series({"x": 0.6, "y": 0.9}), pd.Series({"y": 0.25, "x": 0.1})
    assert_array_equal(jc.expected_loss(0.3, b, guess), jc.expected_loss(0.3, [0.6, 0.9], [0.1, 0.25]))


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(3),
        pd.Index(["x", 1, np.nan]),
        pd.date_range("2020", periods=3, tz="UTC"),
        pd.CategoricalIndex(list("xyz")),
        pd.IntervalIndex.from_tuples([(0, 2), (1, 3), (2, 4)]),
        pd.MultiIndex.from_tuples([(0, 0), (0, 1), (1, 0)]),
    ],
    ids=lambda index: type(index).__name__,
)
def test_any_kind_of_index(index):
    a, b = pd.Series(A[0], index), pd.Series(B[0], index)
    assert_array_equal(jc.optimal_and(a, b.iloc[[1, 2, 0]]), jc.optimal_and(A[0], B[0]))


def test_levels_are_matched_by_name():
    index = pd.MultiIndex.from_tuples([(0, 0), (0, 1), (1, 0)], names=["i", "j"])
    found = jc.optimal_and(pd.Series(A[0], index), pd.Series(B[0], index).swaplevel().sort_index())
    assert_array_equal(found, jc.optimal_and(A[0], B[0]))


def test_repeated_labels_are_paired_by_position_and_warn_only_out_of_order():
    a, expected = pd.Series(A[0], list("xxy")), jc.optimal_and(A[0], B[0])
    assert_array_equal(jc.optimal_and(a, pd.Series(B[0], list("xxy"))), expected)
    with pytest.warns(UserWarning, match="labels of a and b"):
        assert_array_equal(jc.optimal_and(a, pd.Series(B[0], list("yxx"))), expected)


def test_data_frames():
    a, b = (pd.DataFrame(x, list("xyz"), list("pqr")) for x in (A, B))
    shuffled = b.loc[list("zxy"), list("qrp")]
    assert_array_equal(jc.optimal_and(a, shuffled), jc.optimal_and(A, B))
    assert_array_equal(jc.optimal_and(a, shuffled.loc["x"]), jc.optimal_and(A, B[0]))
    with pytest.warns(UserWarning, match="by position"):
        found = jc.optimal_and(a, b[list("qrp")].reset_index(drop=True))
    assert_array_equal(found, jc.optimal_and(A, B))


def test_xarray():
    a, b = (xr.DataArray(x, {"row": list("xyz"), "column": [1, 2, 3]}) for x in (A, B))
    shuffled = b.sel(row=list("zxy"), column=[2, 3, 1]).T
    assert_array_equal(jc.optimal_and(a, shuffled), jc.optimal_and(A, B))
    assert_array_equal(jc.optimal_and(a, b.T.drop_vars(["row", "column"])), jc.optimal_and(A, B))
    assert_array_equal(jc.optimal_and(a, shuffled.sel(column=1)), jc.optimal_and(A, B[:, :1]))
    assert_array_equal(jc.optimal_and(a.sel(row="x"), b), jc.optimal_and(A[0], B))
    assert_array_equal(jc.optimal_and(a, b.T.expand_dims(time=2)), [jc.optimal_and(A, B)] * 2)
    assert_array_equal(jc.optimal_and(a, shuffled.T.to_pandas()), jc.optimal_and(A, B))
    for other in (b.rename(row="other"), b.assign_coords(column=[3, 2, 0])):
        with pytest.warns(UserWarning, match="by position"):
            assert_array_equal(jc.optimal_and(a, other), jc.optimal_and(A, B))


@pytest.mark.parametrize(
    ("given", "plain"),
    [
        (pd.NA, np.nan),
        (np.ma.masked, np.nan),
        ([0.3, np.ma.masked], [0.3, np.nan]),
        ([[np.ma.array([0.3, 0.9], mask=[0, 1])]], [[[0.3, np.nan]]]),
        (np.ma.array([1, 0], mask=[0, 1]), [1, np.nan]),
        (pd.Series([0.3, pd.NA]), [0.3, np.nan]),
        (pd.Series([0.3, None], dtype="Float64"), [0.3, np.nan]),
        (pd.array([True, None]), [1, np.nan]),
        (pd.DataFrame({"p": [0.3, None], "q": [None, 1]}).convert_dtypes(), [[0.3, np.nan], [np.nan, 1]]),
    ],
)
def test_missing_values(given, plain):
    found, expected = jc.optimal_and(given, 0.6), jc.optimal_and(plain, 0.6)
    assert type(found) is type(expected)
    assert_array_equal(found, expected, strict=True)


def test_what_is_no_probability_is_still_refused():
    with pytest.raises(ValueError, match="'often'"):
        jc.optimal_and(["often", pd.NA], 0.6)
    with pytest.raises(ValueError, match=r"event 3 must be a probability in \[0, 1\], not 2"):
        jc.optimal_and(0.3, 0.6, np.ma.array([2, 3], mask=[0, 1]))
