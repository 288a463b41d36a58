"""Makes the process of a `session` the run's experiment node."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import rclpy

from hop_bringup.options import RunOptions
from hop_bringup.robot import Robot
from hop_bringup.run_folder import RunFolder
from hop_bringup.signals import Interrupts
from hop_bringup.supervisor import Supervisor
from hop_controller.experiments.cooling import Cooling
from hop_controller.experiments.hopper import Hopper
from hop_controller.experiments.script_node import ASK_TO_ARM
from hop_model.errors import RigError
from hop_model.rig import Rig
from hop_msgs.msg import ExperimentStatus
from hop_msgs_py import topics
from hop_msgs_py.node import HopNode, guest_node


class _WatchfulHopper(Hopper):
    """Also watches the nodes, the signals and the motor's heat."""

    def __init__(
        self,
        node: HopNode,
        rig: Rig,
        supervisor: Supervisor,
        interrupts: Interrupts,
        tell: Callable[[str], None],
    ) -> None:
        super().__init__(node, rig)
        self._supervisor, self._interrupts = supervisor, interrupts
        self._cooling = Cooling(rig.motor, self, tell)

    def go_to_fresh_ground(self) -> None:
        """Let the motor cool if it must, then go to an unused spot and find the surface there."""
        self.fetch()
        self._cooling.before_drop()
        super().go_to_fresh_ground()

    def _check(self) -> None:
        self._interrupts.check()
        self._supervisor.any_ended()
        _raise_failures(self._supervisor)
        super()._check()


@contextmanager
def conduct(
    options: RunOptions,
    folder: RunFolder,
    supervisor: Supervisor,
    interrupts: Interrupts,
    tell: Callable[[str], None],
) -> Iterator[Robot]:
    """Yield the robot once it is ready, note in the bag how the script ended, and end the nodes."""
    hardware = not options.plant.simulated
    node = guest_node("experiment", options.network.namespace)
    statuses = node.advertise(topics.EXPERIMENT_STATUS)
    ending = ExperimentStatus(state=ExperimentStatus.DONE, text="finished")
    try:
        rig = options.rig.without_simulation()
        hopper = _WatchfulHopper(node, rig, supervisor, interrupts, tell)
        with interrupts.allowed():
            hopper.wait_for_nodes()
            if hardware:
                tell(ASK_TO_ARM)
            hopper.arm(by_operator=hardware, tell=tell)
            node.send(statuses, ExperimentStatus(state=ExperimentStatus.RUNNING))
            hopper.prepare(level_bed=hardware)
            yield Robot(hopper, folder.bag)
            if hardware:  # where it can be homed again
                hopper.fetch()
    except (KeyboardInterrupt, SystemExit):
        ending = ExperimentStatus(state=ExperimentStatus.STOPPED, text="stopped on request")
        raise
    except Exception as error:
        ending = ExperimentStatus(state=ExperimentStatus.FAILED, text=ascii(error))
        raise
    finally:
        node.send(statuses, ending)
        # Each node finishes its own duty: the controller lands, and the gantry halts.
        supervisor.close()
        node.destroy_node()
        rclpy.try_shutdown()
    _raise_failures(supervisor)


def _raise_failures(supervisor: Supervisor) -> None:
    if supervisor.failures:
        raise RigError("; ".join(failure.text for failure in supervisor.failures))
