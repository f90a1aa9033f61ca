"""A slice through the chosen point: each estimate along a, between the bounds."""

import numpy as np
from dash import Input, Output, callback

import jandor_core as jc
from jandor_core.common import plotting_axis
from jandor_core.pointwise import independent, optimum
from jandor_core.scoring import estimates

from ..figures import point
from ..figures.style import Figure, blank
from ..state.accepted import Accepted, Contest
from ..state.fields import CONNECTIVE, PRIOR, A, B
from .inspector import MARK_COLOURS

TITLE = "Slice at this b"


@callback(
    Output("slice", "figure"),
    Input("point", "data"),
    Input("accepted", "data", allow_optional=True),
    PRIOR.input,
    CONNECTIVE.input,
)
def draw(chosen: list[float] | None, accepted: Accepted | None, prior: str, connective: str) -> Figure:
    if not chosen:
        return blank()
    a = plotting_axis(0, 1, 201, staggered=PRIOR.read(prior).jumps_on_diagonals)
    at, b = A.read(str(chosen[0])), B.read(str(chosen[1]))
    curves = {"θ*": np.asarray(optimum(a, b, prior=prior, connective=connective))}
    if accepted:
        contest = Contest.of(accepted, connective)
        for name, op in contest.operators.items():
            curves[name] = estimates(op, a, np.array(b), contest.floor)
    else:
        curves["independent"] = np.array([independent([x, b], CONNECTIVE.read(connective)) for x in a])
    lo, hi = map(np.asarray, jc.frechet_bounds(a, b, connective=connective))
    return point.cross_section(a, lo, hi, curves, MARK_COLOURS, at)
