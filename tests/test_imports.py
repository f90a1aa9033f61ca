"""Imports run one way, and reach no further into a package of the core than its `__init__`."""

import ast
from functools import cache
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

from tests.samples import ROOT

# A layer imports only those before it. A module belongs to the longest name that it starts with.
LAYERS = [
    "jandor_core.errors",
    "jandor_core.common",
    "jandor_core.pointwise",
    "jandor_core.differentiable",
    "jandor_core.catalogue",
    "jandor_core.formula",
    "jandor_core.operators",
    "jandor_core.scoring",
    "jandor_core.data",
    "jandor_core.joint",
    "jandor_core.exports",
    "jandor_core",
    "jandor_core.cli",
    "components",
    "components.figures",
    "components.state",
    "components.page",
    "components.widgets",
    "components.jobs",
    "components.panels",
    "components.pages",
    "components.shell",
    "components.serving",
]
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


def within(module, *packages):
    return f"{module}.".startswith(tuple(f"{package}." for package in packages))


def layer(module):
    return max((name for name in LAYERS if within(module, name)), key=len)


@cache
def all_imports():
    return {(module, name) for module in FILES for name in imports(module)}


def own_imports():
    return {(module, name) for module, name in all_imports() if name in FILES}


def test_no_layer_reaches_up():
    assert {
        pair for pair in own_imports() if LAYERS.index(layer(pair[0])) < LAYERS.index(layer(pair[1]))
    } == set()


def test_the_core_is_used_through_what_its_packages_export():
    across = {(module, name) for module, name in own_imports() if layer(module) != layer(name)}
    assert {pair for pair in across if within(pair[1], "jandor_core") and pair[1] not in LAYERS} == set()


def test_there_is_no_cycle():
    graph = {module: set() for module in FILES}
    for module, name in own_imports():
        graph[module].add(name)
    assert set(TopologicalSorter(graph).static_order()) == set(FILES)


@pytest.mark.parametrize(
    ("package", "libraries"),
    [
        ("jandor_core", ("app", "dash", "plotly", "flask", "torch", "jax")),
        ("components", ("app", "scipy")),
        ("components.figures", ("dash",)),
    ],
)
def test_a_package_does_without(package, libraries):
    found = {name for module, name in all_imports() if within(module, package)}
    assert found
    assert {name for name in found if within(name, *libraries)} == set()


def test_every_package_states_its_job():
    packages = [path for path in FILES.values() if path.name == "__init__.py"]
    assert [path for path in packages if not ast.get_docstring(ast.parse(path.read_bytes()))] == []
