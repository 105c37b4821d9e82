"""The `tilegl` command, which is a program in this package."""

import os
import signal
import sys

from ._loader import COMMAND


def main() -> None:
    # Python ignores these, and the program that is run would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(COMMAND, ["tilegl"] + sys.argv[1:])


if __name__ == "__main__":
    main()
