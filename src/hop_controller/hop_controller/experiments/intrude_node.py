"""The experiment of `hop calibrate intrude`. The idle controller holds the leg meanwhile."""

from hop_controller.experiments.hopper import Hopper
from hop_controller.experiments.script_node import ScriptNode
from hop_model.errors import HopError
from hop_msgs.msg import ExperimentStatus
from hop_msgs_py.node import run_node


class IntrudeNode(ScriptNode):
    """Presses the foot once into fresh ground, in the middle of the bed and so far from walls."""

    client: Hopper

    def __init__(self) -> None:
        super().__init__()
        self.client = Hopper(self, self.rig)
        self._depth = self.setting("depth", self.rig.bed.depth, "Below the nominal surface, in m")
        self._speed = self.setting("speed", self.rig.gantry.probe_speed, "Of the lift, in m/s")

    def script(self) -> None:
        """Leave the robot hanging from the gripper, as it was found."""
        client, bed = self.client, self.rig.bed
        client.prepare(level_bed=self.hardware)
        client.fetch()
        client.move(bed.length / 2, bed.width / 2)
        # Feeling for the surface would dent it, and the fit finds it anyway.
        self.report(ExperimentStatus.RUNNING, "Pressing the foot into the bed...")
        client.intrude(self._depth, self._speed)


def main() -> None:
    """Run the experiment."""
    run_node(IntrudeNode, HopError)


if __name__ == "__main__":
    main()
