"""The line that a long call shows on standard error, in a terminal or a notebook."""

import sys

WIDTH = 32


def _is_watched() -> bool:
    return sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)


def show(seconds: int, fraction: float | None) -> None:
    """Write the line again, with the share of the work that is done if that is known."""
    if _is_watched():
        done = "working" if fraction is None else f"{fraction:.0%}"
        print(f"\rtodd: {done}, {seconds} s".ljust(WIDTH), end="", file=sys.stderr, flush=True)


def clear() -> None:
    """Take the line away."""
    if _is_watched():
        print("\r".ljust(WIDTH) + "\r", end="", file=sys.stderr, flush=True)
