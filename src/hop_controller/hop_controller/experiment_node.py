"""The node that conducts a run: it waits for the others, drops the robot and sees it land."""

import time
from collections.abc import Callable, Generator
from typing import Any, TypeVar

from hop_model.errors import HopError, RigError
from hop_model.rig_file import parse_rig
from hop_msgs import msg
from hop_msgs_py import topics
from hop_msgs_py.node import HopNode, run_node

_START_UP = 120.0  # s; the first start ever compiles the solver
_ANSWER = 10.0  # s
_TIME_TO_END = 3.0  # s after a signal
_POLL = 0.02  # s

_Result = TypeVar("_Result")
_Steps = Generator[None, None, _Result]
Status = msg.ExperimentStatus


class _StoppedError(Exception):
    """The run was asked to end."""


class ExperimentNode(HopNode):
    """Runs its script, a generator that yields whenever it has to wait."""

    def __init__(self) -> None:
        super().__init__("experiment")
        self._rig = parse_rig(self.setting("rig", "", "The rig file's text")).without_simulation()
        self._hops = self.setting("hops", 0, "Hops to make; 0 to go on until stopped")
        self._statuses = self.advertise(topics.EXPERIMENT_STATUS)
        self._latest: dict[topics.Topic, Any] = {}
        for topic in (topics.RUN_INFO, topics.GROUND_ESTIMATE, topics.CONTROLLER_STATUS):
            self._remember(topic)
        self._callers = {
            service: self.create_client(service.type, service.name)
            for service in (topics.ARM, topics.DROP, topics.START, topics.STOP)
        }
        self._script = self._run()

    def poll(self) -> float | None:
        """Take the script to its next wait."""
        return _POLL if next(self._script, "done") is None else None

    def _run(self) -> _Steps[None]:
        self._report(Status.WAITING, "waiting for the other nodes")
        try:
            yield from self._hop()
            self._report(Status.DONE, "the robot has landed")
        except _StoppedError:
            yield from self._land()
            self._report(Status.STOPPED, "stopped on request")
        except RigError as error:
            yield from self._land()
            self._report(Status.FAILED, str(error))
            self.exit_status = 1
        parting = time.monotonic() + 0.1  # for the last status to get out
        while time.monotonic() < parting:
            yield

    def _hop(self) -> _Steps[None]:
        for topic, node in (
            (topics.RUN_INFO, "recorder"),
            (topics.CONTROLLER_STATUS, "controller"),
            (topics.GROUND_ESTIMATE, "estimator"),
        ):
            yield from self._until(lambda t=topic: t in self._latest, f"the {node}", _START_UP)  # type: ignore[misc]
        yield from self._insist(topics.ARM)
        request = (yield from self._insist(topics.START, hops=self._hops)).request
        yield from self._until(lambda: self._controller.request == request, "the leg", _ANSWER)
        if self._controller.state == msg.ControllerStatus.HOPPING:
            yield from self._insist(topics.DROP, clearance=self._rig.controls.drop_height)
            self._report(Status.RUNNING, "hopping")
        while self._controller.state != msg.ControllerStatus.IDLE:
            before = self._controller
            yield from self._until(lambda b=before: self._controller is not b, "a hop", 30.0)  # type: ignore[misc]
        yield from self._until(self._estimated, "the estimator", _ANSWER)
        if self._controller.problem:
            raise RigError(self._controller.problem)

    def _land(self) -> _Steps[None]:
        if topics.CONTROLLER_STATUS not in self._latest:
            return
        self._callers[topics.STOP].call_async(topics.STOP.type.Request())
        deadline = time.monotonic() + _TIME_TO_END
        while (
            self._controller.state != msg.ControllerStatus.IDLE
            and self.count_publishers(topics.CONTROLLER_STATUS.name)
            and time.monotonic() < deadline
        ):
            yield

    @property
    def _controller(self) -> Any:
        return self._latest[topics.CONTROLLER_STATUS]

    def _estimated(self) -> bool:
        return bool(self._latest[topics.GROUND_ESTIMATE].hop >= self._controller.hops)

    def _insist(self, service: topics.Service, **fields: Any) -> _Steps[Any]:
        """Call ``service`` until it agrees: at first, the nodes have yet to hear each other."""
        caller = self._callers[service]
        yield from self._until(caller.service_is_ready, service.name, _START_UP)
        deadline = time.monotonic() + _ANSWER
        while True:
            answer = caller.call_async(service.type.Request(**fields))
            yield from self._until(answer.done, service.name, _ANSWER)
            if answer.result().success:
                return answer.result()
            if time.monotonic() > deadline:
                raise RigError(f"{service.name} refused: {answer.result().message}")
            again = time.monotonic() + _POLL
            yield from self._until(lambda t=again: time.monotonic() > t, "time", _ANSWER)  # type: ignore[misc]

    def _until(self, condition: Callable[[], bool], what: str, timeout: float) -> _Steps[None]:
        deadline = time.monotonic() + timeout
        while not self.closing:
            if condition():
                return
            if time.monotonic() > deadline:
                raise RigError(f"waited {timeout:.0f} s in vain for {what}")
            yield
        raise _StoppedError

    def _remember(self, topic: topics.Topic) -> None:
        self.listen(topic, lambda message: self._latest.update({topic: message}))

    def _report(self, state: int, text: str) -> None:
        self.send(self._statuses, Status(state=state, text=text))
        if state == Status.FAILED:
            self.get_logger().error(text)
        else:
            self.get_logger().info(text)


def main() -> None:
    """Run the experiment."""
    run_node(ExperimentNode, HopError)


if __name__ == "__main__":
    main()
