"""The emulated motor board and gantry as a ROS node."""

import os
import time
from typing import Any

from hop_model.errors import HopError, InputError
from hop_model.rig_file import parse_rig
from hop_msgs_py import topics
from hop_msgs_py.node import HopNode, run_node
from hop_sim.emulator.bench import Bench
from hop_sim.emulator.pacing import Pacer
from hop_sim.truth_port import TruthPort

_TURN = 0.02  # s between two looks at ROS, which only brings faults to inject
_TIME_TO_END = 6.0  # s after a signal


class EmulatorNode(HopNode):
    """Runs a `Bench` for the real drivers to talk to."""

    def __init__(self) -> None:
        super().__init__("emulator")
        rig = parse_rig(self.setting("rig", "", "The rig file's text"))
        lockstep = self.setting("lockstep", False, "While the motor is on, wait for each command")
        faults = self.setting("faults", "", "Faults present from the start, with commas between")
        self._on_grains = rig.simulation.on_grains
        self._truth = TruthPort(self)
        self.create_service(topics.INJECT_FAULT.type, topics.INJECT_FAULT.name, self._on_inject)
        self._bench = Bench(rig)
        try:
            self._bench.start_with(f"{faults},{os.environ.get('HOP_EMULATOR_FAULTS', '')}")
        except InputError:
            self._bench.close()
            raise
        self._pacer = Pacer(self._bench, lockstep=lockstep or self._on_grains)

    def poll(self) -> float | None:
        """Run the rig for a turn."""
        bench = self._bench
        abandoned = self.closing and not bench.in_use
        if (abandoned and (bench.settled or self._on_grains)) or self.closing_for > _TIME_TO_END:
            return None
        end = time.monotonic() + _TURN
        while time.monotonic() < end:
            if abandoned:  # nobody is left to keep time for
                bench.board.receive()  # the host's last words disarm the motor
                self._pacer.send_batch()
            else:
                bench.board.terminal.wait(self._pacer.step())
            self._truth.poll(bench.world)
        return 0.0

    def close(self) -> None:
        """Log how the rig was left, and remove its ports."""
        self._bench.close()
        self.get_logger().info(f"final state: {self._bench.summary}")

    def _on_inject(self, request: Any, response: Any) -> Any:
        try:
            self._bench.inject(request.fault, request.value)
        except InputError as error:
            response.message = str(error)
        else:
            response.success = True
            self.get_logger().info(f"injected {request.fault}")
        return response


def main() -> None:
    """Run the emulator."""
    run_node(EmulatorNode, HopError)


if __name__ == "__main__":
    main()
