"""The steps that the gantry's procedures are made of.

A step is a generator. It gives the axes an order, and yields whenever it needs the next batch of
samples. So a procedure reads from top to bottom, and never blocks.
"""

from collections.abc import Callable, Iterator
from math import dist

from hop_model.gantry import interlocks
from hop_model.gantry.axes import Axes
from hop_model.gantry.outcome import Code, InterlockError
from hop_model.gantry.view import WINDOW, View
from hop_model.rig import Rig
from hop_model.springs import landing_spring

Steps = Iterator[None]

_SPARE_TIME = 10.0  # s, beyond what an order should take
_TIME_TO_SETTLE = 3.0  # s
_SLIP = 2e-3  # m, by which a held body may miss the height that it was carried to


class Machine:
    """The axes and the robot as a procedure sees them. Heights are in m, by the encoders."""

    def __init__(self, rig: Rig, axes: Axes, view: View) -> None:
        self.rig = rig
        self.axes = axes
        self.view = view
        self.surface = 0.0
        """As found at this spot, or else the nominal one."""

    @property
    def gap(self) -> float:
        """The foot's height above the bed. A crater's bottom does not count: it has a rim."""
        return self.view.foot - max(self.surface, 0.0)

    def finish(self, seconds: float = 0.0, check: Callable[[], None] = lambda: None) -> Steps:
        """Wait for an order that should take this long, and ``check`` each batch meanwhile."""
        start = self.view.count
        while self.axes.state.busy:
            if self.view.seconds_since(start) > seconds + _SPARE_TIME:
                raise InterlockError(Code.DEVICE_FAULT, "the gantry did not finish in time")
            yield
            check()
        interlocks.require_no_problem(self.axes.state)

    def settle(self, still: Callable[[], bool], complaint: str) -> Steps:
        """Wait until ``still`` holds for samples that are all from now on."""
        start = self.view.count
        while self.view.count < start + WINDOW or not still():
            if self.view.seconds_since(start) > _TIME_TO_SETTLE:
                raise InterlockError(Code.MOVING, complaint)
            yield

    def go(
        self, x: float, y: float, z: float, speed: float, check: Callable[[], None] = lambda: None
    ) -> Steps:
        """Move the axes in a straight line: m and m/s."""
        gantry, here = self.rig.gantry, self.axes.state
        interlocks.require_within("the lift's height", z, gantry.lift_low, gantry.lift_high)
        self.axes.move_to(x, y, z, speed)
        seconds = dist((here.x, here.y, here.z), (x, y, z)) / speed + speed / gantry.acceleration
        yield from self.finish(2 * seconds, check)

    def carry(
        self, body: float, speed: float = 0.0, until: Callable[[], bool] = lambda: False
    ) -> Steps:
        """Take the held body to this height, or halt as soon as ``until`` holds.

        ``speed`` is in m/s; 0 takes the lift's own.
        """
        here = self.axes.state
        # The lift's scale and the encoder's may differ a little. The encoder is the one to trust.
        z = body + round(here.z - self.view.body, 5)
        halted = False

        def check() -> None:
            nonlocal halted
            interlocks.require_grip(self.axes.state)
            if not halted and until():
                halted = True
                self.axes.halt()

        yield from self.go(here.x, here.y, z, speed or self.rig.gantry.lift_speed, check)
        yield from self.settle(lambda: self.view.body_is_still, "the body has not come to rest")
        if not halted and abs(self.view.body - body) > _SLIP:
            raise InterlockError(Code.NO_GRIP, "the robot did not follow the lift")

    def grip(self) -> Steps:
        """Catch the robot where it stands, unless it is held."""
        if (here := self.axes.state).gripping:
            return
        yield from self.settle(lambda: self.view.is_still, "the robot has not come to rest")
        self.axes.open_gripper()
        yield from self.finish()
        yield from self.go(here.x, here.y, self.view.body, self.rig.gantry.lift_speed)
        self.axes.close_gripper()
        yield from self.finish()
        interlocks.require_grip(self.axes.state)

    def hoist(self) -> Steps:
        """Raise the held robot to where even a slack leg clears the bed."""
        rig = self.rig
        slack_leg = rig.robot.leg_length + rig.motor.stroke
        height = max(self.surface, 0.0) + rig.gantry.travel_clearance + slack_leg
        if self.view.body < height - _SLIP:
            yield from self.carry(height)

    def await_leg(self) -> Steps:
        """Wait until the leg hangs still near mid-stroke. A newly armed one is on its stop."""
        rig, view = self.rig, self.view
        sag = rig.robot.foot_mass * rig.gravity / landing_spring(rig).stiffness
        longest = rig.robot.leg_length + sag + 0.1 * rig.motor.stroke
        yield from self.settle(
            lambda: view.leg < longest and view.is_still, "the leg has not settled at mid-stroke"
        )

    def require_hanging(self) -> None:
        """Check that the robot hangs from the gripper, clear of the bed."""
        interlocks.require_foot_clear(self.gap)
        interlocks.require_grip(self.axes.state)
