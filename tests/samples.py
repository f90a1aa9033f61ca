"""The reference values in tests/reference, and the pages of the manual."""

import json
from pathlib import Path

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT / "tests" / "reference"


def reference(name):
    """A .json file's value, or a .jsonl file's list of rows."""
    text = (REFERENCE / name).read_text(encoding="utf-8")
    return [json.loads(line) for line in text.splitlines()] if name.endswith(".jsonl") else json.loads(text)


def manual(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")
