"""Array types, and the checks that every pointwise function shares."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .deadline import check_deadline

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Values: TypeAlias = Array | float

_BLOCK = 16_384


def probability(name: str, value: ArrayLike) -> Array:
    """`value` as floats in [0, 1]. NaN passes through."""
    array = np.asarray(value, dtype=np.float64)
    outside = (array < 0) | (array > 1)
    if outside.any():
        raise ValueError(f"{name} must be a probability in [0, 1], not {float(array[outside][0])!r}")
    return array


def blockwise(kernel: Callable[..., Array], *arrays: Array) -> Array:
    """Broadcast `arrays` and apply `kernel` to flat blocks of them, with float warnings off.

    Blocks keep a kernel's temporaries in the cache, and its memory independent of the input's size.
    """
    blocks = np.nditer(
        [*arrays, None],
        flags=["external_loop", "buffered", "zerosize_ok"],
        op_dtypes=[np.float64] * (len(arrays) + 1),
        order="C",
        buffersize=_BLOCK,
    )
    with blocks, np.errstate(all="ignore"):
        for *inputs, output in blocks:
            check_deadline()
            output[...] = kernel(*inputs)
        return blocks.operands[-1]


def unwrap(values: Array) -> Values:
    """Scalars in, scalar out."""
    return float(values) if values.ndim == 0 else values


def power_series(x: Array, coefficients: Array) -> Array:
    """Σ cₖ xᵏ by Horner's rule in place, which is twice as quick as NumPy's `polyval`."""
    total = np.full_like(x, coefficients[-1])
    for coefficient in coefficients[-2::-1]:
        total *= x
        total += coefficient
    return total
