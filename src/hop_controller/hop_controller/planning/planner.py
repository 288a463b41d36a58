"""Chooses a gait for the target height, and then the one hop that leads into it."""

from dataclasses import replace
from itertools import product
from math import nan

import numpy as np
from numpy.typing import NDArray

from hop_controller.planning import limits
from hop_controller.planning.doubts import count_doubts, hurried
from hop_controller.planning.outlook import Outlook
from hop_controller.planning.plan import Plan
from hop_controller.planning.reach import Reach, nearest
from hop_controller.planning.survey import Candidates, Survey, survey
from hop_controller.planning.trim import Trim
from hop_model.errors import RigError
from hop_model.records import GroundEstimate
from hop_model.rig import Rig, Style
from hop_model.tracking.calibration import Calibration

_Array = NDArray[np.float64]

_FORCE_RATIOS = (0.8, 0.9, 1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2.0, 2.3, 2.7)
# On hard ground the impact alone asks more than the motor has.
_HARD_RATIOS = (0.4, 0.47, 0.54, 0.6, 0.65, 0.7, 0.75, 0.85)
_LEGS = 2.5 * 1.2 ** np.arange(13)  # times the leg that just carries the body within its stroke
_SOFT_LEGS = 7  # of those, that load a crust least
_SPARE_HEIGHT = 1.4
_BOLDEST = 1.8  # force ratio, on ground that the map fits only roughly
_DEADBEAT = 0.03  # eigenvalues nearer to 0 than this are as good as 0
_THRIFT = 0.1  # the weight of efficiency beside the eigenvalue, in sport
_HABIT = 0.005  # of efficiency, or of the eigenvalue, that a change of gait must gain


