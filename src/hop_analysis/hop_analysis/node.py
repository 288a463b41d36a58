"""The estimator as a ROS node."""

from typing import Any

from hop_analysis.estimator import GroundEstimator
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
    """Publishes an estimate when it is ready, and one after every hop."""

    def __init__(self) -> None:
        super().__init__("estimator")
        rig = parse_rig(self.setting("rig", "", "The rig file's text")).without_simulation()
        self._estimator = GroundEstimator(rig)
        self._estimates = self.advertise(topics.GROUND_ESTIMATE)
        self._controller = msg.ControllerStatus()
        self._newest_hop = 0
        self.listen(topics.HOPS, self._on_hop)
        self.listen(topics.CONTROLLER_STATUS, self._on_status)
        self.send(self._estimates, to_message(msg.GroundEstimate, GroundEstimate()))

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

    def _on_status(self, status: Any) -> None:
        self._controller = status

    def _on_hop(self, message: Any) -> None:
        hop = from_message(HopSummary, message)
        estimate = self._estimator.update(hop)
        self._newest_hop = hop.hop
        self.send(self._estimates, to_message(msg.GroundEstimate, estimate))
        verdict = (
            f"ground {estimate.stiffness:.0f} N/m "
            f"({estimate.stiffness_low:.0f} to {estimate.stiffness_high:.0f})"
            if estimate.used
            else f"skipped: {estimate.reason}"
        )
        self.get_logger().info(
            f"hop {hop.hop}: {hop.touchdown_energy:.3f} J to {hop.next_energy:.3f} J, {verdict}"
        )


def main() -> None:
    """Run the estimator."""
    run_node(EstimatorNode, HopError)


if __name__ == "__main__":
    main()
