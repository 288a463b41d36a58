"""Finds the readings of the encoders that no working rig can give."""

from math import inf

from hop_model.board import BATCH, Sample
from hop_model.rig import Rig

_FASTEST = 20.0  # m/s, which takes a fall of 20 m
_RISE = 0.02  # m, far more than the grains and the frame spring back
_THRUST = 1.25  # times the force that raises the whole robot steadily, as a hand might
_LOADED = 0.5  # of the weight
_FROZEN = (
    f"the body rose by {_RISE:g} m on a loaded foot while the leg did not move by one count: "
    "check the leg encoder's cable"
)


class EncoderWatch:
    """A leg may stand still for many good reasons, but grains never lift a foot.

    So a body that rises on a loaded foot proves that the leg lengthens, whatever its encoder says.
    """

    def __init__(self, rig: Rig) -> None:
        self._thrust = _THRUST * (rig.weight + rig.friction)
        self._load = _LOADED * rig.weight
        self._lowest = inf  # of the body, since the leg has pushed without a count
        self.leg_frozen = False
        """Whether the last sample showed that the leg's encoder has stopped counting."""

    def judge(self, before: Sample, sample: Sample) -> str:
        """Take a sample and the one that arrived before it. Return what is impossible, if any."""
        step = abs(sample.body_height - before.body_height)
        jumped = step > _FASTEST * (sample.time - before.time)
        pushing = sample.motor_force > self._thrust and sample.force_z > self._load
        unseen = sample.sequence - before.sequence > BATCH  # the leg may have gone and come back
        if jumped or unseen or not pushing or sample.leg_length != before.leg_length:
            self._lowest = inf
        else:
            self._lowest = min(self._lowest, sample.body_height)
        self.leg_frozen = sample.body_height - self._lowest > _RISE
        if jumped:
            return f"the body's height jumped by {step:.3f} m: check its encoder"
        return _FROZEN if self.leg_frozen else ""
