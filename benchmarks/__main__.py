"""`python -m benchmarks [NAME ...]` prints one line for each figure."""

import sys

from . import browser, data, load, scoring, surfaces

SUITES = {suite.__name__.rpartition(".")[2]: suite for suite in (surfaces, scoring, data, browser, load)}

names = sys.argv[1:] or list(SUITES)
if unknown := set(names) - set(SUITES):
    sys.exit(f"There is no benchmark {min(unknown)}. Choose from {', '.join(SUITES)}.")
for name in names:
    print(f"\n{name}")
    for what, figure in SUITES[name].run():
        print(f"  {what:<58}{figure}", flush=True)
