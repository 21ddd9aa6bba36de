"""Toursmith's entry point: the window, or a command in the terminal."""

import multiprocessing
import os
import sys


def main() -> int:
    # Toursmith spreads its own work over the cores; idle BLAS threads only slow the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    multiprocessing.freeze_support()  # in a bundle, a worker turns off here, before any Qt
    from cli.app import run

    return run(sys.argv[1:], _open_window)


def _open_window(file: str | None) -> int:
    from pathlib import Path

    from gui.app import run_window

    return run_window(Path(file) if file else None)


if __name__ == "__main__":
    sys.exit(main())
