"""The simulated plant as a ROS node, in real time or in lockstep with the controller."""

import time
from collections.abc import Callable
from typing import Any

from hop_model.board import BATCH, PERIOD, Fault, SpringCommand
from hop_model.errors import HopError
from hop_model.rig_file import parse_rig
from hop_msgs_py import topics
from hop_msgs_py.diagnostics import Diagnostics
from hop_msgs_py.gantry_port import GantryPort
from hop_msgs_py.node import IDLE_POLL, HopNode, run_node
from hop_msgs_py.plant_port import PlantPort
from hop_sim.health import Health
from hop_sim.schedule import Schedule
from hop_sim.simulator import Simulator
from hop_sim.truth_port import TruthPort

_BATCH_TIME = BATCH * PERIOD
_BRISK_POLL = 0.01  # s
_TIME_TO_LAND = 2.0  # s after a signal, before the board takes over
_TIME_TO_END = 3.5  # s
_LAST_WORDS = 0.15  # s at rest, for the controller to see that it has landed
_PATIENCE = 0.3  # s, with a silent controller in lockstep once the run is ending


class SimulatorNode(HopNode):
    """Runs a `Simulator` behind the topics, services and actions of a real rig."""

    def __init__(self) -> None:
        super().__init__("plant")
        rig = parse_rig(self.setting("rig", "", "The rig file's text"))
        self._on_grains = rig.simulation.on_grains
        lockstep = self.setting("lockstep", False, "Wait for each command, not the clock")
        self._lockstep = lockstep or self._on_grains
        self._simulator = Simulator(rig, instant=self._lockstep)
        self._plant = self._simulator.plant
        self._port = PlantPort(self, self._on_command)
        self._gantry = GantryPort(self, self._simulator.conductor)
        self._health = Health()
        self._diagnostics = Diagnostics(
            self, lambda: [*self._health.report(), self._gantry.finding()]
        )
        self._truth = TruthPort(self)
        self._schedule: Schedule | None = None  # None until the samples are listened to
        self._awaited: int | None = None
        self._rested = 0.0
        board = self._plant.board
        self._serve(topics.ARM, board.arm)
        self._serve(topics.RESET, board.reset)
        # The conductor finds the fault in the next batch, and halts the gantry and the blower.
        self._serve(topics.EMERGENCY_STOP, lambda: board.trip(Fault.EMERGENCY_STOP))

    def poll(self) -> float | None:
        """Send the next batch if it is due, and answer for the gantry."""
        if self._schedule is None and self._port.heard:
            self._schedule = Schedule(time.monotonic)
        if self.closing and self._may_end():
            return None
        if self._schedule:
            self._run_plant(self._schedule)
        self._gantry.poll()
        self._diagnostics.poll()
        if self._schedule is None:
            return _BRISK_POLL
        return IDLE_POLL if self._lockstep else self._schedule.left

    def _may_end(self) -> bool:
        # A landing on grains would take longer than the other nodes wait.
        landed = self._schedule is None or self._on_grains or self._rested > _LAST_WORDS
        return (landed and not self._gantry.busy) or self.closing_for > _TIME_TO_END

    def _run_plant(self, schedule: Schedule) -> None:
        if self.closing_for > _TIME_TO_LAND:
            self._plant.board.trip(Fault.EMERGENCY_STOP)
        if self._lockstep and self.closing and schedule.waited > _PATIENCE:
            self._leave_lockstep()
        elif self._lockstep:
            if self._awaited is None or self._controller_missed_it(schedule.waited):
                self._send_batch(0.0)
                schedule.sent(paced=False)
        elif (left := schedule.left) <= 0:
            self._send_batch(-left)
            schedule.sent(paced=True)

    def _controller_missed_it(self, waited: float) -> bool:
        """Whether to go on unanswered: until discovery ends, and once the controller has died."""
        if waited < IDLE_POLL:
            return False
        if not self._plant.board.command_in_force:
            return True
        if not self.count_publishers(topics.SPRING_COMMAND.name):
            self._leave_lockstep()
        return False

    def _leave_lockstep(self) -> None:
        self._lockstep, self._schedule = False, Schedule(time.monotonic)

    def _send_batch(self, lag: float) -> None:
        batch = self._simulator.next_batch()
        self._port.publish(batch)
        self._health.add(batch, lag)
        self._awaited = batch[-1].sequence
        self._rested = self._rested + _BATCH_TIME if self.closing and self._plant.at_rest else 0.0
        self._truth.poll(self._plant.world)

    def _on_command(self, message: Any) -> None:
        if self._schedule and not self._lockstep:
            self._simulator.advance(self._schedule.ticks_past)
        self._plant.board.command(SpringCommand.like(message))
        if message.sequence == self._awaited:
            self._awaited = None

    def _serve(self, service: topics.Service, act: Callable[[], str | None]) -> None:
        """Offer ``act``, which returns its reason if it refuses."""

        def answer(_request: Any, response: Any) -> Any:
            response.message = act() or ""
            response.success = not response.message
            return response

        self.create_service(service.type, service.name, answer)


def main() -> None:
    """Run the simulator."""
    run_node(SimulatorNode, HopError)


if __name__ == "__main__":
    main()
