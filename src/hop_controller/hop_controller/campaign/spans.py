"""Sets of drop numbers as short text, such as ``1-20,22-22``, for a node's parameter."""

from collections.abc import Iterable
from itertools import groupby


def format_numbers(numbers: Iterable[int]) -> str:
    """Return the numbers as spans."""
    groups = groupby(enumerate(sorted(numbers)), key=lambda pair: pair[1] - pair[0])
    spans = ([number for _, number in group] for _, group in groups)
    return ",".join(f"{span[0]}-{span[-1]}" for span in spans)


def parse_numbers(text: str) -> set[int]:
    """Return the numbers that `format_numbers` was given."""
    spans = (span.split("-") for span in text.split(",") if span)
    return {number for first, last in spans for number in range(int(first), int(last) + 1)}
