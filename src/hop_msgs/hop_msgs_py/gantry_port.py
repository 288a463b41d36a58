"""The gantry's actions and status. The simulator and the driver both use it, so they agree."""

import time
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol

from rclpy.action import ActionServer, CancelResponse

from hop_msgs import msg
from hop_msgs_py import topics
from hop_msgs_py.convert import to_message
from hop_msgs_py.diagnostics import Finding
from hop_msgs_py.node import HopNode

ACTIONS = (
    topics.HOME,
    topics.MOVE,
    topics.FETCH,
    topics.FIND_SURFACE,
    topics.INTRUDE,
    topics.LIFT,
    topics.RELEASE,
    topics.FLUIDIZE,
)
_BUSY_PERIOD = 0.1  # s, between two statuses
_IDLE_PERIOD = 1.0  # s
# Every change of a goal's state lists all goals that are kept, and a campaign has thousands.
_RESULTS_KEPT = 10  # s


class Conductor(Protocol):
    """What the port needs of `hop_model.gantry.conductor.Conductor`."""

    @property
    def status(self) -> Any:
        """A dataclass with the fields of `GantryStatus`."""

    def start(self, name: str, **goal: float) -> Any:
        """Return a job with the fields of the action's result. Its outcome is None for now."""

    def cancel(self, job: Any) -> None:
        """Halt, if ``job`` is under way."""

    def poll(self) -> None:
        """Do what is due."""


@dataclass
class _Goal:
    action: Any
    handle: Any
    job: Any


class GantryPort:
    """Serves the actions. Every goal is accepted, so that a refusal can give its reason."""

    def __init__(self, node: HopNode, conductor: Conductor) -> None:
        self._node = node
        self._conductor = conductor
        self._goals: list[_Goal] = []
        self._unanswered = 0
        self._statuses = node.advertise(topics.GANTRY_STATUS)
        self._flags_sent: tuple[object, ...] = ()
        self._sent_at = 0.0
        self._servers = [
            ActionServer(
                node,
                action.type,
                action.name,
                self._answer,
                handle_accepted_callback=partial(self._on_goal, action),
                cancel_callback=lambda _: CancelResponse.ACCEPT,
                result_timeout=_RESULTS_KEPT,
            )
            for action in ACTIONS
        ]

    @property
    def busy(self) -> bool:
        """Whether a goal still awaits its result. A closing node should spin until none does."""
        return self._unanswered > 0

    def finding(self) -> Finding:
        """Return the gantry's health, for `Diagnostics`."""
        status = self._conductor.status
        if status.problem:
            return "gantry", 2, status.problem, vars(status)
        level, text = (0, "ready") if status.homed else (1, "not homed")
        return "gantry", level, text, vars(status)

    def poll(self) -> None:
        """Pass on cancellations, end the goals that are over, and publish the status."""
        for goal in self._goals:
            if self._node.closing or goal.handle.is_cancel_requested:
                self._conductor.cancel(goal.job)
        self._conductor.poll()
        over = [goal for goal in self._goals if goal.job.outcome or self._node.closing]
        self._publish(at_once=bool(over))
        for goal in over:
            self._goals.remove(goal)
            # A goal is executed only when it is over, so that no callback ever waits.
            goal.handle.execute(partial(self._answer, goal=goal))

    def _on_goal(self, action: topics.Service, handle: Any) -> None:
        request = handle.request
        fields = {name: getattr(request, name) for name in request.get_fields_and_field_types()}
        name = action.name.rpartition("/")[2]
        job = _Unstarted() if self._node.closing else self._conductor.start(name, **fields)
        self._goals.append(_Goal(action.type, handle, job))
        self._unanswered += 1

    def _answer(self, handle: Any, goal: _Goal) -> Any:
        self._unanswered -= 1
        result = goal.action.Result()
        if goal.job.outcome is None:
            result.outcome = msg.Outcome(code=msg.Outcome.CANCELLED, text="the node is closing")
        else:
            result.outcome = to_message(msg.Outcome, goal.job.outcome)
            for name in result.get_fields_and_field_types().keys() - {"outcome"}:
                setattr(result, name, getattr(goal.job, name))
        if result.outcome.code == msg.Outcome.DONE:
            handle.succeed()
        elif handle.is_cancel_requested:
            handle.canceled()
        else:
            handle.abort()
        return result

    def _publish(self, *, at_once: bool) -> None:
        status, now = self._conductor.status, time.monotonic()
        flags = (status.homed, status.moving, status.gripping, status.blowing, status.problem)
        due = now - self._sent_at > (_BUSY_PERIOD if self._goals else _IDLE_PERIOD)
        if not (at_once or due or flags != self._flags_sent):
            return
        self._flags_sent, self._sent_at = flags, now
        message = to_message(msg.GantryStatus, status)
        self._node.send(self._statuses, message)
        for goal in self._goals:
            goal.handle.publish_feedback(goal.action.Feedback(status=message))


class _Unstarted:
    """The job of a goal that came while the node was closing."""

    outcome = None
