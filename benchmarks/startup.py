"""`jandor and` from start to finish, against importing the one SciPy module that it needs."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial

from .timing import best_time, verdict

PROGRAMS = (["-c", "import scipy.special"], ["-m", "jandor_core.cli", "and", "0.3", "0.6"])


def run() -> Iterator[tuple[str, str]]:
    starts = [
        partial(subprocess.run, [sys.executable, *words], check=True, capture_output=True)
        for words in PROGRAMS
    ]
    rounds = [[best_time(start, 1) for start in starts] for _ in range(9)]  # in turn, to share any noise
    baseline, command = map(min, zip(*rounds, strict=True))
    ratio = command / baseline
    yield "import scipy.special", f"{baseline:.2f} s"
    yield "jandor and 0.3 0.6", f"{command:.2f} s, {ratio:.2f} times as long {verdict(ratio <= 1.5, '1.5')}"
