"""The validation itself: the fit, the gaits, the checks and the verdict."""

from dataclasses import dataclass, replace
from math import inf, nan

import numpy as np

from hop_analysis.estimator.grid import Floats
from hop_analysis.validation.checks import (
    SLIGHT_DELAY,
    Check,
    Status,
    check_force_over_depth,
    check_map,
    check_rig,
)
from hop_analysis.validation.evidence import Evidence, Pair
from hop_analysis.validation.force_over_depth import ForceOverDepth
from hop_analysis.validation.gaits import MeasuredGait, measure_gaits, within_the_map
from hop_analysis.validation.hops import Hops, predictions, without_rebound
from hop_analysis.validation.regression import Estimate
from hop_analysis.validation.stiffness_fit import BedFit, fit_bed
from hop_analysis.validation.suspects import Suspect, describe_delay, find_suspects

_SLIGHT_RIPPLE = 0.01  # of the force
_SLIGHT_REBOUND = 0.015  # of the depth
_OF_THE_GROUND = ("map", "force_over_depth")


@dataclass(frozen=True, eq=False)
class Validation:
    """How well the map gives the evidence's pairs. Energies are in J, the stiffness in N/m."""

    evidence: Evidence
    bed: BedFit
    force_over_depth: ForceOverDepth
    predicted: Floats
    """The next energy of each pair on the fitted ground."""
    rms_error: float
    error_share: float
    """The rms error over the mean injected energy."""
    gaits: tuple[MeasuredGait, ...]
    checks: dict[str, Check]
    suspects: tuple[Suspect, ...]

    @property
    def stiffness(self) -> Estimate:
        """The bed's geometric mean."""
        return self.bed.stiffness

    @property
    def fitted(self) -> list[Pair]:
        """The pairs in the fit."""
        return [pair for pair in self.evidence.pairs if not pair.reason]

    @property
    def excluded(self) -> list[Pair]:
        """The pairs that were left out."""
        return [pair for pair in self.evidence.pairs if pair.reason]

    @property
    def status(self) -> Status:
        """Failed if any check did, and otherwise that of the map's check."""
        failed = any(check.status is Status.FAILED for check in self.checks.values())
        return Status.FAILED if failed else self.checks["map"].status

    @property
    def verdict(self) -> str:
        """The status in a sentence."""
        statuses = {name: check.status for name, check in self.checks.items()}
        if Status.FAILED in map(statuses.get, _OF_THE_GROUND):
            return "Something is wrong, so do not trust the fitted stiffness."
        if self.status is Status.FAILED:
            return "Something is wrong with the rig or its file."
        if self.status is Status.UNTESTED:
            return "Too few hops could be fitted to test the map."
        if not self.evidence.dynamics:
            return "The map fits the pairs. Without samples, the stated rig could not be checked."
        holds = "The map holds" + self._kind_of_bed()
        if Status.UNTESTED in statuses.values():
            return f"{holds}, but not every check could be made."
        return f"{holds}, and the rig is as stated."

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was missing or assumed, and what the fit had to allow for."""
        delay = self.checks["force_delay"]
        if delay.status is Status.PASSED and delay.measured.low > 1e3 * SLIGHT_DELAY:
            late = f"{describe_delay(delay.measured.value)} The fit allows for that."
            return (*self.evidence.notes, late)
        return self.evidence.notes

    @property
    def stiffness_text(self) -> str:
        """The fitted stiffness and its interval, for people."""
        fit = self.stiffness
        if not fit.count:
            return "unknown"
        if fit.high == inf:
            return f"at least {fit.low:.0f} N/m (the map hardly tells stiffer grounds apart)"
        text = f"{fit.value:.0f} N/m (95%: {fit.low:.0f} to {fit.high:.0f})"
        if self.bed.scatters:
            text += f", the geometric mean of hops that spread by {self.bed.spread:.0%}"
        return text

    def _kind_of_bed(self) -> str:
        traits = []
        if self.bed.scatters:
            traits.append(f"that scatters by {self.bed.spread:.0%} from spot to spot")
        if self.evidence.rebound > _SLIGHT_REBOUND:
            traits.append(f"that springs back by {self.evidence.rebound:.0%} of its depth")
        if self.force_over_depth.ripple > _SLIGHT_RIPPLE:
            traits.append(f"whose force strays {self.force_over_depth.ripple:.0%} from a line")
        listed = " and ".join(filter(None, [", ".join(traits[:-1]), *traits[-1:]]))
        return f" on a bed {listed}" if traits else ""


def validate(evidence: Evidence) -> Validation:
    """Fit the ground to the pairs that have no reason to be left out, and check the outcome."""
    rig, unusable = evidence.rig, "an energy or a control is missing or out of range"
    pairs = tuple(
        pair if pair.reason or within_the_map(pair) else replace(pair, reason=unusable)
        for pair in evidence.pairs
    )
    evidence = replace(evidence, pairs=pairs)
    usable = [index for index, pair in enumerate(pairs) if within_the_map(pair)]
    mapped = dict(zip(usable, predictions(rig, [pairs[i].hop for i in usable]), strict=True))
    fitted = [without_rebound(mapped[i]) for i in usable if not pairs[i].reason]
    bed, hops = fit_bed(fitted), Hops.of(fitted)
    plain = ForceOverDepth.of([one.hop for one in fitted])
    stiffness, predicted = bed.stiffness.value, np.full(len(pairs), nan)
    rms_error = share = nan
    if fitted:
        predicted[usable] = Hops.of(list(mapped.values())).predicted(stiffness)
        rms_error = float(hops.rms_errors(np.log([stiffness]))[0])
        share = rms_error / float(hops.injected_energy.mean())
    checks = {
        "map": check_map(hops, bed, plain),
        **check_rig(evidence),
        "force_over_depth": check_force_over_depth(bed, plain),
    }
    gaits, suspects = measure_gaits(pairs, mapped, stiffness), find_suspects(rig, checks, plain)
    return Validation(evidence, bed, plain, predicted, rms_error, share, gaits, checks, suspects)
