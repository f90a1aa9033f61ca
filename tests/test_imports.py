"""Imports run one way: app.py → components → jandor_core, and without cycles inside each."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in ("components", "jandor_core")
    for path in (ROOT / package).rglob("*.py")
}


def imports(module):
    package = ".".join(FILES[module].relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(FILES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            yield from (
                name if (name := f"{source}.{alias.name}") in FILES else source for alias in node.names
            )


@pytest.mark.parametrize(
    ("layer", "forbidden"),
    [
        ("jandor_core", ("app", "components", "dash", "plotly", "flask")),
        ("jandor_core.priors", ("jandor_core.catalogue", "jandor_core.formula", "jandor_core.operators")),
        ("jandor_core.formula", ("jandor_core.operators", "jandor_core.scoring")),
        ("components", ("app", "scipy")),
        ("components.figures", ("dash",)),
        ("components.jobs", ("components.pages", "components.serving")),
    ],
)
def test_a_layer_does_not_reach_up(layer, forbidden):
    found = {name for module in FILES if module.startswith(layer) for name in imports(module)}
    assert found
    assert {name for name in found if f"{name}.".startswith(tuple(f"{each}." for each in forbidden))} == set()


def test_there_is_no_cycle():
    graph = {module: set(imports(module)) & FILES.keys() for module in FILES}
    assert set(TopologicalSorter(graph).static_order()) == set(FILES)
