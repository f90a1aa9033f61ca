"""The commands. Each is a module with `add_options(parser)`, and `run(options)`, which gives the text."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from importlib import import_module

COMMANDS = {
    "and": ("point", "the best guess for P(X and Y)"),
    "or": ("point", "the best guess for P(X or Y)"),
    "implies": ("point", "the best guess for P(X implies Y)"),
    "score": ("score", "score a formula or a catalogue name, and check its axioms"),
    "league": ("league", "rank the catalogue by its loss"),
    "data": ("data", "rank the catalogue on a table of yes/no columns"),
    "infer": ("infer", "the range of any probability given what is known, and the best guess"),
    "table": ("table", "the best guess for a whole table from its row and column totals"),
}


def parse(argv: Sequence[str]) -> Namespace:
    parser = ArgumentParser(
        prog="jandor", description="The optimal AND, and a fair score for any other guess."
    )
    subparsers = parser.add_subparsers(required=True, dest="command", metavar="COMMAND")
    for name, (module, about) in COMMANDS.items():
        sub = subparsers.add_parser(name, help=about, description=about, allow_abbrev=False)
        if name in argv[:1]:  # the others would only cost their imports
            command = import_module(f".{module}", __package__)
            command.add_options(sub)
            sub.set_defaults(run=command.run)
    return parser.parse_args([_shielded(word) for word in argv])


def _shielded(word: str) -> str:
    """A leading space keeps argparse from taking a formula such as -log(a) for an option."""
    return f" {word}" if word.startswith("-") and word[1:2] != "-" and word not in ("-", "-h") else word
