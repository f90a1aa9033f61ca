"""The `jandor` command."""

import sys
from collections.abc import Sequence

from . import arguments


def main(argv: Sequence[str] | None = None) -> int:
    options = arguments.parse(sys.argv[1:] if argv is None else argv)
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
