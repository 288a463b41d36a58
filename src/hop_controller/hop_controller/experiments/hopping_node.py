"""The experiment of `hop run`: hop after hop, or chained drops on a bed that keeps its craters."""

from itertools import count

from hop_controller.experiments.hopper import Hopper
from hop_controller.experiments.script_node import ScriptNode
from hop_model.errors import HopError, RigError
from hop_model.records import HopFlag, HopSummary, describe_failure
from hop_model.rig import LOWEST_DROP
from hop_msgs_py.node import run_node


class HoppingNode(ScriptNode):
    """Iterates the energy map, starting from the rig's drop height."""

    client: Hopper

    def __init__(self) -> None:
        super().__init__()
        self._hops = self.setting("hops", 0, "Hops to make; 0 to go on until stopped")
        self.client = Hopper(self, self.rig)

    def script(self) -> None:
        """Hop, and leave real hardware hanging from the gripper, where it can be homed again."""
        self.client.prepare(level_bed=self.hardware)
        if self.hardware or self.rig.bed.keeps_craters:
            self._chain_drops()
        else:
            _expect_success(self.client.drop(self.rig.controls.drop_height, hops=self._hops))
        if self.hardware:
            self.client.fetch()

    def wind_down(self) -> None:
        """Land."""
        self.client.land()

    def _chain_drops(self) -> None:
        """Start each drop at a new spot, from the height that the last jump reached."""
        clearance = self.rig.controls.drop_height
        for _ in range(self._hops) if self._hops else count():
            self.client.go_to_fresh_ground()
            hop = self.client.drop(max(clearance, LOWEST_DROP))
            _expect_success(hop)
            clearance = hop.height


def _expect_success(hop: HopSummary) -> None:
    if hop.flags & HopFlag.FAILED:
        raise RigError(describe_failure(hop))


def main() -> None:
    """Run the experiment."""
    run_node(HoppingNode, HopError)


if __name__ == "__main__":
    main()
