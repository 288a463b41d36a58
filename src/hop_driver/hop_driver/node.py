"""The motor board as a ROS node. A thread of its own reads the port and publishes the samples."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from hop_driver.board.driver import BoardDriver
from hop_driver.board.errands import Errand
from hop_driver.board.health import Health
from hop_model.board import PERIOD, SpringCommand
from hop_model.errors import HopError
from hop_model.rig_file import parse_rig
from hop_msgs_py import topics
from hop_msgs_py.diagnostics import Diagnostics, Finding
from hop_msgs_py.node import IDLE_POLL, HopNode, run_node
from hop_msgs_py.plant_port import PlantPort

_BRISK_POLL = 0.005  # s
_TIME_TO_LAND = 2.0  # s after a signal, before the board takes over
_TIME_TO_END = 3.5  # s
_LAST_WORDS = 0.15  # s at rest, for the controller to see that it has landed


class _BoardService:
    """A `Trigger` that is answered once the board has answered.

    A callback that waited would hold up the commands, and the events executor takes no coroutine.
    So the response is kept back on its way out.
    """

    def __init__(self, node: HopNode, service: topics.Service, begin: Callable[[], Errand]) -> None:
        self._calls: list[tuple[Errand, Any, Any]] = []
        server = node.create_service(service.type, service.name, lambda _, response: response)
        self._respond = server.send_response
        server.send_response = lambda answer, caller: self._calls.append((begin(), answer, caller))

    def poll(self) -> int:
        """Send the answers that are ready, and return how many calls still wait."""
        for call in [call for call in self._calls if call[0].refusal is not None]:
            self._calls.remove(call)
            errand, response, caller = call
            response.success, response.message = not errand.refusal, errand.refusal
            self._respond(response, caller)
        return len(self._calls)


class DriverNode(HopNode):
    """Runs a `BoardDriver` behind the plant's topics and services."""

    def __init__(self) -> None:
        super().__init__("plant")
        self._driver = BoardDriver(parse_rig(self.setting("rig", "", "The rig file's text")))
        self._awaits_landing = self.setting(
            "await_landing", True, "Once asked to end, stay until the robot is at rest"
        )
        self._health = Health(self._driver, time.monotonic)
        self._lock = threading.Lock()  # of those two
        self._port = PlantPort(self, self._on_command)
        self._diagnostics = Diagnostics(self, self._examine)
        self._cause_logged = ""
        self._board_services = (
            _BoardService(self, topics.ARM, self._arm),
            _BoardService(self, topics.RESET, self._reset),
        )
        stop = topics.EMERGENCY_STOP
        self.create_service(stop.type, stop.name, self._on_emergency_stop)
        self._ending = threading.Event()
        self._reader = ThreadPoolExecutor(1, "board").submit(self._read)

    def poll(self) -> float | None:
        """Answer the calls that the board has answered. When closing, stay for the landing."""
        if self._reader.done():
            self._reader.result()  # raises here what ended it
        driver = self._driver
        driver.wanted = driver.wanted or self._port.heard
        waiting = sum(service.poll() for service in self._board_services)
        self._diagnostics.poll()
        if (cause := driver.cause) != self._cause_logged:
            self._cause_logged = cause
            if cause:
                self.get_logger().error(f"{cause} (latched until 'hop reset')")
        if self.closing and (not self._awaits_landing or self._may_end()):
            return None
        return _BRISK_POLL if waiting or not driver.wanted else IDLE_POLL

    def close(self) -> None:
        """Leave the board to land the robot and fade out."""
        self._ending.set()
        self._reader.exception()  # waits for it
        self._driver.close()

    def _read(self) -> None:
        while not self._ending.is_set():
            self._driver.link.wait(IDLE_POLL)
            with self._lock:
                batches = self._driver.poll()
                for batch in batches:
                    self._health.saw_batch(batch)
            for batch in batches:
                self._port.publish(batch)

    def _may_end(self) -> bool:
        with self._lock:
            driver = self._driver
            if self.closing_for > _TIME_TO_LAND:
                driver.disarm()
            if driver.link.problem or driver.stream.timeline is None:
                return True
            rested = min(driver.encoders.still_for * PERIOD, self.closing_for)
        return rested > _LAST_WORDS or self.closing_for > _TIME_TO_END

    def _on_command(self, message: Any) -> None:
        command = SpringCommand.like(message)
        with self._lock:
            self._driver.command(command)
            self._health.saw_command(command)

    def _arm(self) -> Errand:
        with self._lock:
            return Errand("the run is ending") if self.closing else self._driver.arm()

    def _reset(self) -> Errand:
        with self._lock:
            return self._driver.reset()

    def _on_emergency_stop(self, _request: Any, response: Any) -> Any:
        with self._lock:
            self._driver.emergency_stop()
        response.success = True
        return response

    def _examine(self) -> list[Finding]:
        with self._lock:
            return [(name, *verdict) for name, verdict in self._health.examine().items()]


def main() -> None:
    """Run the motor board's driver."""
    run_node(DriverNode, HopError)


if __name__ == "__main__":
    main()
