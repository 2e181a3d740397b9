"""Markdown tables that are printed a row at a time, and the numbers in them."""

import math


class Table:
    """The first column is text, and the others are aligned on the right."""

    def __init__(self, first_width: int, *headings: str) -> None:
        """Prints the header."""
        first, *others = headings
        self._widths = [max(first_width, len(first)), *(max(8, len(text)) for text in others)]
        self.row(*headings)
        rules = ["-" * (width + 1) + ":" for width in self._widths[1:]]
        print("|" + "|".join(["-" * (self._widths[0] + 2), *rules]) + "|", flush=True)

    def row(self, first: object, *others: object) -> None:
        """Prints a row."""
        cells = [str(cell).rjust(w) for cell, w in zip(others, self._widths[1:], strict=True)]
        print("| " + " | ".join([str(first).ljust(self._widths[0]), *cells]) + " |", flush=True)


def figure(number: float) -> str:
    """Two or three digits, and no exponent: a timing is worth no more."""
    return f"{number:.{min(3, max(0, 2 - math.floor(math.log10(max(number, 1e-3)))))}f}"
