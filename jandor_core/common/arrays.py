"""Array types, and the evaluation in blocks that every pointwise function shares."""

import math
from collections.abc import Callable, Iterator
from types import EllipsisType
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .deadline import check_deadline

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Values: TypeAlias = Array | float

_BLOCK = 16_384


def blockwise(kernel: Callable[..., Array], *arrays: Array) -> Array:
    """Broadcast `arrays` and apply `kernel` to flat blocks of them, with float warnings off.

    Blocks keep a kernel's temporaries in the cache, and its memory independent of the input's size.
    """
    inputs = np.broadcast_arrays(*(np.asarray(array, dtype=np.float64) for array in arrays))
    output = np.empty(inputs[0].shape)
    with np.errstate(all="ignore"):
        for block in _blocks(output.shape):
            check_deadline()
            output[block].reshape(-1)[:] = kernel(*(array[block].reshape(-1) for array in inputs))
    return output


def _blocks(shape: tuple[int, ...]) -> Iterator[tuple[int | slice | EllipsisType, ...]]:
    """Indices of contiguous blocks. `np.nditer` would do, but before NumPy 2.3 it takes only 64 arrays."""
    size, row = math.prod(shape), math.prod(shape[1:])
    if size > _BLOCK >= row:
        step = _BLOCK // row
        yield from ((slice(start, start + step),) for start in range(0, shape[0], step))
    elif size > _BLOCK:
        yield from ((place, *rest) for place in range(shape[0]) for rest in _blocks(shape[1:]))
    elif size:
        yield (...,)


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
