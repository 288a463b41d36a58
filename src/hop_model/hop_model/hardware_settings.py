"""The rig file's `hardware` section: how the motor board and its sensors are wired."""

from typing import Annotated

from pydantic import AfterValidator, Field

from hop_model.section import Count, Number, Section

_Matrix = tuple[tuple[Number, ...], ...]

# Three beams 120 degrees apart, each with a gauge for its vertical and one for its sideways load.
_THREE_BEAMS = (
    (0.0, 0.0, 0.0, -0.00866, 0.0, 0.00866),
    (0.0, 0.01, 0.0, -0.005, 0.0, -0.005),
    (0.01, 0.0, 0.01, 0.0, 0.01, 0.0),
    (0.0, 0.0, 0.00013, 0.0, -0.00013, 0.0),
    (-0.00015, 0.0, 0.000075, 0.0, 0.000075, 0.0),
    (0.0, 0.00015, 0.0, 0.00015, 0.0, 0.00015),
)


def _check_sign(value: int) -> int:
    if value not in (1, -1):
        raise ValueError("should be 1 or -1")
    return value


def _rank(rows: _Matrix) -> int:
    from numpy.linalg import matrix_rank

    return int(matrix_rank(rows))


def _check_matrix(rows: _Matrix) -> _Matrix:
    if [len(row) for row in rows] != [6] * 6:
        raise ValueError("should be six rows of six numbers")
    if rows != _THREE_BEAMS and _rank(rows) < 6:
        raise ValueError("should have six independent rows")
    return rows


_Sign = Annotated[Count, AfterValidator(_check_sign)]


class Hardware(Section):
    """What only the board's driver needs to know."""

    board_port: str = ""
    baud: Count = Field(default=921600, ge=921600, le=12_000_000)
    body_encoder_sign: _Sign = 1
    """1 if the count grows as the body rises."""
    leg_encoder_sign: _Sign = 1
    """1 if the count grows as the leg lengthens."""
    body_offset: Number = Field(default=0.0, ge=-100, le=100)
    """The body's height above the bed's nominal surface where its encoder reads 0, in m."""
    gauge_matrix: Annotated[_Matrix, AfterValidator(_check_matrix)] = _THREE_BEAMS
    """Rows Fx, Fy, Fz in N and Tx, Ty, Tz in N m, per count of each of the six gauges."""
    drift_limit: Number = Field(default=10.0, gt=0, le=1e4)
    """How far the force sensor's zero may move from its first tare, in N."""
