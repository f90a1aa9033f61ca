"""A rough solution by iterative scaling, which tells the exact methods how large things are."""

from math import log

import numpy as np

from ...common import Array, Mask, check_deadline
from .system import Indices, System

TINY = 1e-300
_RAREST_BITS = 400


def scaled(system: System, atoms: Indices, one_sided: Mask, sweeps: int) -> tuple[Array, Array]:
    """ln x and the rows' multipliers, from meeting each row in turn by scaling its two sides."""
    members = system.members(atoms).view(bool)
    logs, multipliers = np.zeros(len(atoms)), np.zeros(len(system.rows))
    for place, row in [*enumerate(system.rows)] * sweeps:
        check_deadline()
        x, yes = np.exp(logs - logs.max()), members[row.event]
        inside, outside = x @ yes, x @ (members[row.given] & ~yes)
        if inside and outside:
            odds = log(row.p or TINY) - log(1 - row.p or TINY) - log(inside) + log(outside)
            step = max(row.sign * odds, -multipliers[place] if one_sided[place] else -np.inf)
            multipliers[place] += step
            logs += row.sign * step * (yes - float(row.p) * members[row.given])
    return logs - log_total(logs), multipliers


def log_total(logs: Array) -> float:
    """ln Σ exp(logs)."""
    top = logs.max(initial=-np.inf)
    return float(top + np.log(np.exp(logs - top).sum()) if top > -np.inf else top)


def rarities(system: System, logs: Array) -> Indices:
    """For each column a k such that 2⁻ᵏ is about the most that it can hold."""
    x, members = np.exp(logs), system.members(np.arange(len(logs))).view(bool)
    of_atoms, of_slacks = np.zeros(len(x), np.int16), np.zeros(len(system.rows), np.int16)
    for place, row in enumerate(system.rows):
        check_deadline()
        if 0 < row.p < 1:
            sides = members[row.event], members[row.given] & ~members[row.event]
            bits = [min(int(-np.log2(x @ side + TINY)), _RAREST_BITS) for side in sides]
            for side, rarity in zip(sides, bits, strict=True):
                np.maximum(of_atoms, side * np.int16(rarity), out=of_atoms)
            of_slacks[place] = bits[0]
    return np.concatenate([of_atoms, of_slacks]).astype(np.intp)
