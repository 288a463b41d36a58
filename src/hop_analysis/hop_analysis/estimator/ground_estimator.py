"""Decides which hops count, and turns the belief after each into an estimate."""

from math import inf, isfinite, nan

from hop_analysis.estimator.bed_map import BedSurvey, Position, Spot
from hop_analysis.estimator.belief import Belief, Interval
from hop_analysis.estimator.cross_check import CrossCheck
from hop_analysis.estimator.evidence import Evidence, weigh
from hop_model.errors import HopError
from hop_model.records import GroundEstimate, HopFlag, HopSummary, describe_flags
from hop_model.rig import Rig

_USUAL_GROUND = 4.0  # over the rig's leg stiffness, as in the paper's experiment
_FAR_OFF = 0.05  # of the injected energy; a lone hop that misses all grounds by more is a bad one
_UNEXPLAINED = "no ground explains its next energy"
_NEAREST = "no stiffness explains the hop's next energy: the estimate is the one that comes nearest"


class GroundEstimator:
    """Weighs candidate grounds by how well each predicts the next energy of every hop.

    Force and depth play no part in the estimate. Their ratio is only held against it.
    """

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        controls = rig.controls
        self._belief = Belief.around(_USUAL_GROUND * controls.leg_stiffness)
        self._survey = BedSurvey(self._belief, rig.bed.spot_spacing / 2)
        self._cross_check = CrossCheck()
        self._unexplained = False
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
        evidence = _objection(hop) or self._weigh(hop)
        used = isinstance(evidence, Evidence)
        if isinstance(evidence, Evidence):
            self._learn(evidence, position)
            self._cross_check.add(self._belief.ground.interval, plain)
        ground = self._belief.ground
        interval = ground.interval if ground.hops else Interval(nan, nan, nan)
        return GroundEstimate(
            hop=hop.hop,
            used=used,
            reason=evidence if isinstance(evidence, str) else "",
            hops_used=ground.hops,
            stiffness=interval.stiffness,
            stiffness_low=interval.low,
            stiffness_high=interval.high,
            force_over_depth=plain,
            changed=used and self._belief.change > 0.5,
            warning=_NEAREST if used and self._unexplained else self._cross_check.warning,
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

    def _learn(self, evidence: Evidence, position: Position | None) -> None:
        remembered = None
        if position is not None and isfinite(sum(position)):
            remembered = self._survey.remembered(position)
            self._survey.add(position, evidence)
        self._belief = self._belief.after(evidence, remembered)


def _objection(hop: HopSummary) -> str:
    """Return why the hop cannot be held against the map; empty if it can."""
    measured = isfinite(hop.delivered_energy + hop.delivered_ratio)
    if hop.flags & ~HopFlag.SATURATED or (hop.flags and not measured):
        return describe_flags(hop.flags)
    values = (hop.touchdown_energy, hop.injected_energy, hop.force_ratio, hop.leg_stiffness)
    if not (all(0 < value < inf for value in values) and isfinite(hop.next_energy)):
        return "its energies or controls are missing"
    return ""
