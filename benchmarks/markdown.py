"""Prints headings, notes and tables."""
import math
import textwrap
from collections.abc import Iterable, Sequence

Row = Sequence[str | float]


def heading(title: str) -> None:
    print(f"## {title}\n", flush=True)


def note(text: str) -> None:
    print(textwrap.fill(text, 120, break_on_hyphens=False) + "\n", flush=True)


def table(columns: Sequence[str], rows: Iterable[Row]) -> None:
    """Prints each row as soon as it is measured."""
    print(_line(columns) + "\n" + "|---" * len(columns) + "|", flush=True)
    for row in rows:
        print(_line(row), flush=True)
    print(flush=True)


def number(value: float, digits: int = 3) -> str:
    """At least so many significant digits, and no exponent."""
    decimals = digits - 1 - math.floor(math.log10(abs(value))) if value else 0
    return f"{value:.{max(0, decimals)}f}"


def _line(cells: Row) -> str:
    return "| " + " | ".join(cell if isinstance(cell, str) else number(cell) for cell in cells) + " |"
