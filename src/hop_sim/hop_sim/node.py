"""The simulated plant as a ROS node, in real time or in lockstep with the controller."""

import time
from typing import Any

from hop_model.board import BATCH, PERIOD, Fault, Sample, SpringCommand
from hop_model.errors import HopError
from hop_model.rig_file import parse_rig
from hop_msgs import msg
from hop_msgs_py import topics
from hop_msgs_py.node import IDLE_POLL, HopNode, run_node
from hop_msgs_py.plant_port import PlantPort
from hop_sim.plant import Plant

_BATCH_TIME = BATCH * PERIOD
_CATCH_UP = 0.6  # of a batch's time: the least gap between batches after a stall of this process
_TIME_TO_LAND = 2.0  # s after a signal, before the board takes over
_TIME_TO_END = 3.5  # s
_LAST_WORDS = 0.15  # s at rest, for the controller to see that it has landed
_PATIENCE = 0.3  # s, with a silent controller in lockstep once the run is ending


class SimulatorNode(HopNode):
    """Runs a `Plant` behind the topics and services of a real one."""

    def __init__(self) -> None:
        super().__init__("plant")
        self._plant = Plant(parse_rig(self.setting("rig", "", "The rig file's text")))
        self._lockstep = self.setting("lockstep", False, "Wait for each command, not the clock")
        self._port = PlantPort(self, self._on_command)
        self._truth = self.advertise(topics.GROUND_TRUTH)
        self._truth_sent = 0
        self._batch: list[Sample] = []
        self._due: float | None = None  # when the open batch ends, had there been no stall
        self._sent_at = 0.0
        self._awaited: int | None = None
        self._drop: float | None = None
        self._drop_now: float | None = None
        self._rested = 0.0
        self.create_service(topics.ARM.type, topics.ARM.name, self._on_arm)
        self.create_service(topics.DROP.type, topics.DROP.name, self._on_drop)

    def poll(self) -> float | None:
        """Send the next batch if it is due."""
        now = time.monotonic()
        if self._due is None:
            if not self._port.heard:
                return None if self.closing else 0.01
            self._due = now
        if self.closing and (self._rested > _LAST_WORDS or self.closing_for > _TIME_TO_END):
            return None
        if self.closing_for > _TIME_TO_LAND:
            self._plant.board.trip(Fault.EMERGENCY_STOP)
        if self._lockstep and self.closing and now - self._sent_at > _PATIENCE:
            self._lockstep, self._due = False, now
        if self._lockstep:
            if self._awaited is None or self._controller_missed_it(now):
                self._send_batch()
            return IDLE_POLL
        if now >= self._batch_end():
            self._send_batch()
            self._due += _BATCH_TIME
        return self._batch_end() - time.monotonic()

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

    def _advance(self, samples: int) -> None:
        while len(self._batch) < samples:
            self._batch.append(self._plant.tick())

    def _send_batch(self) -> None:
        if self._drop_now is not None:
            self._plant.drop(self._drop_now)
        self._drop_now, self._drop = self._drop, None
        self._advance(BATCH)
        self._port.publish(self._batch)
        self._awaited = self._batch[-1].sequence
        self._batch = []
        self._sent_at = time.monotonic()
        self._rested = self._rested + _BATCH_TIME if self.closing and self._plant.at_rest else 0.0
        ground = self._plant.world.robot.ground
        if self._plant.world.hop != self._truth_sent and ground.floor < ground.surface:
            self._truth_sent = self._plant.world.hop
            self.send(
                self._truth, msg.GroundTruth(hop=self._plant.world.hop, stiffness=ground.stiffness)
            )

    def _on_command(self, message: Any) -> None:
        if not self._lockstep:  # the ticks that fell before its arrival must not see it
            ticks_left = (self._batch_end() - time.monotonic()) / PERIOD
            self._advance(min(int(BATCH - ticks_left), BATCH) if self._due else 0)
        self._plant.board.command(SpringCommand.like(message))
        if message.sequence == self._awaited:
            self._awaited = None

    def _on_arm(self, _request: Any, response: Any) -> Any:
        response.message = self._plant.board.arm()
        response.success = not response.message
        return response

    def _on_drop(self, request: Any, response: Any) -> Any:
        response.success = 0 < request.clearance <= 1 and not self.closing
        if response.success:
            self._drop = request.clearance
        else:
            response.message = "the clearance must be between 0 and 1 m, and the run not ending"
        return response


def main() -> None:
    """Run the simulator."""
    run_node(SimulatorNode, HopError)


if __name__ == "__main__":
    main()
