"""The rig as its file states it and as the hops so far have measured it, taken together."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from math import hypot, inf, log, nan, sqrt
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hop_model.records import HopSummary
from hop_model.rig import Rig

_HOPS_KEPT = 32  # so that a motor that weakens as it warms is followed
_CONTRADICTED = 4.0  # standard deviations, beyond which a stated value or one hop is just wrong
_TAILS = 5.0  # degrees of freedom of a stated value's error
_CORE = 0.88  # its scale, so that with those tails it is as wide as stated
_REACH = np.linspace(-6.0, 6.0, 61)  # standard deviations
_EXACT = 1e-5  # share


class Measured(NamedTuple):
    """A value and its standard deviation."""

    value: float = nan
    error: float = inf


class RigMeasurement(NamedTuple):
    """What one hop shows of the rig. Motion cannot weigh it, so the body's mass is as stated."""

    rail_friction: Measured = Measured()
    mass_ratio: Measured = Measured()
    motor_gain: Measured = Measured()
    force_gain: Measured = Measured()
    force_delay: Measured = Measured()


# What no number of hops averages out, such as the encoders' steps.
_LEAST_ERRORS = (7e-5, 2e-5, 5e-5, 2e-4, 1e-5)


def _no_hops() -> NDArray[np.float64]:
    return np.array([RigMeasurement()] * _HOPS_KEPT)


@dataclass(frozen=True, eq=False)
class Calibration:
    """Starts as the ``stated`` rig with its `uncertainty`, and narrows with each hop."""

    stated: Rig
    _hops: NDArray[np.float64] = field(default_factory=_no_hops)

    def after(self, hop: RigMeasurement) -> "Calibration":
        """Return the calibration with one more hop."""
        return Calibration(self.stated, np.concatenate([self._hops[1:], [hop]]))

    @property
    def newest(self) -> RigMeasurement:
        """What the newest hop showed by itself."""
        return RigMeasurement(*map(Measured._make, self._hops[-1].tolist()))

    @cached_property
    def relative(self) -> RigMeasurement:
        """The best values if the body's mass is as stated."""
        robot, known = self.stated.robot, self.stated.uncertainty
        stated = (
            Measured(robot.rail_friction, known.rail_friction * robot.rail_friction),
            Measured(robot.mass_ratio, sqrt(2) * known.mass * robot.mass_ratio),
            Measured(1.0, hypot(known.force_constant, known.mass)),
            Measured(1.0, hypot(known.force_gain, known.mass)),
            Measured(0.0, known.force_delay),
        )
        measured = map(_average, self._hops.transpose(1, 2, 0), _LEAST_ERRORS)
        return RigMeasurement(*map(_combine, stated, measured))

    @cached_property
    def mass_scale(self) -> Measured:
        """The body's mass over its stated one.

        Four stated values each give it: the two masses, the force constant and the sensor's gain.
        Any one may be far off, and is then outvoted.
        """
        known, found = self.stated.uncertainty, self.relative
        ratio = found.mass_ratio
        if not known.mass:
            return Measured(1.0, 0.0)
        witnesses = np.array(
            [
                (0.0, known.mass),
                (log(self.stated.robot.mass_ratio / ratio.value), known.mass),
                (-log(found.motor_gain.value), known.force_constant),
                (log(found.force_gain.value), known.force_gain),
            ]
        )
        measuring = [0.0, ratio.error / ratio.value, found.motor_gain.error, found.force_gain.error]
        centres = witnesses[:, :1]
        spreads = np.hypot(_CORE * witnesses[:, 1], np.maximum(measuring, _EXACT))[:, None]
        grid = np.sort((centres + spreads * _REACH).ravel())
        weights = np.prod(1 + ((grid - centres) / spreads) ** 2 / _TAILS, axis=0)
        weights = np.gradient(grid) * (weights / weights.min()) ** (-(_TAILS + 1) / 2)
        mean = weights @ grid / weights.sum()
        return Measured(float(np.exp(mean)), sqrt(weights @ (grid - mean) ** 2 / weights.sum()))

    @cached_property
    def rig(self) -> Rig:
        """The stated rig with the best masses and friction."""
        found, body_mass = self.relative, self.mass_scale.value * self.stated.robot.body_mass
        return _with_robot(
            self.stated, body_mass, found.mass_ratio.value * body_mass, found.rail_friction.value
        )

    @cached_property
    def motor_gain(self) -> Measured:
        """The motor's force over that commanded."""
        value, error = self.relative.motor_gain
        return Measured(value * self.mass_scale.value, error)

    @cached_property
    def force_gain(self) -> Measured:
        """The force sensor's reading over the force."""
        value, error = self.relative.force_gain
        return Measured(value / self.mass_scale.value, error)

    @property
    def force_delay(self) -> Measured:
        """By which that reading lags the encoders, in s."""
        return self.relative.force_delay

    def noted_in(self, hop: HopSummary) -> HopSummary:
        """Return ``hop`` with the fields that describe the rig."""
        robot = self.rig.robot
        return replace(
            hop,
            body_mass=robot.body_mass,
            foot_mass=robot.foot_mass,
            mass_error=self.mass_scale.error,
            rail_friction=robot.rail_friction,
            rail_friction_error=self.relative.rail_friction.error,
            motor_gain=self.motor_gain.value,
            motor_gain_error=self.motor_gain.error,
            force_gain=self.force_gain.value,
            force_gain_error=self.force_gain.error,
            force_delay=self.force_delay.value,
            force_delay_error=self.force_delay.error,
        )


def is_calibrated(hop: HopSummary) -> bool:
    """Return whether ``hop`` describes the rig. One from an earlier release does not."""
    return hop.motor_gain > 0 and hop.body_mass > 0 and hop.foot_mass > 0


def measured_rig(stated: Rig, hop: HopSummary) -> Rig:
    """Return ``stated`` with the masses and the friction in ``hop``, which must have them."""
    return _with_robot(stated, hop.body_mass, hop.foot_mass, hop.rail_friction)


def _with_robot(rig: Rig, body_mass: float, foot_mass: float, friction: float) -> Rig:
    values = {"body_mass": body_mass, "foot_mass": foot_mass, "rail_friction": max(friction, 0.0)}
    return rig.model_copy(update={"robot": rig.robot.model_copy(update=values)})


def _average(hops: NDArray[np.float64], least_error: float) -> Measured:
    """Return the mean of a row of values with a row of errors, widened if they disagree."""
    values, errors = hops[:, np.isfinite(hops).all(axis=0)]
    if not len(values):
        return Measured()
    errors = np.hypot(errors, least_error)
    if len(values) > 2:
        off = np.abs(values - median(values.tolist())) / errors
        errors *= np.maximum(off / (_CONTRADICTED * max(1.5 * median(off.tolist()), 1.0)), 1) ** 2
    weights = errors**-2
    mean = weights @ values / weights.sum()
    disagreement = weights @ (values - mean) ** 2 / max(len(values) - 1, 1)
    return Measured(float(mean), hypot(sqrt(max(disagreement, 1.0) / weights.sum()), least_error))


def _combine(stated: Measured, measured: Measured) -> Measured:
    if measured.error == inf:
        return stated
    gap = measured.value - stated.value
    contradicted = abs(gap) > _CONTRADICTED * hypot(stated.error, measured.error)
    variance = gap**2 if contradicted else stated.error**2
    trust = variance / (variance + measured.error**2)
    return Measured(stated.value + trust * gap, sqrt(trust) * measured.error)
