"""The rig file's `board` section. `default_rig.yaml` explains every value."""

from math import hypot
from operator import mul
from typing import Annotated

from pydantic import AfterValidator, Field

from hop_model.section import Count, Number, Section

_Matrix = tuple[tuple[Number, ...], ...]


def _check_sign(value: int) -> int:
    if value not in (1, -1):
        raise ValueError("should be 1 or -1")
    return value


def _are_independent(rows: _Matrix) -> bool:
    """Test by Gram and Schmidt's method, so that reading a rig file does not wait for NumPy."""
    directions: list[list[float]] = []
    for row in rows:
        rest = list(row)
        for direction in directions:
            along = sum(map(mul, rest, direction))
            rest = [value - along * unit for value, unit in zip(rest, direction, strict=True)]
        if not (size := hypot(*rest)) > 1e-9 * hypot(*row):
            return False
        directions.append([value / size for value in rest])
    return True


def _check_matrix(rows: _Matrix) -> _Matrix:
    if [len(row) for row in rows] != [6] * 6:
        raise ValueError("should be six rows of six numbers")
    if not _are_independent(rows):
        raise ValueError("should have six independent rows")
    return rows


_Sign = Annotated[Count, AfterValidator(_check_sign)]


class Board(Section):
    """How the motor board and its sensors are wired."""

    port: str
    baud: Count = Field(ge=921600, le=12_000_000)
    body_encoder_sign: _Sign
    leg_encoder_sign: _Sign
    body_offset: Number = Field(ge=-100, le=100)
    gauge_matrix: Annotated[_Matrix, AfterValidator(_check_matrix)]
    drift_limit: Number = Field(gt=0, le=1e4)
