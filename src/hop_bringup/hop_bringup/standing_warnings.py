"""The estimator's warnings that still stand, over the hops of one run or of several."""

from collections.abc import Iterable

from hop_model.records import GroundEstimate

NO_ESTIMATE = "no estimate arrived"
"""The `reason` of what stands in for an estimate that was lost."""


class StandingWarnings:
    """A warning's subject is its text up to the first colon; its figures may change."""

    def __init__(self) -> None:
        self._texts: dict[str, str] = {}
        self._of_this_run: set[str] = set()
        self._ever: set[str] = set()

    @property
    def texts(self) -> list[str]:
        """The latest text of each warning that has not been withdrawn."""
        return list(self._texts.values())

    def take(self, estimate: GroundEstimate) -> list[str]:
        """Take the run's next estimate. Return its warnings whose subjects are new."""
        if estimate.reason == NO_ESTIMATE:
            return []
        lines = filter(None, map(str.strip, estimate.warning.splitlines()))
        texts = {line.partition(":")[0]: line for line in lines}
        for withdrawn in self._of_this_run - texts.keys():
            del self._texts[withdrawn]
        new = [text for subject, text in texts.items() if subject not in self._ever]
        self._texts |= texts
        self._of_this_run = set(texts)
        self._ever |= self._of_this_run
        return new

    def begin_run(self) -> None:
        """Go on with a new estimator, whose silence withdraws nothing that an earlier one found."""
        self._of_this_run = set()


def standing_warnings(runs: Iterable[Iterable[GroundEstimate]]) -> list[str]:
    """Return the warnings that stand after these runs, given each one's estimates in order."""
    warnings = StandingWarnings()
    for estimates in runs:
        warnings.begin_run()
        for estimate in estimates:
            warnings.take(estimate)
    return warnings.texts
