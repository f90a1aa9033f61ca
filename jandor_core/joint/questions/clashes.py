"""A smallest set of statements that cannot all hold."""

from collections.abc import Iterable

import numpy as np

from ...common import Progress
from .atoms import Atoms, events_in
from .reading import Knowledge, Probability
from .simplex import Simplex
from .system import Exact, System

_EFFORT = 400_000
"""For the search for a smaller set, where trying n statements costs 400 + n², and more with many atoms."""


def refuted(system: System, proof: Exact) -> set[int]:
    """The lines that a proof of contradiction uses."""
    return {
        row.statement.line for row, used in zip(system.rows, proof, strict=True) if used and row.statement
    }


def smallest_clash(knowledge: Knowledge, clash: set[int], progress: Progress) -> list[Probability]:
    """From the lines of any `clash`, one that needs each of its lines, and as few as the search can find."""
    statements = {each.line: each for each in knowledge.statements}
    effort = 0

    def clash_among(lines: Iterable[int]) -> set[int]:
        nonlocal effort
        chosen = [statements[line] for line in sorted(lines)]
        progress(effort / (effort + _EFFORT), "Finding the lines that clash")
        system = System(Atoms(chosen, knowledge.gates), chosen)
        effort += 400 + len(chosen) ** 2 * (1 + system.atoms.count // 2**13)
        proof = Simplex(system).refutation()
        return set() if proof is None else refuted(system, proof)

    # A slip usually clashes with statements about the same few events, and those are quick to try.
    events = {line: frozenset(events_in([each], knowledge.gates)) for line, each in statements.items()}
    for few in sorted(dict.fromkeys(events.values()), key=len):
        if len(few) <= 6:
            clash = min(clash, clash_among(line for line in events if events[line] <= few) or clash, key=len)

    # Every clash holds a line of each repair: a set of lines without which the rest agree. So the fewest
    # lines that touch all known repairs either are a smallest clash, or lead to another repair.
    repairs: list[set[int]] = []
    effort = 0
    while effort < _EFFORT and len(kept := _fewest_touching(repairs)) < len(clash):
        repair: set[int] = set()
        while effort < _EFFORT and (found := clash_among(statements.keys() - repair)):
            clash = min(clash, found, key=len)
            if found <= kept:
                break
            repair.add(min(found - kept, key=lambda line: sum(line in each for each in repairs)))
        repairs.append(repair)
        effort += 400

    for line in sorted(clash):
        if line in clash:
            clash = clash_among(clash - {line}) or clash
    return [statements[line] for line in sorted(clash)]


def _fewest_touching(groups: list[set[int]]) -> set[int]:
    from scipy.optimize import Bounds, LinearConstraint, milp  # slow to import, and only a refusal needs it

    if not (lines := sorted(set().union(*groups))):
        return set()
    touches = LinearConstraint([[line in group for line in lines] for group in groups if group], lb=1)
    ones = np.ones(len(lines), int)
    taken = milp(ones, integrality=ones, bounds=Bounds(0, 1), constraints=touches).x
    return {line for line, share in zip(lines, np.asarray(taken), strict=True) if share > 0.5}
