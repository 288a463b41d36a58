"""The real drivers on emulated devices, with things going wrong.

Each fault must end with the robot safe, a message that names the cause, and a readable bag.
"""

import os
import signal
import subprocess
from contextlib import contextmanager
from math import nan
from pathlib import Path
from types import SimpleNamespace

import pytest

from hop_controller.experiments.waiter import Waiter
from hop_model.board import BoardState, Fault
from hop_msgs import msg
from hop_msgs_py import topics

PATIENCE = 120  # s
SLOW = pytest.mark.slow
EMULATOR, DRIVER, CONTROLLER = "hop_sim.emulator.node", "hop_driver.node", "hop_controller.node"


@pytest.fixture
def emulate(hop, quick_rig):
    def emulate(faults="", **environment):
        arguments = ("--plant=emulator", "--fast", "--json", "--hops=0", "--rig", quick_rig())
        return hop("run", *arguments, environment={"HOP_EMULATOR_FAULTS": faults, **environment})

    return emulate


@pytest.fixture
def watched(emulate, join):
    """Start an endless run, and follow it from a node of the test's."""

    @contextmanager
    def watched(*arguments, **options):
        run = emulate(*arguments, **options)
        with join(run.domain) as node:
            waiter, events, hops, gantry = Waiter(node, lambda: None), [], [], []
            node.listen(topics.HOP_EVENTS, events.append)
            node.listen(topics.HOPS, hops.append)
            node.listen(topics.GANTRY_STATUS, gantry.append)
            waiter.client(topics.INJECT_FAULT)

            def until(condition):
                waiter.until(lambda: condition() or run.process.poll() is not None, "it", PATIENCE)
                assert condition(), run.stderr

            def inject(fault, value=0.0):
                assert waiter.call(topics.INJECT_FAULT, fault=fault, value=value).success

            yield SimpleNamespace(**locals())

    return watched


@pytest.fixture
def assert_safe(read_bag):
    """Check the emulator's own account of how the robot was left. Return the bag's samples."""

    def assert_safe(run, cause, *, cushioned=True):
        problem = run.finish(1).report["problem"]
        assert cause in problem
        assert f"{cause} ({cause}" not in problem
        (log,) = run.folder.glob("runs/*/logs/emulator.log")
        truth = dict(word.split("=") for word in log.read_text().split("final state:")[1].split())
        assert (truth["at_rest"], truth["blower"]) == ("yes", "off")
        assert truth["hit_end_stop"] == "no" or not cushioned
        assert truth["board"] != "ACTIVE"
        return [sample for batch in read_bag(run.bag)["/samples"] for sample in batch.samples]

    return assert_safe


def kill_during_thrust(rig, module):
    """Freeze the emulated world at a switch, and kill the node if the leg is still pushing."""
    emulator, victim, batches = rig.run.node(EMULATOR), rig.run.node(module), []
    rig.node.listen(topics.SAMPLES, batches.append, history=False)
    while True:
        rig.events.clear()
        rig.until(lambda: batches and any(e.kind == e.SWITCH for e in rig.events))
        os.kill(emulator, signal.SIGSTOP)
        rig.waiter.pause(0.15)
        thrusting = rig.events[-1].kind in {msg.HopEvent.SWITCH, msg.HopEvent.REYIELD}
        if thrusting := thrusting and batches[-1].samples[-1].motor_force > 60:
            os.kill(victim, signal.SIGKILL)
        os.kill(emulator, signal.SIGCONT)
        if thrusting:
            return


def test_the_controller_killed_during_thrust(watched, assert_safe):
    with watched() as rig:
        kill_during_thrust(rig, CONTROLLER)
    samples = assert_safe(rig.run, "the controller node died")
    assert samples[-1].state == BoardState.SAFE


