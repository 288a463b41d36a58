"""The paper's experiment, and the form in which a simulation of it is handed over."""

from dataclasses import dataclass
from functools import cached_property
from math import pi
from typing import Any

from numpy.typing import NDArray

from hop_analysis.calibration.ground.press import Press
from hop_analysis.validation.evidence import Evidence, Pair
from hop_analysis.validation.measurement import measure_landings
from hop_analysis.validation.result import Validation, validate
from hop_model.records import HopSummary, describe_flags
from hop_model.rig import Rig

PROBE_AREA = pi * 0.051**2 / 4
"""Of the cylinder that is pressed into the bed, in m²."""

LAYER_DEPTH = 0.01
"""In m."""

LAYER_MODULUS = 4.74e5
BULK_MODULUS = 3.36e5
"""Stress per depth, in N/m³."""

STANCE_ENERGY = 3.8
STANCE_INJECTED = 20.3
STANCE_FORCE_RATIO = 2.0
"""Of the stance that figure 2 shows; dimensionless."""


@dataclass(frozen=True, eq=False)
class Drop:
    """One jump: the energy asked for in J, the controller's summary, and the board's samples."""

    commanded_energy: float
    hop: HopSummary
    samples: NDArray[Any]


@dataclass(frozen=True, eq=False)
class Experiment:
    """What the sensors gave in a simulation. The simulator's truth is not part of it."""

    rig: Rig
    drops: tuple[Drop, ...]
    stance: Drop
    press: Press

    @cached_property
    def validation(self) -> Validation:
        """The ground fitted to the drops, and the friction to their falls."""
        rig, drops = self.rig, self.drops
        pairs = tuple(
            Pair("simulation", drop.hop, describe_flags(drop.hop.flags), drop.commanded_energy)
            for drop in drops
        )
        dynamics = tuple(
            found for drop in drops for found, _ in measure_landings(rig, [drop.samples])
        )
        return validate(Evidence(rig, pairs, dynamics, simulated=True))
