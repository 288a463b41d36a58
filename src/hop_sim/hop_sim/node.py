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
from hop_sim.simulator import Simulator
from hop_sim.truth_port import TruthPort

_BATCH_TIME = BATCH * PERIOD
_CATCH_UP = 0.6  # of a batch's time: the least gap between batches after a stall of this process
_TIME_TO_LAND = 2.0  # s after a signal, before the board takes over
_TIME_TO_END = 3.5  # s
_LAST_WORDS = 0.15  # s at rest, for the controller to see that it has landed
_PATIENCE = 0.3  # s, with a silent controller in lockstep once the run is ending


class SimulatorNode(HopNode):
    """Runs a `Simulator` behind the topics, services and actions of a real rig."""

    def __init__(self) -> None:
        super().__init__("plant")
        rig = parse_rig(self.setting("rig", "", "The rig file's text"))
        self._lockstep = self.setting("lockstep", False, "Wait for each command, not the clock")
        self._simulator = Simulator(rig, instant=self._lockstep)
        self._plant = self._simulator.plant
        self._port = PlantPort(self, self._on_command)
        self._gantry = GantryPort(self, self._simulator.conductor)
        self._health = Health()
        self._diagnostics = Diagnostics(
            self, lambda: [*self._health.report(), self._gantry.finding()]
        )
        self._truth = TruthPort(self)
        self._due: float | None = None  # when the open batch ends, had there been no stall
        self._sent_at = 0.0
        self._awaited: int | None = None
        self._rested = 0.0
        board = self._plant.board
        self._serve(topics.ARM, board.arm)
        self._serve(topics.RESET, board.reset)
        # The conductor finds the fault in the next batch, and halts the gantry and the blower.
        self._serve(topics.EMERGENCY_STOP, lambda: board.trip(Fault.EMERGENCY_STOP))

    def poll(self) -> float | None:
        """Send the next batch if it is due, and answer for the gantry."""
        if self._due is None and self._port.heard:
            self._due = time.monotonic()
        if self.closing and self._may_end():
            return None
        if self._due is not None:
            self._run_plant(self._due)
        self._gantry.poll()
        self._diagnostics.poll()
        if self._due is None:
            return 0.01
        return IDLE_POLL if self._lockstep else self._batch_end() - time.monotonic()

    def _may_end(self) -> bool:
        landed = self._due is None or self._rested > _LAST_WORDS
        return (landed and not self._gantry.busy) or self.closing_for > _TIME_TO_END

    def _run_plant(self, due: float) -> None:
        now = time.monotonic()
        if self.closing_for > _TIME_TO_LAND:
            self._plant.board.trip(Fault.EMERGENCY_STOP)
        if self._lockstep and self.closing and now - self._sent_at > _PATIENCE:
            self._lockstep, self._due = False, now
        elif self._lockstep:
            if self._awaited is None or self._controller_missed_it(now):
                self._send_batch()
        elif now >= (end := self._batch_end()):
            self._send_batch(now - end)
            self._due = due + _BATCH_TIME

    def _controller_missed_it(self, now: float) -> bool:
        """Whether to go on unanswered: until discovery ends, and once the controller has died."""
        if now - self._sent_at < IDLE_POLL:
            return False
        if not self._plant.board.command_in_force:
            return True
        self._lockstep = self.count_publishers(topics.SPRING_COMMAND.name) > 0
        self._due = now
        return False

    def _batch_end(self) -> float:
        return max(self._due or 0.0, self._sent_at + _CATCH_UP * _BATCH_TIME)

    def _send_batch(self, lag: float = 0.0) -> None:
        batch = self._simulator.next_batch()
        self._port.publish(batch)
        self._health.add(batch, lag)
        self._awaited = batch[-1].sequence
        self._sent_at = time.monotonic()
        self._rested = self._rested + _BATCH_TIME if self.closing and self._plant.at_rest else 0.0
        self._truth.poll(self._plant.world)

    def _on_command(self, message: Any) -> None:
        if self._due and not self._lockstep:  # the ticks before its arrival must not see it
            ticks_left = (self._batch_end() - time.monotonic()) / PERIOD
            self._simulator.advance(int(BATCH - ticks_left))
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
