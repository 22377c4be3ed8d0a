"""The command starts here."""

import gc

from marc2zh.cli import main as commands


def main() -> None:
    # A run makes many objects and few cycles, so frequent collections, and the one at exit, only cost time.
    gc.set_threshold(100_000, 20, 20)
    try:
        commands(prog_name="marc2zh")
    finally:
        gc.freeze()


if __name__ == "__main__":
    main()
