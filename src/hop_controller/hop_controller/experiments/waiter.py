"""Blocking calls on a node that goes on answering, with a bound on every wait."""

import time
from collections.abc import Callable
from typing import Any

from rclpy.action import ActionClient

from hop_model.errors import RigError, StoppedError
from hop_msgs import msg
from hop_msgs_py import topics
from hop_msgs_py.node import HopNode
from hop_msgs_py.plant_clock import PlantClock

START_UP = 120.0  # s; the first start ever compiles the solver
ANSWER = 10.0  # s
_LONGEST_ACTION = 300.0  # s; the gantry has tighter limits of its own
_UNHEARD = (msg.Outcome.NO_SAMPLES, msg.Outcome.NOT_ARMED)


class Waiter:
    """Waits, calls services and runs actions. ``check`` may raise to break off any wait."""

    def __init__(self, node: HopNode, check: Callable[[], None]) -> None:
        self._node = node
        self._check = check
        self._plant_clock = PlantClock(node)
        self._services: dict[topics.Service, Any] = {}
        self._actions: dict[topics.Service, ActionClient] = {}

    def until(self, condition: Callable[[], object], what: str, timeout: float = ANSWER) -> None:
        """Wait for ``condition``. Raise `StoppedError` once the run is asked to end.

        ``timeout`` is in s: on the wall clock, or on the plant's while that is the slower.
        """
        waited, looked_at = 0.0, time.monotonic()
        while not self._node.closing:
            if condition():
                return
            self._check()
            before, looked_at = looked_at, time.monotonic()
            waited += (looked_at - before) * self._plant_clock.pace
            if waited > timeout:
                raise RigError(f"waited {timeout:.0f} s in vain for {what}")
            self._node.spin_once()
        raise StoppedError("stopped on request")

    def pause(self, seconds: float) -> None:
        """Let this much time pass."""
        end = time.monotonic() + seconds
        self.until(lambda: time.monotonic() >= end, "time to pass", seconds + ANSWER)

    def linger(self, condition: Callable[[], object], seconds: float) -> None:
        """Wait a while for ``condition``, even though the run is ending or has failed."""
        deadline = time.monotonic() + seconds
        while not condition() and time.monotonic() < deadline:
            self._node.spin_once()

    def client(self, service: topics.Service) -> Any:
        """Return the client of ``service``. Ask early: discovery takes a while."""
        if service not in self._services:
            self._services[service] = self._node.create_client(service.type, service.name)
        return self._services[service]

    def action_client(self, action: topics.Service) -> ActionClient:
        """Return the client of ``action``, likewise."""
        if action not in self._actions:
            self._actions[action] = ActionClient(self._node, action.type, action.name)
        return self._actions[action]

    def call(self, service: topics.Service, **fields: Any) -> Any:
        """Return the answer of ``service``."""
        client = self.client(service)
        self.until(client.service_is_ready, service.name, START_UP)
        answer = client.call_async(service.type.Request(**fields))
        self.until(answer.done, service.name)
        return answer.result()

    def insist(self, service: topics.Service, timeout: float = ANSWER, **fields: Any) -> Any:
        """Call ``service`` until it agrees: at first, the nodes have yet to hear each other."""
        answer = self.call(service, **fields)
        deadline = time.monotonic() + timeout
        while not answer.success:
            if time.monotonic() > deadline:
                raise RigError(f"{service.name} refused: {answer.message}")
            self.pause(0.05)
            answer = self.call(service, **fields)
        return answer

    def attempt(self, action: topics.Service, **fields: Any) -> Any:
        """Return the result of ``action``, whatever it is. A broken-off wait cancels it."""
        client = self.action_client(action)
        self.until(client.server_is_ready, action.name, START_UP)
        accepted = client.send_goal_async(action.type.Goal(**fields))
        try:
            self.until(accepted.done, action.name)
            result = accepted.result().get_result_async()
            self.until(result.done, action.name, _LONGEST_ACTION)
        except (RigError, StoppedError):
            self.linger(accepted.done, 0.5)
            if accepted.done():
                self.linger(accepted.result().cancel_goal_async().done, 0.5)
            raise
        return result.result().result

    def do(self, action: topics.Service, **fields: Any) -> Any:
        """Return the result of ``action``, or raise `RigError` with the reason why it failed."""
        return self._judge(action, self.attempt(action, **fields))

    def do_first(self, action: topics.Service) -> Any:
        """Do a run's first action, for which the gantry may have yet to hear the armed motor."""
        deadline = time.monotonic() + ANSWER
        while (result := self.attempt(action)).outcome.code in _UNHEARD:
            if time.monotonic() > deadline:
                break
            self.pause(0.1)
        return self._judge(action, result)

    def _judge(self, action: topics.Service, result: Any) -> Any:
        if result.outcome.code == msg.Outcome.DONE:
            return result
        if self._node.closing:
            raise StoppedError("stopped on request")
        raise RigError(f"{action.name} failed: {result.outcome.text}")
