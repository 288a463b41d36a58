"""Many hops as the map takes them: on the measured rig, with the controls that were delivered."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from math import nan

import numpy as np
from numpy.typing import ArrayLike

from hop_analysis.estimator.grid import Floats
from hop_analysis.estimator.prediction import Prediction
from hop_model.energy_map import hop_map_each
from hop_model.records import HopFlag, HopSummary
from hop_model.rig import Rig
from hop_model.tracking.calibration import Calibration, is_calibrated

_LEAST_ENERGY = 1e-9  # J; a touchdown must have a speed


def predictions(stated: Rig, hops: Sequence[HopSummary]) -> list[Prediction]:
    """Return that of each hop. A saturated one is held against the controls that were asked for."""
    unmeasured = Calibration(stated)

    def of(hop: HopSummary) -> Prediction:
        if not is_calibrated(hop):
            hop = unmeasured.noted_in(replace(hop, ripple=0.0))
        if hop.flags & HopFlag.SATURATED:
            hop = replace(hop, delivered_energy=nan)
        if hop.touchdown_energy < _LEAST_ENERGY:
            hop = replace(hop, touchdown_energy=_LEAST_ENERGY)
        return Prediction.of(stated, hop)

    return [of(hop) for hop in hops]


def without_rebound(one: Prediction) -> Prediction:
    """Return the hop as it would have been on the map's ground, which gives nothing back."""
    return replace(one, hop=replace(one.hop, next_energy=one.hop.next_energy - one.returned))


@dataclass(frozen=True, eq=False)
class Hops:
    """A column for each input of the map, in SI units."""

    touchdown_energy: Floats
    next_energy: Floats
    injected_energy: Floats
    force_ratio: Floats
    leg_stiffness: Floats
    weight: Floats
    mass_ratio: Floats
    rail_friction: Floats

    @classmethod
    def of(cls, hops: Sequence[Prediction]) -> "Hops":
        """Return the columns of ``hops``."""
        rows = [
            (
                *(one.hop.touchdown_energy, one.hop.next_energy),
                *(one.energy, one.ratio, one.leg_stiffness),
                *(one.rig.weight, one.rig.robot.mass_ratio, one.rig.robot.rail_friction),
            )
            for one in hops
        ]
        return cls(*np.array(rows, float).reshape(-1, len(fields(cls))).T)

    def predicted(self, stiffness: ArrayLike) -> Floats:
        """Return the map's next energies on grounds in N/m, with 0 where the foot stays down."""
        unit = np.divide(self.weight**2, stiffness)
        mapped = hop_map_each(
            self.touchdown_energy / unit,
            self.injected_energy / unit,
            self.force_ratio,
            np.divide(self.leg_stiffness, stiffness),
            mass_ratio=self.mass_ratio,
            friction=self.rail_friction,
        )
        return np.asarray(np.nan_to_num(mapped) * unit)

    def rms_errors(self, logs: Floats) -> Floats:
        """Return the rms error in J at each log stiffness."""
        errors = self.predicted(np.exp(logs)[:, None]) - self.next_energy
        return np.asarray(np.sqrt(np.mean(errors**2, axis=1)))
