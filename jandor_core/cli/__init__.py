"""The `jandor` command."""

import os
import sys
from collections.abc import Sequence

from . import arguments


def main(argv: Sequence[str] | None = None) -> int:
    try:
        try:
            return _run(sys.argv[1:] if argv is None else argv)
        finally:  # also after --help, which exits
            sys.stdout.flush()
    except BrokenPipeError:
        # The reader has left, as `head` does. Python flushes again as it exits, and that must not fail.
        for stream in (sys.stdout, sys.stderr):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        return 141  # what a shell reports for SIGPIPE


def _run(argv: Sequence[str]) -> int:
    options = arguments.parse(argv)
    try:
        output = options.run(options)
    except (ValueError, OSError) as error:
        print(f"jandor: {error}", *getattr(error, "__notes__", ()), sep="\n", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    # A console that cannot show θ gets a question mark, not a traceback.
    encoding = sys.stdout.encoding or "utf-8"
    print(output.rstrip("\n").encode(encoding, "replace").decode(encoding))
    return 0
