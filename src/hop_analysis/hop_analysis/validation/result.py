"""The validation itself: the fit, the gaits, the checks and the verdict."""

from dataclasses import dataclass, replace
from math import inf, nan

import numpy as np

from hop_analysis.estimator.grid import Floats
from hop_analysis.validation.checks import Check, Status, run_checks
from hop_analysis.validation.evidence import Evidence, Pair
from hop_analysis.validation.gaits import MeasuredGait, measure_gaits, within_the_map
from hop_analysis.validation.regression import Estimate
from hop_analysis.validation.stiffness_fit import Hops, fit_stiffness
from hop_analysis.validation.suspects import Suspect, find_suspects


@dataclass(frozen=True, eq=False)
class Validation:
    """How well the map gives the evidence's pairs. Energies are in J, the stiffness in N/m."""

    evidence: Evidence
    stiffness: Estimate
    predicted: Floats
    """The next energy of each pair on the fitted ground."""
    rms_error: float
    error_share: float
    """The rms error over the mean injected energy."""
    gaits: tuple[MeasuredGait, ...]
    checks: dict[str, Check]
    suspects: tuple[Suspect, ...]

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
        if self.status is Status.FAILED:
            return "Something is wrong, so do not trust the fitted stiffness."
        if self.status is Status.UNTESTED:
            return "Too few hops could be fitted to test the map."
        if self.checks["friction"].status is Status.UNTESTED:
            return "The map fits the pairs. Without samples, the stated rig could not be checked."
        if any(check.status is Status.UNTESTED for check in self.checks.values()):
            return "The map holds, but not every check could be made."
        return "The map holds, and the rig is as stated."

    @property
    def stiffness_text(self) -> str:
        """The fitted stiffness and its interval, for people."""
        fit = self.stiffness
        if not fit.count:
            return "unknown"
        if fit.high == inf:
            return f"at least {fit.low:.0f} N/m (the map hardly tells stiffer grounds apart)"
        return f"{fit.value:.0f} N/m (95%: {fit.low:.0f} to {fit.high:.0f})"


def validate(evidence: Evidence) -> Validation:
    """Fit the ground to the pairs that have no reason to be left out, and check the outcome."""
    rig, unusable = evidence.rig, "an energy or a control is missing or out of range"
    pairs = tuple(
        pair if pair.reason or within_the_map(pair) else replace(pair, reason=unusable)
        for pair in evidence.pairs
    )
    evidence = replace(evidence, pairs=pairs)
    fitted = [pair.hop for pair in pairs if not pair.reason]
    stiffness = fit_stiffness(rig, fitted)
    predicted = np.full(len(pairs), nan)
    rms_error = share = nan
    if fitted:
        usable = [index for index, pair in enumerate(pairs) if within_the_map(pair)]
        predicted[usable] = Hops.of([pairs[i].hop for i in usable]).predicted(rig, stiffness.value)
        hops = Hops.of(fitted)
        rms_error = float(hops.rms_errors(rig, np.log([stiffness.value]))[0])
        share = rms_error / float(hops.injected_energy.mean())
    checks = run_checks(evidence, fitted, stiffness, share)
    gaits, suspects = measure_gaits(rig, pairs, stiffness.value), find_suspects(rig, checks, fitted)
    return Validation(evidence, stiffness, predicted, rms_error, share, gaits, checks, suspects)
