"""A question's exact bounds, the best guess between them, and what maximum entropy says."""

import math
from dataclasses import dataclass, replace
from difflib import get_close_matches
from fractions import Fraction

import numpy as np

from ...common import Array, Progress, silent, stage
from ...pointwise import PAPER, Interval
from .atoms import Atoms, events_in
from .clashes import refuted, smallest_clash
from .entropy import greatest_entropy
from .reading import MOST_QUESTIONS, Knowledge, KnowledgeError, Probability, read_knowledge, read_question
from .rough import log_total
from .simplex import Simplex
from .system import System


@dataclass(frozen=True)
class Answer:
    """What the statements say of one probability. Losses are in nats, under the paper's prior."""

    question: str
    lo: float
    hi: float
    """The least and the greatest value that the statements allow."""
    optimal: float
    """The guess with the least expected loss."""
    loss: float
    """That loss."""
    max_entropy: float
    """The value in the distribution of greatest entropy, which assumes as much independence as it can."""
    regret: float
    """What `max_entropy` loses beyond `optimal`."""
    notes: tuple[str, ...]


def infer(question: str, known: str, *, max_entropy: bool = True, progress: Progress = silent) -> Answer:
    """The range of a probability given what is known, and the best guess within it.

    Args:
        question: A probability such as "P(ill | first and second)".
        known: A statement a line, such as "P(first | not ill) = 5%", "0.1 <= P(a or b) <= 1/4", or the gate
            "down = pump and (valve or power)". Questions among them are passed over.
        max_entropy: False saves the time of `max_entropy` and `regret`, which are then NaN.
        progress: Is told the fraction done and what is being worked on.

    Returns:
        An `Answer`, with `lo`, `hi`, `optimal`, `loss`, `max_entropy`, `regret` and `notes`.

    Raises:
        KnowledgeError: A ValueError, for text that cannot be read or is past the limits, for statements that
            contradict each other, and for a question whose condition is impossible.

    >>> answer = infer("P(wet)", "P(rain) = 70%\\nP(wet | rain) = 0.9")
    >>> answer.lo, answer.hi, round(answer.optimal, 4), round(answer.max_entropy, 4)
    (0.63, 0.93, 0.7948, 0.78)
    """
    asked = read_question(question)
    return _answers(replace(read_knowledge(known), questions=[asked]), max_entropy, progress)[0]


def answer_all(text: str, progress: Progress = silent) -> list[Answer]:
    """An answer to each line of `text` that asks, such as `P(a and b) = ?`, given its other lines."""
    knowledge = read_knowledge(text)
    if not knowledge.questions:
        raise KnowledgeError("There is no question. Add a line such as P(a and b) = ?")
    if len(knowledge.questions) > MOST_QUESTIONS:
        raise KnowledgeError(f"There are more than {MOST_QUESTIONS} questions, which is the limit.")
    return _answers(knowledge, True, progress)


def _answers(knowledge: Knowledge, max_entropy: bool, progress: Progress) -> list[Answer]:
    statements, questions = knowledge.statements, knowledge.questions
    atoms = Atoms(statements + questions, knowledge.gates)
    system = System(atoms, statements, [chosen for each in questions for chosen in atoms.of(each)])
    simplex = Simplex(system)
    progress(0, "Checking that the statements agree")
    if (proof := simplex.refutation()) is not None:
        raise _contradiction(smallest_clash(knowledge, refuted(system, proof), progress))

    bounds: list[Fraction] = []
    for question, sign in ((each, sign) for each in questions for sign in (1, -1)):
        progress(0.1 + 0.2 * len(bounds) / len(questions), "Finding the bounds")
        if (bound := simplex.extreme(*atoms.of(question), sign)) is None:
            raise KnowledgeError(
                f"{question.text} has an impossible condition: by what is known, its probability is 0."
            )
        bounds.append(bound)

    progress(0.5, "Finding what is impossible")
    possible = simplex.possible()
    notes = [*dict.fromkeys(knowledge.notes)] + [
        f"Line {each.line} says nothing, because the statements leave its condition a probability of 0."
        for each in statements
        if not (atoms.mask(atoms.of(each)[1]) & possible[: atoms.count]).any()
    ]
    logs = None
    if max_entropy and bounds[::2] != bounds[1::2]:
        logs = greatest_entropy(system, possible, stage(progress, 0.6, 1))
        notes += ["The search for maximum entropy did not settle. The bounds are exact."] * (logs is None)
    return [
        _answer(question, lo, hi, _log_odds(atoms, question, logs), (*_typos(knowledge, question), *notes))
        for question, lo, hi in zip(questions, bounds[::2], bounds[1::2], strict=True)
    ]


def _log_odds(atoms: Atoms, question: Probability, logs: Array | None) -> float:
    if logs is None:
        return math.nan
    event, given = atoms.of(question)
    return log_total(logs[atoms.mask(event)]) - log_total(logs[atoms.mask(given & ~event)])


def _answer(question: Probability, lo: Fraction, hi: Fraction, odds: float, notes: tuple[str, ...]) -> Answer:
    if lo == hi:
        return Answer(question.text, float(lo), float(hi), float(lo), 0.0, float(lo), 0.0, notes)
    # The prior treats an event and its opposite alike, and the rarer of the two keeps more digits.
    flipped = lo + hi > 1
    low, high = (1 - hi, 1 - lo) if flipped else (lo, hi)
    start, end, width, room = np.array([[low], [high], [high - low], [1 - high]], float)
    span = Interval(start, end, width, room, below=start, above=room)  # the paper's prior needs neither
    with np.errstate(all="ignore"):
        guess = np.clip(np.exp(-np.logaddexp(0, odds if flipped else -odds)), start, end)
        numbers = PAPER.optimum_on(span), PAPER.optimal_loss(span), PAPER.regret(guess, span)
    optimal, loss, regret = (each.item() for each in numbers)
    optimal, usual = (
        float(np.clip(1 - value if flipped else value, float(lo), float(hi)))
        for value in (optimal, guess.item())
    )
    return Answer(question.text, float(lo), float(hi), optimal, loss, usual, regret, notes)


def _typos(knowledge: Knowledge, question: Probability) -> list[str]:
    mentioned = events_in(knowledge.statements, knowledge.gates)
    known = {name.lower(): name for name in (*mentioned, *knowledge.gates)}
    return [
        f"No statement mentions “{name}”, so nothing is known of it. "
        + next(
            (f"Did you mean “{known[close]}”?" for close in get_close_matches(name.lower(), known)),
            "Is it a typo?",
        )
        for name in events_in([question], knowledge.gates)
        if name not in mentioned
    ]


def _contradiction(clash: list[Probability]) -> KnowledgeError:
    *others, last = lines = tuple(each.line for each in clash)
    summary = (
        f"Lines {', '.join(map(str, others))} and {last} are a contradiction: they cannot all hold."
        if others
        else f"Line {last} is a contradiction in itself."
    )
    return KnowledgeError("\n".join([summary, *(f"{each.line}: {each.text}" for each in clash)]), lines=lines)
