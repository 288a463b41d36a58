"""The gantry's axes on GRBL. An order is over only when a later report bears it out."""

import math
import time
from collections.abc import Callable

from hop_driver.grbl import orders
from hop_driver.grbl.link import Link, Status
from hop_driver.grbl.orders import HOMING, Order
from hop_model.gantry.axes import AxesState
from hop_model.rig import Rig

_CONNECTING_TIME = 10.0  # s for which an order waits for the link
_MARGIN = 5.0  # s
_SLOWEST_CLOCK = 10  # an emulator's dwell may take this many times as long as it should
_CLOSING_TIME = 3.0  # s
_CLOSING_POLL = 0.01  # s


class GrblAxes:
    """Fills `hop_model.gantry.axes.Axes` through ``rig.gantry.port``. Call `poll` often."""

    def __init__(self, rig: Rig, clock: Callable[[], float] = time.monotonic) -> None:
        self._rig, self._grbl, self._clock = rig, rig.gantry.grbl, clock
        self.link = Link(rig.gantry.port, rig.gantry.baud, clock, self._fail)
        self._waiting: list[Order] = []
        self._order: Order | None = None
        self._status: Status | None = None
        self._deadline = self._blower_end = -math.inf
        self._homed = self._stopping = self._keep_open = False
        self._problem = ""
        self._state = AxesState(problem=self.link.problem)

    @property
    def state(self) -> AxesState:
        """The newest that is known. The position is up to 0.2 s old while it changes."""
        return self._state

    def poll(self) -> None:
        """Talk to GRBL. It never blocks."""
        self.link.poll()
        if (status := self.link.status) and status is not self._status:
            self._status = status
            if self.link.ready:
                self._judge(status)
        self._proceed()

    def home(self) -> None:
        """Clear any problem, run the homing cycle, and go to the top above the first spot."""
        gantry = self._rig.gantry
        self._problem, self._homed = "", False
        corner = orders.to_machine(self._grbl, 0, 0, gantry.lift_high)
        self._give(HOMING, orders.move(corner, gantry.travel_speed))

    def move_to(self, x: float, y: float, z: float, speed: float) -> None:
        """Go there in a straight line: m and m/s."""
        self._give(orders.move(orders.to_machine(self._grbl, x, y, z), speed))

    def halt(self) -> None:
        """Brake, drop the order and end the blower. Halted homing leaves the axes unhomed."""
        self._waiting = []
        # A gripper's stroke is left to end: a reset would close the jaws on a falling robot.
        if self._order and self._order.word not in ("M8", "M9"):
            self._stop()
        self._proceed()

    def open_gripper(self) -> None:
        """Let go, and stay open."""
        self._keep_open = True
        self._give(orders.switch_gripper(self._grbl, opened=True))

    def close_gripper(self) -> None:
        """Close. `AxesState.gripping` then tells whether it caught the body."""
        self._keep_open = False
        self._give(orders.switch_gripper(self._grbl, opened=False))

    def run_blower(self, run: float, ramp: float) -> None:
        """Blow for ``run`` s and ramp down over ``ramp`` s, even if this program dies."""
        self._blower_end = self._clock() + run + ramp
        self._give(orders.blow(self._grbl, run, ramp))

    def allow_more_time(self, seconds: float) -> None:
        """Give the order under way this much longer, since the rig's own time has lagged."""
        self._deadline += seconds

    def close(self, sleep: Callable[[float], None] = time.sleep) -> None:
        """Halt, wait a few seconds at most for the axes to stand, and let go of the port."""
        self.halt()
        deadline = self._clock() + _CLOSING_TIME
        while self._state.busy and self._clock() < deadline:
            sleep(_CLOSING_POLL)
            self.poll()
        self.link.close()
        self._state = AxesState(problem=self.link.problem)

    def _give(self, *given: Order) -> None:
        self._waiting, self._deadline = list(given), self._clock() + _CONNECTING_TIME
        self._proceed()

    def _proceed(self) -> None:
        if self._stopping and (self.link.ready or self.link.problem):
            self._stopping = False
            # The reset has closed the gripper. If that caught the robot, it keeps it.
            self._keep_open = self._keep_open and not self._gripping()
            if self._keep_open and self._homed:
                self._waiting.insert(0, orders.switch_gripper(self._grbl, opened=True))
        if self.link.ready and not self._order:
            if self._waiting:
                self._send(self._waiting.pop(0))
            else:
                self._blower_end = -math.inf
        elif (self._order or self._waiting) and self._clock() > self._deadline:
            self._fail(self._overdue(), position_kept=True)
        self._state = self._describe()

    def _send(self, order: Order) -> None:
        if order is HOMING and (objection := self.link.machine.objection(self._rig)):
            self._fail(objection, position_kept=False)
            return
        patience = _MARGIN + _SLOWEST_CLOCK * order.dwell
        self._deadline = self._clock() + (
            self._grbl.homing_timeout if order is HOMING else patience
        )
        self._order = order
        self.link.send(order.lines)

    def _judge(self, status: Status) -> None:
        state, order = status.report.state, self._order
        if state in ("Hold", "Door"):
            self._fail("GRBL was paused by its hold button or its safety door", position_kept=True)
        elif state == "Alarm" and (self._homed or (order and status.modes)):
            self._fail("GRBL is locked by an alarm or a reset", position_kept=False)
        elif order and order.target and state == "Run":
            self._deadline = self._clock() + _MARGIN
        elif order and status.modes and state == "Idle":
            if flaw := self._flaw(order, status):
                self._fail(flaw, position_kept=not order.target)
            else:
                self._order, self._homed = None, self._homed or order is HOMING

    def _flaw(self, order: Order, status: Status) -> str:
        if order.target and not self.link.machine.agree(order.target, status.position):
            miss = math.dist(order.target, status.position)
            return f"a move ended {miss:.2f} mm from its goal: check GRBL's cable for noise"
        if order.word and order.word not in status.modes:
            return f"GRBL missed the {order.word} of {order.name}: check its cable for noise"
        if order.word == "M8" and self._gripping():
            return "the gripper did not let go: check its power and its switch, and $6"
        return ""

    def _overdue(self) -> str:
        if self._order is HOMING:
            return (
                f"homing did not end within gantry.grbl.homing_timeout "
                f"({self._grbl.homing_timeout:g} s): check GRBL's power, cable and switches"
            )
        name = (self._order or self._waiting[0]).name
        return self.link.problem or f"GRBL did not confirm {name}: check its cable"

    def _fail(self, problem: str, position_kept: bool) -> None:
        self._problem = self._problem or problem
        self._homed = self._homed and position_kept
        self._waiting, self._keep_open = [], False
        if self.link.ready and (self._order or position_kept):
            self._stop()
        self._order = None

    def _stop(self) -> None:
        order, self._order, self._stopping = self._order, None, True
        self.link.stop(brake=not order or order.target is not None)

    def _gripping(self) -> bool:
        return self._status is not None and self._status.report.gripping

    def _describe(self) -> AxesState:
        x = y = z = math.nan
        if self._homed and self._status:
            x, y, z = orders.to_rig(self._grbl, self._status.position)
        return AxesState(
            x,
            y,
            z,
            homed=self._homed,
            busy=bool(self._order or self._waiting or self._stopping),
            gripping=self._gripping(),
            blowing=bool(self._order and self._order.blows) or self._clock() < self._blower_end,
            problem=self._problem or ("" if self._waiting else self.link.problem),
        )
