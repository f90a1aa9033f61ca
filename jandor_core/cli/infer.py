"""`jandor infer`: the answers to the questions in a file of statements."""

import codecs
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from pathlib import Path

from ..joint import MOST_CHARACTERS, Answer, KnowledgeError, answer_all, infer
from .options import add_formats
from .output import as_json, columns, marked, printable, progress_bar


def add_options(parser: ArgumentParser) -> None:
    add_formats(parser)
    parser.add_argument(
        "file",
        metavar="FILE",
        help="lines such as P(a | b) = 0.9 and P(a) = ?, or - for standard input",
    )
    parser.add_argument("--question", metavar="TEXT", help="ask this in place of the file's questions")


def run(options: Namespace) -> str:
    text = _read(options.file)
    try:
        with progress_bar() as progress:
            asked = options.question
            answers = answer_all(text, progress) if asked is None else [infer(asked, text, progress=progress)]
    except KnowledgeError as error:
        refusal = ValueError("\n".join(map(printable, str(error).split("\n"))))
        if error.span:
            refusal.add_note(marked(error.text, error.span))
        raise refusal from None
    if options.format == "json":
        return as_json(asdict(answers[0]) if len(answers) == 1 else [asdict(each) for each in answers])
    return "\n\n".join(map(_report, answers))


def _read(name: str) -> str:
    with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
        content = file.read(4 * MOST_CHARACTERS + 8)  # enough to be over the limit in any encoding
    # PowerShell writes UTF-16. A byte that cannot be decoded is harmless in a comment, and marked elsewhere.
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return content.decode("utf-16" if is_wide else "utf-8-sig", "replace")


def _report(answer: Answer) -> str:
    rows = [
        ("  bounds", f"[{_share(answer.lo)}, {_share(answer.hi)}]"),
        ("  best guess", _share(answer.optimal)),
        ("  expected loss", f"{answer.loss:.7g} nats"),
        ("  maximum entropy", _share(answer.max_entropy)),
        ("  its regret", f"{answer.regret:.7g} nats"),
    ]
    return "\n".join([printable(answer.question), columns(rows), *map(printable, answer.notes)])


def _share(value: float) -> str:
    """Only certainty reads as 1."""
    return repr(value) if 1 - 1e-9 < value < 1 else f"{value:.10g}"
