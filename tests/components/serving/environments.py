"""Fresh virtual environments that hold what a project declares, and nothing else.

Installing NumPy, SciPy and the rest takes most of a minute, so their files are linked from the tests' own
environment. An import that the project forgot to declare fails just as it would after `pip install`.
"""

import shlex
import sysconfig
import venv
from importlib.metadata import distribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name


def _needed(requirements):
    """The names of the distributions that `requirements` bring in on this platform."""
    seen, pending = set(), [(text, "") for text in requirements]
    while pending:
        text, extra = pending.pop()
        requirement = Requirement(text)
        if requirement.marker and not requirement.marker.evaluate({"extra": extra}):
            continue
        name = canonicalize_name(requirement.name)
        for wanted in {"", *requirement.extras}:
            if (name, wanted) not in seen:
                seen.add((name, wanted))
                pending += [(text, wanted) for text in distribution(name).requires or []]
    return {name for name, _ in seen}


def new_environment(folder, requirements):
    """The scripts folder of an environment with pip and `requirements`."""
    venv.create(folder, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(folder)}))
    for name in _needed(["pip", *requirements]):
        installed = distribution(name)
        # By name and not by `files`, which looks at each of tens of thousands on the disk.
        tops = {line.split(",")[0].split("/")[0] for line in installed.read_text("RECORD").splitlines()}
        for top in tops - {"..", "__pycache__"}:
            if not (packages / top).exists():  # a namespace that several share
                (packages / top).symlink_to(installed.locate_file(top))
    scripts = folder / "bin"
    (scripts / "pip").write_text(f'#!/bin/sh\nexec {shlex.quote(str(scripts / "python"))} -m pip "$@"\n')
    (scripts / "pip").chmod(0o755)
    return scripts
