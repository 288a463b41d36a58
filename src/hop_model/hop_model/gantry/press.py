"""Decides how far the lift may press the foot into the bed."""

from statistics import fmean

from hop_model.gantry.view import View
from hop_model.rig import Rig

SHALLOWEST_PRESS = 0.001
"""In m."""

SLOWEST_PRESS = 0.002
"""In m/s. A slower press would outlast an action's time, and overheat the motor."""

FASTEST_PRESS = 0.02
"""In m/s."""

_SHARE = 0.8  # of each limit; the rest is for braking
_ABOVE_LIFT_END = 0.005  # m, since the lift's scale and the encoder's may differ


class PressLimits:
    """Make one while the robot hangs still, which tares it. Then ask `reached` after each batch."""

    def __init__(self, rig: Rig, view: View, surface: float, depth: float) -> None:
        """``surface`` is the bed's height, and ``depth`` the wanted one below it, in m."""
        self._view = view
        self._tare = fmean(sample.force_z for sample in view.recent)
        self._force = _SHARE * rig.motor.force_limit
        self._shortest_leg = rig.robot.leg_length - _SHARE * rig.motor.stroke
        self._lowest_foot = max(surface - depth, -_SHARE * rig.bed.depth)
        self.lowest_body = max(
            self._lowest_foot + self._shortest_leg,
            max(surface, 0.0) + rig.gantry.travel_clearance,
            rig.gantry.lift_low + _ABOVE_LIFT_END,
        )
        """The height in m at which the lift stops by itself, whatever the samples say."""

    def reached(self) -> bool:
        """Return whether the press must end now."""
        view, newest = self._view, self._view.recent[-1]
        # The sensor tells if a jammed leg passes on more than the motor gives.
        felt = fmean(sample.force_z for sample in view.recent) - self._tare
        return (
            view.foot <= self._lowest_foot
            or view.leg <= self._shortest_leg
            or max(newest.motor_force, felt) >= self._force
            or newest.heat >= _SHARE
        )
