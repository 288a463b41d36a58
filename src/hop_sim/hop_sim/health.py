"""The simulator's findings for /diagnostics, under the names that the driver uses."""

from collections.abc import Sequence

from hop_model.board import Fault, Sample

_LATE = 0.018  # s; a command older than this spoils a switch


class Health:
    """Gathers what has happened since the last report."""

    def __init__(self) -> None:
        self._newest: Sample | None = None
        self._samples = self._saturated = 0
        self._worst_lag = 0.0

    def add(self, batch: Sequence[Sample], lag: float) -> None:
        """Take a batch that left ``lag`` seconds after it was due."""
        self._newest = batch[-1]
        self._samples += len(batch)
        self._saturated += sum(sample.saturated for sample in batch)
        self._worst_lag = max(self._worst_lag, lag)

    def report(self) -> list[tuple[str, int, str, dict[str, object]]]:
        """Return a name, a level, a sentence and values for each finding, and start afresh."""
        fault = Fault(self._newest.fault) if self._newest else Fault.NONE
        heat = self._newest.heat if self._newest else 0.0
        samples, saturated, lag = self._samples, self._saturated, self._worst_lag
        self._samples, self._saturated, self._worst_lag = 0, 0, 0.0
        timing = (1, f"the simulator stalled for {lag * 1e3:.0f} ms") if lag > _LATE else None
        force = (1, "the motor reached its force limit") if saturated else None
        return [
            ("link", 0, "simulated", {"samples": samples}),
            ("loop timing", *(timing or (0, "on time")), {"worst lag (s)": round(lag, 4)}),
            (
                "saturation",
                *(force or (0, "within the force limit")),
                {"saturated samples": saturated, "heat": round(heat, 3)},
            ),
            ("faults", 2 if fault else 0, fault.text, {"fault": int(fault)}),
        ]
