"""Starts the program that the wheel carries."""

import os
import signal
import sys
from pathlib import Path

from . import _engine


def main() -> None:
    # In an editable install, only what was compiled lies beside the engine.
    program = Path(_engine.__file__).parent / "bin" / "pexsbm"
    # Python ignores it, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(program, [str(program), *sys.argv[1:]])


if __name__ == "__main__":
    main()