@pytest.mark.slow
def test_the_driver_killed_during_thrust(watched, assert_safe):
    with watched() as rig:
        kill_during_thrust(rig, DRIVER)
    assert assert_safe(rig.run, "the plant node died")


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        pytest.param("unplug", "the motor board", id="unplug"),
        pytest.param("board_reset", Fault.BOARD_RESET.text, id="reset", marks=SLOW),
        pytest.param("stuck_sensor", Fault.STUCK_SENSOR.text, id="stuck", marks=SLOW),
        pytest.param("drifting_sensor", Fault.DRIFTING_SENSOR.text, id="drifting", marks=SLOW),
    ],
)
def test_a_fault_of_the_board_while_hopping(watched, assert_safe, fault, cause):
    with watched() as rig:
        rig.until(lambda: rig.events)
        rig.inject(fault)
    # A board that restarts gives no force, so only the end stop's buffer catches the body.
    samples = assert_safe(rig.run, cause, cushioned=fault != "board_reset")
    states = [sample.state for sample in samples]
    left = states.index(BoardState.ACTIVE) + states.count(BoardState.ACTIVE)
    assert BoardState.ACTIVE not in states[left:], "the motor came back on by itself"


@pytest.mark.parametrize(
    "fault",
    [Fault.WRONG_DEVICE, pytest.param(Fault.WRONG_VERSION, marks=SLOW)],
    ids=lambda f: f.name,
)
def test_the_wrong_board_is_never_enabled(emulate, assert_safe, fault):
    assert assert_safe(emulate(fault.name.lower()), fault.text) == []


@pytest.mark.slow
def test_nan_in_the_commands(watched, assert_safe):
    with watched() as rig:
        commands = rig.node.advertise(topics.SPRING_COMMAND)
        rig.until(lambda: rig.events and commands.get_subscription_count() >= 2)
        controller = rig.run.node(CONTROLLER)
        os.kill(controller, signal.SIGSTOP)
        rig.node.listen(
            topics.SAMPLES,
            lambda batch: commands.publish(
                msg.SpringCommand(
                    sequence=batch.samples[-1].sequence,
                    switches=batch.samples[-1].switches,
                    spring=msg.Spring(stiffness=1000.0, rest_length=nan),
                )
            ),
            history=False,
        )
        rig.until(lambda: rig.gantry and rig.gantry[-1].problem)
        os.kill(controller, signal.SIGCONT)
    samples = assert_safe(rig.run, Fault.BAD_COMMAND.text)
    assert all(abs(sample.motor_force) <= 150 for sample in samples)


@pytest.mark.parametrize(
    ("fault", "cause"),
    [("grbl_reset", "restarted"), pytest.param("grbl_limit", "limit", marks=SLOW)],
)
def test_a_fault_of_the_gantry_in_mid_move(emulate, assert_safe, fault, cause):
    assert assert_safe(emulate(fault), cause)


@pytest.mark.slow
def test_what_can_be_ridden_out_is_and_is_named(watched, read_bag, tmp_path):
    """A noisy line, a wall clock that steps back, and GRBL's quirks."""
    shim, step = tmp_path / "clock.so", tmp_path / "step"
    source = Path(__file__).with_name("stepping_clock.c")
    subprocess.run(["cc", "-shared", "-fPIC", "-o", shim, source, "-ldl"], check=True)
    quirks = "grbl_locked,grbl_lost_ok,grbl_early_idle"
    with watched(quirks, LD_PRELOAD=str(shim), CLOCK_STEP=str(step)) as rig:
        rig.until(lambda: rig.hops)
        step.touch()
        rig.until(lambda: len(rig.hops) > 1)
        for fault in ("garbage", "half_frames", "flipped_bits"):
            rig.inject(fault, 1.0)
        rig.until(lambda: len(rig.hops) > 4)
        rig.run.press_ctrl_c()
    report = rig.run.finish().report
    assert any("samples were lost" in hop["flagged"] for hop in report["hops"])
    assert report["hops"][1]["stiffness"] == pytest.approx(4800, rel=0.05)
    bag = read_bag(rig.run.bag)
    stamps = [batch.header.stamp.sec for batch in bag["/samples"]]
    assert max(stamps) - min(stamps) > 3000
    warnings = " ".join(s.message for m in bag["/diagnostics"] for s in m.status if s.level)
    assert "frames are lost or damaged" in warnings
    assert "wall clock stepped back" in " ".join(entry.msg for entry in bag["/rosout"])
