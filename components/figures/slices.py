"""A surface along a line of constant b."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from jandor_core.common import Array

from .maps import regions_of
from .point import ESTIMATES
from .style import COLOURS, MARGIN, MARKER, ON_SCREEN, WASH, Figure, axis, figure, line, remark

_MOST_BANDS = 12


@dataclass(frozen=True)
class Slice:
    """`values` along `a`, with the chosen point at `at`."""

    a: Array
    values: Array
    quantity: str
    at: float
    value: float

    def alone(self, role: str) -> Figure:
        unit = self.quantity.rpartition(" (")[2].removesuffix(")")
        curve = line(self.quantity, self.a, self.values, COLOURS[role])
        return self._figure([curve], {self.quantity: COLOURS[role]}, unit)

    def among(self, curves: Mapping[str, Array], lo: Array, hi: Array) -> Figure:
        """As one of the estimates in `curves`, over the band between the bounds."""
        clear = "rgba(0,0,0,0)"
        looks = [ESTIMATES[name] for name in curves]
        traces = [
            line("lower bound", self.a, lo, clear, showlegend=False),
            line("upper bound", self.a, hi, clear, fill="tonexty", fillcolor=WASH, meta={"legend": "bounds"}),
            *(
                line(look.title, self.a, values, look.colour, dash=look.dash)
                for look, values in zip(looks, curves.values(), strict=True)
            ),
        ]
        key = {look.title: look.colour for look in looks} | {"bounds": "rgba(47,125,225,0.3)"}
        return self._figure(traces, key, "probability")

    def _figure(self, traces: list[dict[str, Any]], key: dict[str, str], unit: str) -> Figure:
        stroke = {"color": COLOURS["other"], "width": 1, "dash": "dot"}
        shapes = [_upright("line", self.at, self.at, name=MARKER, line=stroke)]
        for region in regions_of(self.values):
            edges = np.flatnonzero(np.diff(region.mask, prepend=False, append=False)).reshape(-1, 2)
            key[region.name] = region.colour
            look = {"name": region.name, "fillcolor": region.colour, "line": {"color": region.colour}}
            shapes += [
                _upright("rect", self.a[first], self.a[after - 1], opacity=0.45, showlegend=not place, **look)
                for place, (first, after) in enumerate(edges[:_MOST_BANDS])
            ]
        ring = {"color": "#fff", "size": 9, "line": {"color": "#14181f", "width": 2}}
        dot = line(MARKER, [self.at], [self.value], "", mode="markers", marker=ring, cliponaxis=False)
        words = "  ".join(f"<span style='color:{colour}'>■</span> {name}" for name, colour in key.items())
        return figure(
            [*traces, dot],
            annotations=[remark(words, 0, 1, xanchor="left", yanchor="bottom", borderpad=0, name=ON_SCREEN)],
            margin=MARGIN | {"t": 20},
            xaxis=axis("a = P(X)", range=[self.a[0], self.a[-1]]),
            yaxis=axis(unit, nticks=4),
            shapes=shapes,
        )


def _upright(kind: str, start: float, end: float, **options: Any) -> dict[str, Any]:
    return {"type": kind, "x0": start, "x1": end, "y0": 0, "y1": 1, "yref": "paper", **options}
