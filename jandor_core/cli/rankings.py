"""What `jandor league` and `jandor data` share."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

import pandas as pd

from ..exports import to_csv
from ..operators import Operator, load_saved
from .options import add_seed
from .output import as_json, printable


def add_entrants(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--operators", type=Path, metavar="FILE", help="add the operators exported from the dashboard"
    )
    add_seed(parser)


def own_operators(file: Path | None, connective: str) -> dict[str, Operator]:
    operators = load_saved(file.read_bytes()) if file else []
    return {op.name: op.operator() for op in operators if op.connective == connective}


def exported(table: pd.DataFrame, form: str) -> str:
    return to_csv(table) if form == "csv" else as_json(table.reset_index().to_dict("records"))


def member(row: Any) -> str:
    return (
        f"{row['title']} ({row['parameter']} = {row['value']:.5g})" if row["parameter"] else str(row["title"])
    )


def row_notes(table: pd.DataFrame) -> str:
    noted = table[table["note"] != ""]
    return "\n".join(
        printable(f"{title}: {note}") for title, note in zip(noted["title"], noted["note"], strict=True)
    )
