"""The option `--over`: which parameter varies, and through which values."""

import math
import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING

from hop_bringup.cli.analysis.robot_options import RobotOptions, choose_subject
from hop_bringup.cli.analysis.subject import Subject
from hop_model.errors import InputError
from hop_model.params import FixedSpring, Params

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

RANGE = "NAME=LOW:HIGH[:N][:log]"
MAX_POINTS = 1_000_000

_NAMES = dict.fromkeys(field.name for kind in (Params, FixedSpring) for field in fields(kind))
_FORM = re.compile(r"-*([\w-]+)=([^:]+):([^:]+)(?::(\d{1,18}))?(:log)?")


@dataclass(frozen=True)
class Range:
    """``count`` values from ``low`` to ``high``, evenly spaced or evenly in their logarithm."""

    name: str
    low: float
    high: float
    count: int
    log: bool = False

    def values(self) -> "NDArray[np.float64]":
        """Return them, lowest first."""
        import numpy as np

        return (np.geomspace if self.log else np.linspace)(self.low, self.high, self.count)


def vary(
    robot: RobotOptions, texts: Sequence[str], counts: Sequence[int]
) -> tuple[Subject, list[Range]]:
    """Return the robot and the ranges. With none typed, its effort goes from half to double."""
    if ranges := parse_ranges(texts, _NAMES, counts):
        return choose_subject(robot, {each.name: each.high for each in ranges}), ranges
    subject = choose_subject(robot)
    params = subject.params
    if isinstance(params, Params):
        name, floor, effort = "injected", 0.0, params.injected or 1.0
    else:
        name, floor = "extension_ratio", params.stiffness_ratio
        effort = params.extension_ratio - floor
    around = Range(name, floor + 0.5 * effort, floor + 2.0 * effort, counts[0])
    return replace(subject, varied=(name,)), [around]


def parse_ranges(
    texts: Sequence[str], names: Collection[str], counts: Sequence[int]
) -> list[Range]:
    """Return the ranges as typed. ``counts`` has the default count for one range, then for two."""
    if len(texts) > len(counts):
        most = ("nothing", "one parameter", "at most two parameters")[len(counts)]
        raise InputError(f"too many --over: this question varies {most}")
    ranges = [_parse(text, names, counts[len(texts) - 1]) for text in texts]
    if len({each.name for each in ranges}) < len(ranges):
        raise InputError("both --over options name the same parameter")
    check_count(ranges)
    return ranges


def check_count(ranges: Iterable[Range]) -> None:
    """Refuse a grid that is too large."""
    if (points := math.prod(each.count for each in ranges)) > MAX_POINTS:
        raise InputError(f"{points:,} points are too many to hold: use at most {MAX_POINTS:,}")


def _parse(text: str, names: Collection[str], default_count: int) -> Range:
    def refusal(reason: str) -> InputError:
        return InputError(f"--over is {text!r:.60}, but {reason}")

    parts = _FORM.fullmatch("".join(text.split()))
    if parts is None:
        raise refusal(f"must be {RANGE}, as in force-ratio=1:3:50")
    name, count, log = parts[1].replace("-", "_"), int(parts[4] or default_count), bool(parts[5])
    if name not in names:
        raise refusal(f"the name must be one of {', '.join(names).replace('_', '-')}")
    try:
        low, high = float(parts[2]), float(parts[3])
    except ValueError:
        raise refusal("LOW and HIGH must be numbers, with a point as the decimal mark") from None
    if not 0.0 <= low < high < math.inf:
        raise refusal("LOW must be at least 0, and HIGH finite and above it")
    if log and low == 0.0:
        raise refusal("a logarithmic range cannot start at 0")
    if count < 2:
        raise refusal("N must be at least 2")
    return Range(name, low, high, count, log)
