"""Arrays as users hold them, with labels, masks and missing values, turned into plain floats.

pandas and xarray are never imported: whoever holds one of their objects has loaded them already.
"""

import sys
import warnings
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .arrays import Array


def probabilities(arguments: Mapping[str, ArrayLike]) -> list[Array]:
    """Each named argument as floats in [0, 1], arranged so that broadcasting pairs equal labels.

    The first argument with labels sets their order. Labels that differ are paired by position, with a
    warning. NaN passes through, and a masked value or `pd.NA` becomes NaN.
    """
    arrays = {name: probability(name, value) for name, value in arguments.items()}
    labels = {name: _labels(value) for name, value in arguments.items()}
    named = {name: dims for name, value in arguments.items() if (dims := _dimensions(value))}
    layout = _layout(named)
    for name, dims in named.items():
        if set(dims) <= set(layout):
            by_dim = dict(zip(dims, labels[name], strict=True))
            labels[name] = [by_dim.get(dim) for dim in layout]
            arrays[name] = np.expand_dims(
                arrays[name].transpose([dims.index(dim) for dim in layout if dim in dims]),
                [axis for axis, dim in enumerate(layout) if dim not in dims],
            )
        else:
            labels[name] = []
            _warn(f"{name} has the dimensions {dims}, not {tuple(layout)}, so it is paired by position")

    leaders: dict[int, tuple[str, Any]] = {}
    for name, axes in labels.items():
        for axis, own in enumerate(axes, -len(axes)):  # counted from the end, as broadcasting does
            if own is None:
                continue
            leader, wanted = leaders.setdefault(axis, (name, own))
            own = _with_levels_of(wanted, own)
            if own.equals(wanted):
                continue
            if (order := _order(own, wanted)) is not None:
                arrays[name] = arrays[name].take(order, axis)
            else:
                _warn(
                    f"the labels of {leader} and {name} do not match one to one, so they are paired by "
                    "position; align them, or pass plain arrays"
                )
    return list(arrays.values())


def probability(name: str, value: ArrayLike) -> Array:
    """One argument as floats in [0, 1], without regard to labels."""
    array = _floats(value)
    outside = (array < 0) | (array > 1)
    if outside.any():
        raise ValueError(f"{name} must be a probability in [0, 1], not {float(array[outside][0])!r}")
    return array


def _floats(value: Any) -> Array:
    if isinstance(value, np.ma.MaskedArray):
        shown = ~np.ma.getmaskarray(value)
        array = np.full(value.shape, np.nan)
        array[shown] = _floats(np.asarray(value)[shown])
        return array
    if isinstance(value, list | tuple) and _holds_a_mask(value):
        return np.array([_floats(item) for item in value])
    try:
        return np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError):
        if "pandas" not in sys.modules:
            raise
    cells = np.asarray(value, dtype=object)
    return np.where(sys.modules["pandas"].isna(cells), np.nan, cells).astype(np.float64)


def _holds_a_mask(items: list[Any] | tuple[Any, ...]) -> bool:
    kinds = set(map(type, items))  # far quicker than asking each number
    if any(issubclass(kind, np.ma.MaskedArray) for kind in kinds):
        return True
    nested = any(issubclass(kind, list | tuple) for kind in kinds)
    return nested and _holds_a_mask([x for item in items if isinstance(item, list | tuple) for x in item])


def _is(value: object, library: str, kind: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(library), kind, ()))


def _dimensions(value: Any) -> tuple[Hashable, ...]:
    return tuple(value.dims) if _is(value, "xarray", "DataArray") else ()


def _labels(value: Any) -> list[Any]:
    """A pandas index for each axis, or None for an axis without labels."""
    if _is(value, "pandas", "Series") or _is(value, "pandas", "DataFrame"):
        return list(value.axes)
    return [value.indexes.get(dim) for dim in _dimensions(value)]


def _layout(named: Mapping[str, tuple[Hashable, ...]]) -> list[Hashable]:
    """The dimensions of the argument that has most, with the first argument's in its own order."""
    first, widest = next(iter(named.values()), ()), max(named.values(), key=len, default=())
    in_order = (dim for dim in first if dim in widest)
    return [next(in_order) if dim in first else dim for dim in widest]


def _with_levels_of(wanted: Any, own: Any) -> Any:
    """`own` with its levels in the order of `wanted`, if they have the same names."""
    same = own.nlevels == wanted.nlevels == len(set(own.names)) > 1 and set(own.names) == set(wanted.names)
    return own.reorder_levels(wanted.names) if same else own


def _order(own: Any, wanted: Any) -> NDArray[np.intp] | None:
    """Where in `own` each wanted label is, if the two hold the same labels once each."""
    # As plain objects, so that pandas neither parses text as dates nor looks inside intervals.
    own, wanted = (index.to_flat_index().astype(object) for index in (own, wanted))
    if len(own) != len(wanted) or not (own.is_unique and wanted.is_unique):
        return None
    order: NDArray[np.intp] = own.get_indexer(wanted)
    return order if (order >= 0).all() else None


def _warn(message: str) -> None:
    """Warn at the caller's own line, however deep in the package this is."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("jandor_core."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
