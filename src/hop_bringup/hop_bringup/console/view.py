"""What the console knows of a run. It takes messages from ROS or from a bag, and stays small."""

import math
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

from hop_model.records import HopFlag
from hop_model.rig import Rig

KEPT_HOPS = 100
_KEPT_READINGS = 300  # 6 s at 50 Hz
_KEPT_CRATERS = 500
_RUN_STATES = ("Waiting", "Running", "Done", "Stopped", "Failed")
_STILL = 0.002  # m
_STILL_FOR = 10  # readings; longer than the foot stands in a hop, and less than a run ends with
_ERROR = 2


class Pose(NamedTuple):
    """The heights of the body and the foot, in m, at a time in s."""

    time: float
    body: float
    foot: float


def stamp(message: Any) -> float:
    """Return when a message was sent, in s."""
    return float(message.header.stamp.sec + 1e-9 * message.header.stamp.nanosec)


class View:
    """``takers`` has, by the name of each topic that is shown, what to call with its messages."""

    def __init__(self, rig: Rig, plant: str) -> None:
        self.rig = rig
        self.plant = plant
        self.state = _RUN_STATES[0]
        self.text = ""
        self.poses: deque[Pose] = deque(maxlen=_KEPT_READINGS)
        self.forces: deque[tuple[float, float]] = deque(maxlen=_KEPT_READINGS)
        self.hops: deque[Any] = deque(maxlen=KEPT_HOPS)
        self.estimates: deque[Any] = deque(maxlen=KEPT_HOPS)
        self.plan: Any = None
        self.bed_map: Any = None
        self.place = (0.0, 0.0)
        self.gripping = False
        self.craters: dict[tuple[float, float], float] = {}
        """The depth in m at each place."""
        self.drops_planned = 0
        self._drops_before = self._drops_kept = 0
        self._findings: dict[str, tuple[int, str]] = {}  # by subject
        self.takers: dict[str, Callable[[Any], None]] = {
            "joint_states": self._on_joints,
            "wrench": self._on_wrench,
            "hops": self._on_hop,
            "ground_estimate": self._on_estimate,
            "plan": lambda plan: setattr(self, "plan", plan),
            "bed_map": lambda bed_map: setattr(self, "bed_map", bed_map),
            "controller/status": lambda status: self._note("controller", _ERROR, status.problem),
            "experiment/status": self._on_experiment,
            "gantry/status": self._on_gantry,
            "diagnostics": self._on_diagnostics,
            "campaign/info": self._on_campaign,
            "campaign/drops": self._on_drop,
        }

    @property
    def drops_done(self) -> int:
        """The count of the campaign's drops that are done, in all runs."""
        return self._drops_before + self._drops_kept

    @property
    def faults(self) -> list[str]:
        """A sentence for each thing that is wrong, once, however many nodes report it."""
        faults = {self.text: self.text} if self.state == "Failed" else {}
        for subject, (level, text) in self._findings.items():
            if level >= _ERROR:
                faults.setdefault(text, f"{subject}: {text}")
        return [*faults.values()]

    @property
    def warnings(self) -> list[str]:
        """A sentence for each thing that deserves a look."""
        texts = [
            f"{name}: {text}" for name, (level, text) in self._findings.items() if level < _ERROR
        ]
        texts += self.estimates[-1].warning.splitlines() if self.estimates else []
        texts += [self.plan.reason] if self.plan else []
        return [text for text in texts if text]

    @property
    def posture(self) -> str:
        """What the robot is doing, going by its foot."""
        feet = [pose.foot for pose in self.poses][-_STILL_FOR:]
        if len(feet) < _STILL_FOR:
            return "not seen yet"
        if max(feet) - min(feet) > _STILL:
            return "moving"
        return "held" if self.gripping else "landed" if feet[-1] <= _STILL else "at rest"

    def _note(self, subject: str, level: int, text: str) -> None:
        if level and text:
            self._findings[subject] = level, text
        else:
            self._findings.pop(subject, None)

    def _on_joints(self, joints: Any) -> None:
        if len(joints.position) == 2 and all(map(math.isfinite, joints.position)):
            body, leg = map(float, joints.position)
            self.poses.append(Pose(stamp(joints), body, body - leg))

    def _on_wrench(self, wrench: Any) -> None:
        self.forces.append((stamp(wrench), wrench.wrench.force.z))

    def _on_hop(self, hop: Any) -> None:
        self.hops.append(hop)
        # In lockstep, the blower can start and end between two messages of the gantry.
        levelled = self.place in self.craters and not hop.flags & HopFlag.DISTURBED_GROUND
        if levelled or not self.rig.bed.keeps_craters:
            self.craters.clear()
        if math.isfinite(hop.depth):
            self.craters[self.place] = hop.depth
        if len(self.craters) > _KEPT_CRATERS:
            del self.craters[next(iter(self.craters))]

    def _on_estimate(self, estimate: Any) -> None:
        if math.isfinite(estimate.stiffness):
            self.estimates.append(estimate)

    def _on_experiment(self, status: Any) -> None:
        self.state = _RUN_STATES[min(status.state, len(_RUN_STATES) - 1)]
        self.text = status.text

    def _on_gantry(self, status: Any) -> None:
        if math.isfinite(status.x + status.y):
            self.place = round(status.x, 3), round(status.y, 3)
        if status.blowing:
            self.craters.clear()
        self.gripping = status.gripping
        self._note("gantry", _ERROR, status.problem)

    def _on_diagnostics(self, report: Any) -> None:
        for status in report.status:
            level = ord(status.level) if isinstance(status.level, bytes) else int(status.level)
            self._note(status.name.lstrip("/"), level, status.message)

    def _on_campaign(self, info: Any) -> None:
        self.drops_planned, self._drops_before = info.drops, info.done_before

    def _on_drop(self, drop: Any) -> None:
        self._drops_kept += bool(drop.kept)
