"""The estimator as a ROS node."""

from dataclasses import fields
from math import isfinite, nan
from typing import Any

from hop_analysis.estimator import GroundEstimator, Spot
from hop_model.errors import HopError
from hop_model.records import GroundEstimate, HopSummary
from hop_model.rig_file import parse_rig
from hop_msgs import msg
from hop_msgs_py import topics
from hop_msgs_py.convert import from_message, to_message
from hop_msgs_py.node import IDLE_POLL, HopNode, run_node

_TIME_TO_END = 3.5  # s after a signal
_PARTING = 0.3  # s


class EstimatorNode(HopNode):
    """Publishes an estimate and the bed's map when it is ready, and again after a hop."""

    def __init__(self) -> None:
        super().__init__("estimator")
        rig = parse_rig(self.setting("rig", "", "The rig file's text")).without_simulation()
        self._estimator = GroundEstimator(rig)
        self._estimates = self.advertise(topics.GROUND_ESTIMATE)
        self._maps = self.advertise(topics.BED_MAP)
        self._position = (nan, nan)
        self._warning = ""
        self._controller = msg.ControllerStatus()
        self._newest_hop = 0
        self._announced = False
        self.listen(topics.GANTRY_STATUS, self._on_gantry)
        self.listen(topics.HOPS, self._on_hop)
        self.listen(topics.CONTROLLER_STATUS, self._on_status)

    def poll(self) -> float | None:
        """When closing, wait for the hop that is still under way."""
        if not self.closing:
            return IDLE_POLL
        done = (
            self._controller.state == msg.ControllerStatus.IDLE
            and self._newest_hop >= self._controller.hops
        )
        gone = not self.count_publishers(topics.HOPS.name)
        return None if done or gone or self.closing_for > _TIME_TO_END else IDLE_POLL

    def close(self) -> None:
        """Let the last estimate reach its readers."""
        self.flush(self._estimates, _PARTING)
        self.flush(self._maps, _PARTING)

    def _on_status(self, status: Any) -> None:
        # Two nodes can take seconds to find each other, so only this shows that hops will arrive.
        if not (self._announced or self._newest_hop):
            self._publish(GroundEstimate(), mapped=True)
        self._controller, self._announced = status, True

    def _on_gantry(self, status: Any) -> None:
        self._position = (status.x, status.y)

    def _on_hop(self, message: Any) -> None:
        hop = from_message(HopSummary, message)
        estimate = self._estimator.update(hop, position=self._position)
        self._newest_hop = hop.hop
        self._publish(estimate, mapped=estimate.used and isfinite(sum(self._position)))
        verdict = (
            f"ground {estimate.stiffness:.0f} N/m "
            f"({estimate.stiffness_low:.0f} to {estimate.stiffness_high:.0f})"
            if estimate.used
            else f"skipped: {estimate.reason}"
        )
        self.get_logger().info(
            f"hop {hop.hop}: {hop.touchdown_energy:.3f} J to {hop.next_energy:.3f} J, {verdict}"
        )
        if estimate.warning not in {"", self._warning}:
            self.get_logger().warning(estimate.warning)
        self._warning = estimate.warning

    def _publish(self, estimate: GroundEstimate, *, mapped: bool) -> None:
        message = to_message(msg.GroundEstimate, estimate)
        self.send(self._estimates, message)
        if mapped:
            spots = self._estimator.bed_map
            columns = {f.name: [getattr(spot, f.name) for spot in spots] for f in fields(Spot)}
            # The shared stamp tells a replay at which spot this hop was taken to be.
            self._maps.publish(msg.BedMap(header=message.header, **columns))


def main() -> None:
    """Run the estimator."""
    run_node(EstimatorNode, HopError)


if __name__ == "__main__":
    main()
