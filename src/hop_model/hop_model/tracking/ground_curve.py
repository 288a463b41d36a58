"""The ground's force against the foot's depth in one stance: its surface, and what it can bear.

No law is assumed of the ground, only that its force is roughly straight over a short stretch. The
surface comes from a line through the shallow samples, and the bearing force from one through the
deep samples. Where the line through all of them says the same, that is taken for its lower noise.
The largest sample would not do: it is too high, and 1% in it can move the next energy by 3%.
"""

from bisect import bisect_left
from dataclasses import dataclass, replace
from math import ceil, inf, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hop_model.board import PERIOD
from hop_model.tracking.calibration import Calibration
from hop_model.tracking.thresholds import Thresholds
from hop_model.tracking.trace import Floats, Trace

_SHALLOW, _DEEP = 0.45, 0.4  # shares of the travel
_FEWEST = 4  # samples in a line
_AGREEMENT = 3.0  # standard deviations of the noise
_HIDDEN = 2.0  # likewise: the most force that the noise hides in the last quiet sample
_RIPPLE = 4.0  # times the ripple about the deep line, by which it may miss the true one
_STEPPED = 1.15  # times the force that is just felt
_TOE = 4.0  # a parabolic toe ends this many times deeper than its force at the surface would be
_DEEPEST_TOE = 0.6  # of a crater, below the onset; a longer one is a soft layer, and so is ground
_UNSEEN = 1.15  # the most by which the force between two samples tops theirs
_NOW = 0.92  # of the newest force, which ripple and speed may have raised
_SEARCHED = 30  # samples before the contact, for the force's onset


@dataclass(frozen=True)
class GroundCurve:
    """Heights are in m, forces in N."""

    onset: int
    """The last sample before the ground was felt."""
    surface: float
    """Where the force began or, if it set in softly, where its straight part would reach zero."""
    anchor: float
    """A height at which ``force`` holds."""
    force: float
    slope: float
    """In N/m, by which it grows below there. It is never negative."""
    absorbed: float
    """In J, the work done on the ground down to ``anchor``."""
    ripple: float = 0.0
    """The share (rms) by which the deeper force strays from a line, beyond the sensor's noise."""
    missing: float = 0.0
    """If the force began with a step and went on straight: the depth that this step is worth."""

    def bearing(self, foot: float) -> float:
        """Return the force that the ground can bear with the foot at this height."""
        return self.force + self.slope * (self.anchor - foot)

    def work(self, foot: float) -> float:
        """Return the work in J that it takes to push the foot down to this height."""
        return self.absorbed + (self.anchor - foot) * (self.force + self.bearing(foot)) / 2


class _Line(NamedTuple):
    """A force through the mean of some samples, against their depth."""

    depth: float
    force: float
    slope: float
    samples: int
    moment: float

    @property
    def zero(self) -> float:
        return self.depth - self.force / self.slope if self.slope > 0 else -inf

    def at(self, depth: float) -> float:
        return self.force + self.slope * (depth - self.depth)

    def error_at(self, depth: float) -> float:
        """For a unit of noise."""
        return sqrt(1 / self.samples + (depth - self.depth) ** 2 / self.moment)


class _Lines:
    """Least-squares lines through stretches of samples that are in order of depth."""

    def __init__(self, depth: Floats, force: Floats) -> None:
        self._depths = depth.tolist()
        self._sums = np.zeros((len(depth) + 1, 4))
        np.cumsum(np.array([depth, depth**2, force, depth * force]).T, axis=0, out=self._sums[1:])

    def between(self, top: float, bottom: float = inf) -> _Line:
        total = len(self._depths)
        first = max(min(bisect_left(self._depths, top), total - _FEWEST), 0)
        end = min(max(bisect_left(self._depths, bottom), first + _FEWEST), total)
        count, (x, xx, y, xy) = end - first, (self._sums[end] - self._sums[first]).tolist()
        moment = max(xx - x * x / count, 1e-18)
        return _Line(x / count, y / count, (xy - x * y / count) / moment, count, moment)


def fit_ground(
    calibration: Calibration, thresholds: Thresholds, trace: Trace, contact: int, end: int
) -> GroundCurve:
    """Return the curve from the sample ``contact``, at which the foot bore a load, to ``end``."""
    force = trace.ground_force(calibration)[:end]
    quiet = np.flatnonzero(force[max(contact - _SEARCHED, 0) : contact] <= thresholds.felt)
    onset = max(contact - _SEARCHED, 0) + int(quiet[-1]) if quiet.size else contact - 1
    top = float(trace.foot[onset])
    depth, force = top - trace.foot[onset:end], force[onset:]
    # A filter smears the fall of the force at a foot stop over the samples before it.
    late = max(calibration.force_delay.value / PERIOD, 0.0)
    known = len(depth) - round(late)
    for ahead, fewest in ((1 + ceil(late + 0.5), _FEWEST), (1 + round(late / 2), 2)):
        sinking = _sinking(depth, ahead, 1.6 * thresholds.jitter)
        if len(sinking := sinking[sinking < known]) >= fewest:
            curve = _fit_lines(thresholds, depth, force, sinking)
            # A line through a few samples can point anywhere, but the ground bears what it bears.
            bearing = curve.bearing(-float(depth.max()))
            least = _NOW * float(force[max(known - _FEWEST, 0) : max(known, 1)].mean())
            bounded = min(max(bearing, least), _UNSEEN * float(force.max()))
            return replace(
                curve,
                onset=onset,
                surface=top + curve.surface,
                anchor=top + curve.anchor,
                force=curve.force + bounded - bearing,
            )
    # The foot stopped at once. The ground can bear at least what it has borne.
    borne, deepest = float(force.max()), float(depth.max())
    surface = min(float(depth[1]), deepest) / 2
    slope = borne / max(deepest - surface, thresholds.jitter)
    return GroundCurve(
        onset,
        top - surface,
        top - deepest,
        borne,
        max(slope, 0.0),
        borne * deepest / 2,
    )


