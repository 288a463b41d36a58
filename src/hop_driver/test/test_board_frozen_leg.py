"""A leg encoder that stops counting is found, and a leg that truly stands still is let be."""

from itertools import pairwise

import pytest

from hop_driver.board.encoder_watch import EncoderWatch
from hop_model.board import PERIOD, BoardState, Fault, Sample, Spring
from hop_model.rig_file import load_rig

RIG = load_rig()


def carry(bench, height):
    bench.world.carriage.move_to(0, 0, height, 0.5)
    bench.until(lambda: not bench.world.carriage.moving)


@pytest.mark.parametrize("foot", [-0.015, -0.029], ids=["in compression", "in the thrust"])
def test_a_thrust_on_a_frozen_encoder_turns_the_motor_off(make, foot):
    bench = make()
    robot = bench.world.robot
    bench.hop(3)
    bench.until(lambda: robot.foot < foot)
    bench.board.inject("leg_frozen")
    bench.until(lambda: bench.board.fault, seconds=1)
    assert bench.board.fault is Fault.ENCODER
    assert robot.body - robot.foot < 0.215 + 0.13
    assert "leg encoder's cable" in bench.verdict("faults")[1]
    since = len(bench.samples) + 4
    bench.run(0.1)
    assert {sample.motor_force for sample in bench.samples[since:]} == {0}


def test_the_leg_is_homed_anew_before_it_is_armed_again(make):
    bench = make().arm()
    carry(bench, 0.22)
    bench.world.robot.held = False
    bench.idle(0.4)
    bench.board.inject("leg_frozen")
    holding, bench.spring = bench.spring, Spring(1000.0, 0.26)
    bench.until(lambda: bench.board.fault is Fault.ENCODER)
    bench.idle(0.6)
    bench.board.inject("clear")
    bench.spring = holding
    assert bench.finish(bench.driver.reset()) == ""
    assert "not homed" in bench.driver.arm().refusal
    bench.until(lambda: bench.driver.homing.done)
    bench.arm()
    assert bench.samples[-1].leg_length == pytest.approx(bench.truths[-1][1], abs=2e-4)


def test_a_leg_with_much_friction_may_be_pressed_by_the_lift_and_drawn_out(make):
    bench = make(simulation={"motor": {"friction": 20}}).arm()
    carry(bench, 0.13)
    carry(bench, 0.3)
    assert max(min(sample.motor_force, sample.force_z) for sample in bench.samples) > 60
    assert bench.board.state is BoardState.ACTIVE


def travel(speed=1.0, motor=100.0, load=100.0, creep=0.0, every=1):
    """Return what is found as the body moves 0.1 m at this speed, on a leg that hardly does."""
    still, watch = Sample(*[0] * 17)._replace(motor_force=motor, force_z=load), EncoderWatch(RIG)
    samples = [
        still._replace(
            sequence=n,
            time=n * PERIOD,
            body_height=speed * n * PERIOD,
            leg_length=creep * (n // 15),
        )
        for n in range(0, 100, every)
    ]
    return [watch.judge(*pair) for pair in pairwise(samples)]


@pytest.mark.parametrize("every", [1, 3])
def test_two_centimetres_of_rise_on_a_loaded_foot_are_impossible(every):
    found = travel(every=every)
    assert not any(found[: 20 // every])
    assert all(found[24 // every :])


@pytest.mark.parametrize(
    "healthy",
    [
        pytest.param({"speed": 0}, id="standing under load"),
        pytest.param({"speed": -1}, id="pressed down, held by stiction"),
        pytest.param({"motor": -5, "load": -1.5}, id="lifted by the gripper"),
        pytest.param({"load": -1.5}, id="flying, pushed into the stop"),
        pytest.param({"motor": 0}, id="slack, lifted by the foot"),
        pytest.param({"motor": 29, "load": 32}, id="armed, lifted by the foot"),
        pytest.param({"creep": 1e-5}, id="an encoder that still counts"),
        pytest.param({"every": 25}, id="seen only now and then"),
    ],
)
def test_a_leg_may_stand_still(healthy):
    assert not any(travel(**healthy))
