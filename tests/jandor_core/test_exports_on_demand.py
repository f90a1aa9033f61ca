"""The package's names load when they are first used."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import jandor_core as jc
from tests.samples import ROOT


def test_type_checkers_see_the_names_that_programs_get():
    tree = ast.parse(Path(jc.__file__).read_bytes())
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.level]
    homes = {alias.name: node.module for node in imports for alias in node.names}
    assert sorted(homes) == sorted(jc.__all__)
    for name, home in homes.items():
        assert getattr(jc, name) is getattr(getattr(jc, home), name)


def test_a_misspelt_name():
    with pytest.raises(AttributeError, match="'jandor_core' has no attribute 'scor'"):
        _ = jc.scor


@pytest.mark.slow
def test_one_point_loads_nothing_slow_and_the_rest_is_still_there():
    program = """
import sys, jandor_core as jc, jandor_core.cli
assert set(jc.__all__) <= set(dir(jc))
assert jc.optimal_and(0.3, 0.6) and "scipy.special" not in sys.modules
assert jandor_core.cli.main(["and", "0.3", "0.6"]) == 0
slow = {"pandas", "xarray", "lark", "tqdm", "scipy.optimize", "array_api_compat", "jandor_core.catalogue"}
assert not slow & set(sys.modules), slow & set(sys.modules)
assert jc.formula.read and jc.data.read_table and jc.score
"""
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)