def _sinking(depth: Floats, ahead: int, least_step: float) -> NDArray[np.intp]:
    """Return the samples that broke new ground, and were followed by ``ahead`` more that did."""
    broke = depth[1:] - np.maximum.accumulate(depth)[:-1] >= least_step
    if len(broke) <= ahead:
        return np.zeros(0, np.intp)
    return np.flatnonzero(np.convolve(broke, np.ones(ahead + 1), "valid") > ahead) + 1


def _fit_lines(
    thresholds: Thresholds, depth: Floats, force: Floats, sinking: NDArray[np.intp]
) -> GroundCurve:
    """Return the curve as if the first sample were the onset, at a height of 0."""
    lines, bottom = _Lines(depth[sinking], force[sinking]), float(depth[sinking[-1]])
    noise = thresholds.force_noise
    straight = _end_of_toe(lines, depth[: sinking[0] + _SEARCHED], force, bottom)
    shallow = _shallow(lines, straight, bottom)
    whole, deep = lines.between(straight), lines.between((1 - _DEEP) * bottom)

    surface = shallow.zero
    # The last quiet sample may be nearer to no force at all than to the line.
    stepped = (max(shallow.at(0.0), 0.0) - force[0]) ** 2 - force[0] ** 2
    if stepped > (_STEPPED * thresholds.felt) ** 2 or not -inf < surface < bottom:
        surface = float(depth[1]) / 2
    elif whole.slope > 0:
        leeway = _AGREEMENT * noise * shallow.error_at(surface) / shallow.slope
        highest = -max(float(force[0]) + _HIDDEN * noise, 0.0) / shallow.slope
        surface = max(_nearer(surface, whole.zero, leeway), highest)

    stray = _stray(deep, depth, force, sinking, noise)
    leeway = _AGREEMENT * noise * deep.error_at(bottom) + _RIPPLE * stray * abs(deep.force)
    slope = _nearer(deep.slope, whole.slope, 2 * leeway / sqrt(deep.moment / deep.samples))
    edges = np.concatenate([[0.0], depth[sinking], [bottom]])
    return GroundCurve(
        onset=0,
        surface=-min(surface, _DEEPEST_TOE * thresholds.crater),
        anchor=-bottom,
        force=_nearer(deep.at(bottom), whole.at(bottom), leeway),
        slope=max(slope, 0.0),
        absorbed=float(force[sinking] @ (edges[2:] - edges[:-2]) / 2),
        ripple=_stray(lines.between(_SHALLOW * bottom), depth, force, sinking, noise),
        missing=max(-max(shallow.zero, deep.zero), 0.0),
    )


def _shallow(lines: _Lines, top: float, bottom: float) -> _Line:
    return lines.between(top, top + _SHALLOW * (bottom - top))


def _end_of_toe(lines: _Lines, depth: Floats, force: Floats, bottom: float) -> float:
    """Return the depth from which a force that sets in softly is straight; else about 0."""
    end = 0.0
    for _ in range(3):
        line = _shallow(lines, end, bottom)
        if line.zero <= 0:
            break
        at_zero = np.interp(line.zero, np.maximum.accumulate(depth), force[: len(depth)])
        end = min(line.zero + _TOE * float(at_zero) / line.slope, (1 - _DEEP) * bottom)
    return end


def _stray(
    line: _Line, depth: Floats, force: Floats, sinking: NDArray[np.intp], noise: float
) -> float:
    """Return the share by which the deepest samples stray from their line, beyond the noise."""
    fitted = sinking[-line.samples :]
    straight = line.force + line.slope * (depth[fitted] - line.depth)
    misfit = force[fitted] - straight
    beyond_noise = misfit @ misfit - noise**2 * (line.samples + 2 * sqrt(2 * line.samples))
    return sqrt(max(float(beyond_noise), 0.0) / (float(straight @ straight) + 1e-12))


def _nearer(local: float, overall: float, leeway: float) -> float:
    """Return ``overall`` if it is well within ``leeway`` of ``local``, and ``local`` if beyond."""
    gap = overall - local
    return local + gap / (1 + min(abs(gap) / (leeway + 1e-12), 100.0) ** 6)
