"""The experiment of `hop calibrate motor`. It commands the motor in place of the controller."""

import time
from contextlib import suppress
from typing import Any

from hop_controller.experiments.motor_exercise import MotorExercise
from hop_controller.experiments.rig_client import RigClient
from hop_controller.experiments.script_node import ScriptNode
from hop_controller.experiments.waiter import START_UP, Waiter
from hop_model.board import Fault, Sample
from hop_model.errors import HopError, RigError
from hop_model.rig import LOWEST_DROP
from hop_msgs import msg
from hop_msgs_py import topics
from hop_msgs_py.node import run_node

_AGREEMENT = 5e-3  # m, between the lift and the body's encoder
_NUDGE = 0.01  # m
_LANDING_SAMPLES = 600
_PLANT_GONE = 0.5  # s without a sample
_TIME_TO_END = 5.0  # s


class MotorNode(ScriptNode):
    """Checks the encoders' signs, then stands the robot on the bed and has it squat."""

    def __init__(self) -> None:
        super().__init__()
        self.client = RigClient(self, self.rig)
        self._wait = Waiter(self, self._check)
        self._exercise = MotorExercise(self.rig)
        self._newest: Any = None
        self._gantry = msg.GantryStatus()
        self._heard_at = 0.0
        self._commands = self.advertise(topics.SPRING_COMMAND)
        self.listen(topics.SAMPLES, self._on_samples, history=False)
        self.listen(topics.GANTRY_STATUS, self._on_gantry)

    def script(self) -> None:
        """Leave the robot hanging from the gripper, as it was found."""
        client, exercise = self.client, self._exercise
        self._wait.until(lambda: exercise.leg_is_right, "the leg to move", START_UP)
        self.report(msg.ExperimentStatus.RUNNING, "The leg's encoder counts the right way.")
        client.home()
        self._check_body_encoder()
        self.report(msg.ExperimentStatus.RUNNING, "The body's encoder agrees with the lift.")
        client.find_surface()
        client.lift(LOWEST_DROP)
        client.release()
        self._let_samples_pass(_LANDING_SAMPLES)
        exercise.squat()
        self._wait.until(lambda: not exercise.squatting, "the squats to end", START_UP)
        client.fetch()

    def wind_down(self) -> None:
        """Stop squatting."""
        self._exercise.stand_still()

    def poll(self) -> None:
        """Run the script, then answer for as long as the plant runs, or its watchdog would trip."""
        super().poll()
        self._wait.linger(lambda: time.monotonic() - self._heard_at > _PLANT_GONE, _TIME_TO_END)

    def _check_body_encoder(self) -> None:
        """Compare it with the lift: at rest first, since the lift steers by the encoder."""
        wiring = self.rig.board
        lift, body = self._heights()
        mirrored = 2 * wiring.body_offset - body
        if abs(body - lift) < _AGREEMENT:
            try:
                self._nudge(lift, body)
            except RigError:
                # A reversed encoder can trip any other guard, so its own evidence comes first.
                if self._newest.body_height < body + 0.1 * _NUDGE:
                    raise
            else:
                return
        elif abs(mirrored - lift) > _AGREEMENT:
            raise RigError(
                f"the body's encoder reads {body:.4f} m where the lift is at {lift:.4f} m: set "
                f"board.body_offset to {wiring.body_offset + lift - body:.4f} in the rig file"
            )
        raise RigError(
            "the body's encoder counts the wrong way: set board.body_encoder_sign to "
            f"{-wiring.body_encoder_sign} and board.body_offset to "
            f"{lift + body - wiring.body_offset:.4f} in the rig file"
        )

    def _nudge(self, lift_before: float, body_before: float) -> None:
        """Lower the lift a little, and raise `RigError` unless the body's encoder follows."""
        with suppress(RigError):  # what went wrong shows in the heights
            self.client.lift(body_before - _NUDGE - self.rig.robot.leg_length)
        lift, body = self._heights()
        if lift_before - lift < 0.5 * _NUDGE:
            raise RigError("the lift did not lower the robot: 'hop doctor' checks the gantry")
        if abs(body - lift) >= _AGREEMENT:
            raise RigError(
                f"the lift moved by {lift - lift_before:.4f} m and the body's encoder by "
                f"{body - body_before:.4f} m: check sensors.body_encoder_step and the grip"
            )

    def _heights(self) -> tuple[float, float]:
        """Return the body's height by the lift and by its encoder, once both are at rest."""
        self._let_samples_pass(100)
        known = self._gantry
        self._wait.until(lambda: self._gantry is not known, "the gantry")
        if not self._gantry.homed:
            raise RigError(self._gantry.problem or "the gantry has lost its position")
        return self._gantry.z, self._newest.body_height

    def _let_samples_pass(self, count: int) -> None:
        last = self._newest.sequence + count
        self._wait.until(lambda: self._newest.sequence >= last, "samples", START_UP)

    def _check(self) -> None:
        if self._exercise.problem:
            raise RigError(self._exercise.problem)
        if self._newest is not None and self._newest.fault:
            raise RigError(Fault(self._newest.fault).text)

    def _on_gantry(self, status: Any) -> None:
        self._gantry = status

    def _on_samples(self, batch: Any) -> None:
        if not batch.samples:
            return
        self._heard_at = time.monotonic()
        self._newest = newest = Sample.like(batch.samples[-1])
        spring = msg.Spring(**self._exercise.spring(newest)._asdict())
        self._commands.publish(
            msg.SpringCommand(sequence=newest.sequence, switches=newest.switches, spring=spring)
        )


def main() -> None:
    """Run the experiment."""
    run_node(MotorNode, HopError)


if __name__ == "__main__":
    main()
