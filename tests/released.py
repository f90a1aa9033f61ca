"""Describes the interface in the form of tests/reference/released.json. Run it to record a new release."""

import contextlib
import dataclasses
import inspect
import io
import json
import re
from importlib import import_module
from unittest import mock

import pandas as pd

import jandor_core as jc
from jandor_core.cli import main
from jandor_core.data import EXAMPLE, observed_pairs, read_table
from jandor_core.formula import read, symbol

MODULES = ("jandor_core", "jandor_core.data", "jandor_core.formula")
COMMANDS = {
    "and": ["0.3", "0.6"],
    "or": ["0.3", "0.6"],
    "implies": ["0.3", "0.6"],
    "score": ["a*b^k", "--param", "k=2"],
    "league": ["--samples", "10"],
    "data": [str(EXAMPLE), "--resamples", "5"],
}


def names():
    """Each exported name: a function's parameters, or a class's bases, fields and methods."""
    return {
        f"{module.__name__}.{name}": _named(getattr(module, name))
        for module in map(import_module, MODULES)
        for name in module.__all__
    }


def results():
    """The types that the functions return."""
    two = "normalizer kappa kappa_over_z marginal_density frechet_bounds optimal_loss optimal_and optimal_or"
    calls = dict.fromkeys([*two.split(), "optimal_implies"], (0.6,))
    calls |= dict.fromkeys(["regret", "expected_loss", "theta_density"], (0.6, 0.5))
    found = {
        f"{name}({type(first).__name__})": getattr(jc, name)(first, *rest)
        for name, rest in calls.items()
        for first in (0.3, [0.3], pd.Series([0.3]))
    }
    op, formula, table = jc.operator("a*b^k", {"k": 2}), read("a*b^k"), read_table(EXAMPLE)
    with _few_entries():
        league = jc.league_table(samples=10)
    found |= {
        "operator": [op(0.3, 0.6), op([0.3], 0.6), op.title, op.latex, op.params["k"], op.connective.name],
        "score": jc.score(op),
        "infinite score": jc.score("lukasiewicz"),
        "fit": [(best := jc.fit("fgm")).params, best.loss, best.error, best.score, best.at_end, best.note],
        "league_table": league,
        "read": [formula.inputs, formula.parameters, formula.notes, formula.text, formula.latex, symbol("p")],
        "evaluate": [
            method(0.3, 0.6, {"k": 2}) for method in (formula.evaluate, formula.log, formula.log_complement)
        ],
        "read_table": [table.columns, table.values, table.left_out, table.notes, table.rows],
        "observed_pairs": observed_pairs(table),
        "score_data": jc.score_data(table, resamples=5),
    }
    return {name: _shape(value) for name, value in found.items()}


def commands():
    """Each command's flags, and the keys and types of its JSON."""
    found = {}
    for name, arguments in COMMANDS.items():
        with _few_entries():
            output = json.loads(_printed(name, *arguments, "--json"))
        flags = re.findall(r"--[a-z]+", _printed(name, "--help"))
        found[name] = {"flags": dict.fromkeys(sorted(flags), True), "json": _json_shape(output)}
    return found


def links():
    """Each page's address, and its keys with their defaults."""
    pages = import_module("components.pages").PAGES
    return {page.path: {field.key: field.default for field in page.fields} for page in pages}


PARTS = {part.__name__: part for part in (names, results, commands, links)}


def _named(thing):
    if inspect.isfunction(thing):
        return _parameters(thing)
    if not inspect.isclass(thing):
        return type(thing).__name__.removeprefix("Posix").removeprefix("Windows")
    public = {name: getattr(thing, name, None) for name in (*dir(thing), *_fields(thing)) if name[0] != "_"}
    return {
        "bases": {base.__name__: True for base in thing.__mro__},
        "members": {name: _parameters(m) if inspect.isfunction(m) else True for name, m in public.items()},
        **(_parameters(thing.__init__) if inspect.isfunction(thing.__init__) else {}),
    }


def _fields(thing):
    return [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []


def _parameters(function):
    found, required = {}, []
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        where = "keyword" if each.kind is each.KEYWORD_ONLY else f"{each.kind.description} {place}"
        default = re.sub(" at 0x[0-9a-f]+", "", repr(each.default))
        found[each.name] = where if each.default is each.empty else f"{where} = {default}"
        required += [each.name] * (each.default is each.empty)
    return {"parameters": found, "required": " ".join(required)}


def _shape(value):
    if isinstance(value, pd.DataFrame):
        kinds = {name: column.dtype.kind for name, column in value.items()}
        return {"DataFrame": kinds, "index": value.index.name, "attrs": _shape(value.attrs)}
    if dataclasses.is_dataclass(value):
        return {type(value).__name__: {name: _shape(getattr(value, name)) for name in _fields(value)}}
    if isinstance(value, dict):
        return {"dict": {key: _shape(item) for key, item in value.items()}}
    if isinstance(value, list | tuple):
        return {type(value).__name__: {str(place): _shape(item) for place, item in enumerate(value)}}
    return type(value).__name__


def _json_shape(value):
    if isinstance(value, dict):
        return {key: _json_shape(item) for key, item in value.items()}
    return {"list of": _json_shape(value[0])} if isinstance(value, list) and value else type(value).__name__


def _printed(*words):
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.suppress(SystemExit):
        main(words)
    return printed.getvalue()


def _few_entries():
    """A short league, which has the same columns."""
    league = inspect.getmodule(jc.league_table)
    return mock.patch.object(
        league, "CATALOGUE", {name: league.CATALOGUE[name] for name in ("fgm", "product")}
    )


if __name__ == "__main__":
    from tests.samples import REFERENCE

    lines = (
        f' "{name}": {{\n'
        + ",\n".join(f"  {json.dumps(dict([row]))[1:-1]}" for row in part().items())
        + "\n }"
        for name, part in PARTS.items()
    )
    (REFERENCE / "released.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
