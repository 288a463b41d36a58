"""Decides which hops count, and turns the belief after each into an estimate."""

from collections import deque
from dataclasses import replace
from math import inf, isfinite, nan, sqrt
from statistics import fmean

from hop_analysis.estimator.bed_map import BedSurvey, Position, Spot
from hop_analysis.estimator.belief import BED, SPOT, Belief
from hop_analysis.estimator.cross_check import CrossCheck
from hop_analysis.estimator.evidence import Evidence, weigh
from hop_analysis.estimator.grid import Interval
from hop_analysis.estimator.rig_warnings import rig_warnings
from hop_model.errors import HopError
from hop_model.records import GroundEstimate, HopFlag, HopSummary, describe_flags
from hop_model.rig import Rig
from hop_model.tracking.calibration import is_calibrated

_USUAL_GROUND = 4.0  # over the rig's leg stiffness, as in the paper's experiment
_FAR_OFF = 0.05  # of the injected energy; a lone hop that misses all grounds by more is a bad one
_RIPPLES_KEPT = 8  # hops
_UNEXPLAINED = "no ground explains its next energy"
_NEAREST = "no stiffness explains the hop's next energy: the estimate is the one that comes nearest"


class GroundEstimator:
    """Weighs candidate grounds by how well each predicts the next energy of every hop.

    Force over depth is no part of the fit. It is held against the estimate, and a jump in it makes
    the filter readier to believe a change.
    """

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        controls = rig.controls
        usual = _USUAL_GROUND * controls.leg_stiffness
        self._belief = Belief.around(usual, BED)
        self._survey = BedSurvey(Belief.around(usual, SPOT), rig.bed.spot_spacing / 2)
        self._rig_warnings: list[str] = []
        self._cross_check = CrossCheck()
        self._unexplained = False
        self._ripples: deque[float] = deque(maxlen=_RIPPLES_KEPT)
        energy = controls.injected_energy
        trial = HopSummary(0, 0.0, energy, energy, nan, energy, 1.0, controls.leg_stiffness)
        weigh(rig, trial, self._belief.elsewhere)  # compile now, and not during the first hop

    @property
    def bed_map(self) -> tuple[Spot, ...]:
        """The spots of the hops that came with a position. That of the newest used hop is last."""
        return self._survey.spots

    def update(self, hop: HopSummary, *, position: Position | None = None) -> GroundEstimate:
        """Take one hop, with the gantry's x and y in m if known; return the estimate after it."""
        plain = hop.peak_force / hop.depth_at_switch if hop.depth_at_switch else nan
        if hop.ripple >= 0 and not hop.flags:
            self._ripples.append(hop.ripple)
        # One hop meets too few ripples to show their size.
        hop = replace(hop, ripple=sqrt(fmean(one**2 for one in self._ripples or [0.0])))
        evidence = _objection(hop) or self._weigh(hop)
        used = isinstance(evidence, Evidence)
        if isinstance(evidence, Evidence):
            self._learn(evidence, position, plain)
            self._cross_check.add(self._belief.interval, plain, hop.ripple, self._belief.bed.hops)
        if is_calibrated(hop):
            self._rig_warnings = list(rig_warnings(self._rig, hop))
        belief, bed = self._belief, self._belief.bed
        doubt = _NEAREST if used and self._unexplained else self._cross_check.warning
        unknown = Interval(nan, nan, nan)
        ground, mean = (belief.interval, bed.interval) if bed.hops else (unknown, unknown)
        return GroundEstimate(
            hop=hop.hop,
            used=used,
            reason=evidence if isinstance(evidence, str) else "",
            hops_used=bed.hops,
            stiffness=ground.stiffness,
            stiffness_low=ground.low,
            stiffness_high=ground.high,
            force_over_depth=plain,
            changed=used and belief.change > 0.5,
            warning="\n".join(filter(None, [*self._rig_warnings, doubt])),
            bed_stiffness=mean.stiffness,
            bed_stiffness_low=mean.low,
            bed_stiffness_high=mean.high,
            bed_spread=belief.spread if bed.hops else nan,
            bed_trend=belief.trend if bed.hops else nan,
        )

    def _weigh(self, hop: HopSummary) -> Evidence | str:
        """Return the hop's evidence, or why it has none."""
        try:
            evidence = weigh(self._rig, hop, self._belief.elsewhere)
        except HopError:
            return "its energies or controls are beyond the model's range"
        if evidence is None:
            return _UNEXPLAINED
        lone, self._unexplained = not self._unexplained, evidence.miss > 0
        return _UNEXPLAINED if lone and evidence.miss > _FAR_OFF else evidence

    def _learn(self, evidence: Evidence, position: Position | None, plain: float) -> None:
        remembered = None
        if position is not None and isfinite(sum(position)):
            remembered = self._survey.remembered(position)
            self._survey.add(position, evidence)
        jumps = self._cross_check.jumps(plain, self._belief.spread, evidence.fold)
        self._belief = self._belief.after(evidence, remembered, signalled=jumps)


def _objection(hop: HopSummary) -> str:
    """Return why the hop cannot be held against the map; empty if it can."""
    measured = isfinite(hop.delivered_energy + hop.delivered_ratio)
    if hop.flags & ~HopFlag.SATURATED or (hop.flags and not measured):
        return describe_flags(hop.flags)
    values = (hop.touchdown_energy, hop.injected_energy, hop.force_ratio, hop.leg_stiffness)
    if not (all(0 < value < inf for value in values) and isfinite(hop.next_energy)):
        return "its energies or controls are missing"
    return ""
