"""A node that conducts a run by a script, and tells how it went."""

from functools import partial

from hop_controller.experiments.rig_client import RigClient
from hop_model.errors import RigError, StoppedError
from hop_model.rig_file import parse_rig
from hop_msgs.msg import ExperimentStatus
from hop_msgs_py import topics
from hop_msgs_py.node import HopNode

PARTING = 1.0  # s, the most that the last status gets to reach its readers
ASK_TO_ARM = "Nothing moves until the rig is armed. Stand clear, and run 'hop arm' elsewhere."


class ScriptNode(HopNode):
    """Waits for the other nodes, arms the rig, and runs `script`. Its exit ends the run."""

    client: RigClient

    def __init__(self) -> None:
        super().__init__("experiment")
        self.rig = parse_rig(self.setting("rig", "", "The rig file's text")).without_simulation()
        self.hardware = self.setting(
            "hardware", True, "The operator arms the rig, and its bed may hold old craters"
        )
        self._statuses = self.advertise(topics.EXPERIMENT_STATUS)

    def script(self) -> None:
        """Carry out the experiment on the armed rig."""
        raise NotImplementedError

    def wind_down(self) -> None:
        """Make the robot safe after the script has been broken off."""

    def poll(self) -> None:
        """Run the whole script. The node goes on answering while it waits."""
        self.report(ExperimentStatus.WAITING)
        try:
            self.client.wait_for_nodes()
            if self.hardware:
                self.report(ExperimentStatus.WAITING, ASK_TO_ARM)
            self.client.arm(
                by_operator=self.hardware, tell=partial(self.report, ExperimentStatus.WAITING)
            )
            self.report(ExperimentStatus.RUNNING)
            self.script()
            self.report(ExperimentStatus.DONE, "finished")
        except StoppedError as stop:
            self.wind_down()
            self.report(ExperimentStatus.STOPPED, str(stop))
        except RigError as error:
            self.wind_down()
            self.report(ExperimentStatus.FAILED, self.client.explain(error))
            self.exit_status = 1

    def close(self) -> None:
        """Let the last status reach its readers. That blocks, so it comes after any commands."""
        self.flush(self._statuses, PARTING)

    def report(self, state: int, text: str = "") -> None:
        """Publish the run's state, and log it."""
        self.send(self._statuses, ExperimentStatus(state=state, text=text))
        if state == ExperimentStatus.FAILED:
            self.get_logger().error(text)
        elif text:
            self.get_logger().info(text)
