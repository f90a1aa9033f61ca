"""`python -m benchmarks [NAME ...]` prints one line for each figure. A benchmark is a module with `run()`."""

import sys
from importlib import import_module
from pathlib import Path

SUITES = sorted(
    path.stem for path in Path(__file__).parent.glob("[!_]*.py") if "\ndef run(" in path.read_text("utf-8")
)

names = sys.argv[1:] or SUITES
if unknown := set(names) - set(SUITES):
    sys.exit(f"There is no benchmark {min(unknown)}. Choose from {', '.join(SUITES)}.")
for name in names:
    print(f"\n{name}")
    for what, figure in import_module(f".{name}", __package__).run():
        print(f"  {what:<58}{figure}", flush=True)