class Planner:
    """Plans hop after hop on one rig. Making one loads the solver, or compiles it."""

    def __init__(self, rig: Rig) -> None:
        self._stated = Calibration(rig)
        self.trim = Trim()
        """Give it each planned hop."""
        legs = np.round(_LEGS * rig.robot.body_mass * rig.gravity / rig.motor.stroke)
        legs = np.unique(np.clip(legs, 1.0, rig.stiffest_spring))
        self._pairs = np.array(list(product(_FORCE_RATIOS, legs)))
        self._hard_pairs = np.array(
            list(product(_HARD_RATIOS + _FORCE_RATIOS[:5], legs[:_SOFT_LEGS]))
        )
        unknown = Outlook.of(GroundEstimate())
        survey(self._stated, unknown, self._pairs[:1], (0.05, 0.05), steady=True)

    def plan(
        self,
        target_height: float,
        style: Style,
        estimate: GroundEstimate,
        from_height: float | None = None,
        last: Plan | None = None,
        calibration: Calibration | None = None,
    ) -> Plan:
        """Return the plan of a hop that falls ``from_height``, or of a hop of the gait itself.

        Heights are in m. The gait of the ``last`` plan is kept unless another is clearly better.
        Without a ``calibration``, the rig is taken to be as stated.

        Raises:
            RigError: No controls are safe.
        """
        outlook = Outlook.of(estimate)
        if last is not None and (last.target_height, last.style) != (target_height, style.value):
            last = None
        calibration = calibration or self._stated
        gaits = self._gaits(calibration, outlook, target_height, last)
        safe = gaits.survey.safe
        efficiency = safe.energy / (safe.energy + safe.injected_energy)
        eigenvalue = safe.eigenvalues(outlook.likely)
        cost = -efficiency
        if style is Style.SPORT:
            cost = np.maximum(abs(eigenvalue), _DEADBEAT) + _THRIFT * cost
        kept = (safe.pairs == ((last.force_ratio, last.leg_stiffness) if last else nan)).all(axis=1)
        if last and kept.any() and outlook.settled_near(last.stiffness):
            gait = int(kept.argmax())
        else:
            gait = _best(safe, outlook, cost - _HABIT * kept)
        if estimate.changed or not outlook.noisy or abs(estimate.bed_trend) > 0:
            self.trim.forget()
        excess = self.trim.excess(calibration, outlook, safe.pairs[gait].tolist(), gaits.height)
        start = gaits.height if from_height is None else from_height
        lead_in = self._lead_in(
            calibration, outlook, start, gaits.height - excess, safe.pairs[gait]
        )
        hops = lead_in.survey.safe
        hop = _best(hops, outlook, hops.injected_energy)
        return Plan(
            hop=estimate.hop + 1,
            style=style.value,
            target_height=target_height,
            height=gaits.height,
            reason=gaits.limit.text,
            stiffness=outlook.likely if outlook.known else nan,
            injected_energy=float(hops.injected_energy[hop]),
            force_ratio=float(hops.pairs[hop, 0]),
            leg_stiffness=float(hops.pairs[hop, 1]),
            next_height=lead_in.height + excess,
            steady_energy=float(safe.injected_energy[gait]),
            eigenvalue=float(eigenvalue[gait]),
            efficiency=float(efficiency[gait]),
            peak_force=float(hops.on(outlook.likely).peak_force[hop, 0]),
        )

    def by_ground(
        self, plan: Plan, from_height: float, calibration: Calibration
    ) -> dict[float, Plan]:
        """Return variants of a first hop's ``plan``, for the ground that its stance may show.

        Each is for ground from its key upward, in N/m, and has the same leg until the switch. It
        pushes as gently as is safe, since what lies deeper is unknown, and has height to spare.
        """
        ratios = sorted(_HARD_RATIOS + _FORCE_RATIOS[:-3])
        pairs = np.array([(ratio, plan.leg_stiffness) for ratio in ratios])
        variants = {}
        for outlook in Outlook.first_grounds():
            for height in (_SPARE_HEIGHT * plan.height, plan.height):
                if hops := survey(
                    calibration, outlook, pairs, (from_height, height), steady=False
                ).safe:
                    break
            else:
                continue
            variants[outlook.likely] = replace(
                plan,
                injected_energy=float(hops.injected_energy[0]),
                force_ratio=float(hops.pairs[0, 0]),
                next_height=height,
                peak_force=float(hops.on(outlook.likely).peak_force[0, 0]),
            )
        return variants

    def _pairs_for(self, outlook: Outlook) -> _Array:
        if outlook.hard:
            return self._hard_pairs
        return self._pairs[self._pairs[:, 0] <= _BOLDEST] if outlook.noisy else self._pairs

    def _gaits(
        self, calibration: Calibration, outlook: Outlook, target: float, last: Plan | None
    ) -> Reach:
        def survey_at(height: float, pairs: _Array) -> Survey:
            return survey(calibration, outlook, pairs, (height, height), steady=True)

        before = last.height if last and outlook.low <= last.stiffness <= outlook.high else None
        gaits = nearest(target, survey_at, self._pairs_for(outlook), before)
        if not gaits.survey.safe:
            raise RigError(f"no gait is safe {_why(outlook, gaits)}")
        return gaits

    def _lead_in(
        self, calibration: Calibration, outlook: Outlook, start: float, height: float, pair: _Array
    ) -> Reach:
        """Change only the gait's injected energy if that will do, and else all three controls."""

        def survey_at(end: float, pairs: _Array) -> Survey:
            return survey(calibration, outlook, pairs, (start, end), steady=False)

        own = survey_at(height, pair[None])
        if own.safe and (start == height or not hurried(own.safe, outlook).any()):
            return Reach(height, own, limits.Limit.NONE)
        hops = nearest(height, survey_at, self._pairs_for(outlook))
        if not hops.survey.safe:
            raise RigError(f"no hop from {100 * start:.3g} cm is safe {_why(outlook, hops)}")
        return hops


def _best(candidates: Candidates, outlook: Outlook, cost: _Array) -> int:
    """Return the index of the cheapest among those with the fewest doubts."""
    if len(candidates) == 1:
        return 0
    return int(np.lexsort((cost, count_doubts(candidates, outlook)))[0])


def _why(outlook: Outlook, refused: Reach) -> str:
    ground = f"ground of {outlook.likely:.0f} N/m" if outlook.known else "unknown ground"
    return f"on {ground}: with most controls, {refused.limit.text}"
