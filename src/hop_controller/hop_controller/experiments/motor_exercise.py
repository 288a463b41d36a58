"""The springs that `hop calibrate motor` moves the leg with. It knows nothing of ROS."""

from math import pi, sin

from hop_model.board import PERIOD, BoardState, Sample, Spring
from hop_model.rig import Rig
from hop_model.springs import DRAW_SPEED, landing_spring

_PULL_RATE = 1.0  # of the foot's weight, per second
_PULL_STIFFNESS = 10.0  # N/m; so soft that the force hardly depends on the encoder
_CLEAR_MOTION = 2e-3  # m
_SQUAT_TIME = 6.0  # s
_SLOWEST, _FASTEST = 1.0, 4.0  # Hz; a sweep tells the current's lag from the friction


class MotorExercise:
    """Pulls the hanging leg off its stop, holds it at mid-stroke, and squats on request.

    No real spring is applied until the leg's encoder has counted the right way: with the wrong
    sign, a spring would run away.
    """

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._landing = landing_spring(rig)
        self._foot_weight = rig.robot.foot_mass * rig.gravity
        self._start: Sample | None = None  # of the present phase
        self._rest_length = rig.robot.leg_length
        self._now = 0
        self.leg_is_right = False
        self.problem = ""
        self.squatting = False

    def squat(self) -> None:
        """Begin the squats. The robot must stand on the bed."""
        self.squatting, self._start = True, None

    def stand_still(self) -> None:
        """Break off the squats."""
        self.squatting = False

    def spring(self, sample: Sample) -> Spring:
        """Return the answer to the newest sample."""
        elapsed, self._now = (sample.sequence - self._now) * PERIOD, sample.sequence
        if self.problem or sample.state != BoardState.ACTIVE:
            return Spring(0.0, sample.leg_length)
        self._start = self._start or sample
        if not self.leg_is_right:
            return self._pull(self._start, sample)
        if self.squatting:
            self._rest_length = self._rig.robot.leg_length + self._sway(self._start, sample)
        else:
            gap, step = self._rig.robot.leg_length - self._rest_length, DRAW_SPEED * elapsed
            self._rest_length += max(-step, min(gap, step))
        return self._landing._replace(rest_length=self._rest_length)

    def _pull(self, start: Sample, sample: Sample) -> Spring:
        pull = _PULL_RATE * self._foot_weight * (sample.sequence - start.sequence) * PERIOD
        shortening = start.leg_length - sample.leg_length
        self._rest_length = sample.leg_length
        if shortening > _CLEAR_MOTION:
            self.leg_is_right = True
        elif shortening < -_CLEAR_MOTION:
            self.problem = (
                "the leg's encoder counts the wrong way: set board.leg_encoder_sign to "
                f"{-self._rig.board.leg_encoder_sign} in the rig file"
            )
        elif pull > 4 * self._foot_weight:
            self.problem = (
                f"the leg did not move under a pull of {pull:.0f} N: check that the drive is on, "
                "that a positive current lengthens the leg, and that the leg's encoder counts"
            )
        return Spring(_PULL_STIFFNESS, sample.leg_length - pull / _PULL_STIFFNESS)

    def _sway(self, start: Sample, sample: Sample) -> float:
        seconds = (sample.sequence - start.sequence) * PERIOD
        if seconds >= _SQUAT_TIME:
            self.squatting = False
            return 0.0
        frequency = _SLOWEST + (_FASTEST - _SLOWEST) * seconds / _SQUAT_TIME
        # Well under one g, so that the foot stays down.
        gentle = 0.6 * self._rig.gravity / (2 * pi * frequency) ** 2
        return min(0.25 * self._rig.motor.stroke, gentle) * sin(
            pi * (_SLOWEST + frequency) * seconds
        )
