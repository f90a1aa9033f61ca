"""The baseline for the browser: Explore's plots on a Dash page that has nothing else."""

from typing import Any

from dash import Dash, Input, Output, dcc, html

from components import serving
from components.panels import cross_section, inspector, maps
from components.serving.compression import compress_and_cache

app = Dash(__name__, assets_folder="none", health_endpoint="healthz")
compress_and_cache(app.server)

_MAPS = maps.draw(None, "optimal_and", "paper", "and", "", "101")[0]
_SLICE = cross_section.draw([0.3, 0.6], None, "paper", "and")


def _graph(id: str, figure: Any, width: int, height: int) -> dcc.Graph:
    return dcc.Graph(id=id, figure=figure, style={"width": width, "height": height})


app.layout = html.Div(
    [
        _graph("contour", _MAPS["contour"], 440, 490),
        _graph("surface-3d", _MAPS["surface"], 490, 490),
        html.Div([_graph("density", {}, 324, 260), _graph("loss", {}, 324, 260)]),
        _graph("slice", _SLICE, 1000, 170),
    ],
    style={"display": "flex", "flexWrap": "wrap"},
)


@app.callback(Output("density", "figure"), Output("loss", "figure"), Input("contour", "clickData"))
def show(click: dict[str, Any] | None) -> Any:
    point = click["points"][0] if click else {"x": 0.3, "y": 0.6}
    return inspector.show(str(point["x"]), str(point["y"]), "", "paper", "and", None)[3:5]


if __name__ == "__main__":
    serving.run(app.server)
