"""Counts into samples: wrap, homing, the gauge matrix, the tare and broken sensors."""

import numpy as np
import pytest

from hop_model.board import PERIOD, BoardState, Fault
from hop_model.errors import RigError


def test_samples_count_from_zero_in_fours_through_both_wraps(make):
    bench = make().start()
    bench.idle(5.1)
    bench.run(0.1)
    assert [sample.sequence for sample in bench.samples] == list(range(len(bench.samples)))
    assert {len(batch) for batch in bench.batches} == {4}
    assert [sample.time for sample in bench.samples] == [s.sequence * PERIOD for s in bench.samples]
    assert bench.samples[-1].command == bench.samples[-1].sequence - 4
    assert {sample.state for sample in bench.samples} == {BoardState.DISABLED}
    assert {level for level, *_ in bench.health.examine().values()} == {0}


def test_sample_zero_waits_until_it_is_wanted(make):
    bench = make()
    bench.driver.wanted = False
    bench.run(0.5)
    assert not bench.samples
    bench.driver.wanted = True
    assert bench.start().samples[0].sequence == 0


@pytest.mark.parametrize("sign", [1, -1])
def test_lengths_are_true_as_the_counts_wrap_both_ways(make, sign):
    wiring = {"leg_encoder_sign": sign, "body_encoder_sign": sign, "body_offset": 0.3}
    bench = make(board=wiring).arm()
    bench.batches, bench.truths = [], []
    bench.world.robot.held = False
    for length in (0.17, 0.29):
        bench.spring = bench.spring._replace(rest_length=length)
        bench.run(0.5)
    read = np.array([(batch[-1].body_height, batch[-1].leg_length) for batch in bench.batches])
    assert read[:, 1].min() < 0.2 < read[-1, 1] - 0.05
    assert read[:, 0].min() < 0.3 < read[:, 0].max()
    assert np.abs(read - bench.truths).max(axis=0) == pytest.approx([0, 0], abs=4e-5)


def test_any_gauge_matrix_gives_the_wrench_less_its_bias(make):
    matrix = 0.004 * (np.random.default_rng(1).normal(size=(6, 6)) + 3 * np.eye(6))
    bench = make(board={"gauge_matrix": matrix.tolist()}).arm()
    hanging = np.mean([sample[5:11] for sample in bench.samples[-100:]], axis=0)
    assert hanging == pytest.approx([0, 0, -0.15 * 9.81, 0, 0, 0], abs=0.2)
    bench.world.robot.held = False
    bench.idle(1.0)
    standing = np.mean([sample[5:11] for sample in bench.samples[-100:]], axis=0)
    ground = bench.world.forces_on_foot()[1]
    assert standing == pytest.approx([0, 0, ground - 0.15 * 9.81, 0, 0, 0], abs=0.2)


def test_a_robot_that_stands_is_homed_on_the_short_stop(make):
    bench = make()
    bench.world.robot.held = False
    sample = bench.start().samples[-1]
    assert sample.leg_length == pytest.approx(bench.truths[-1][1], abs=2e-4)
    assert sample.leg_length < 0.09


def test_homing_refuses_a_height_at_which_the_leg_is_on_no_stop(make, monkeypatch):
    monkeypatch.setattr("hop_driver.board.homing._PATIENCE", 0.6)
    bench = make()
    bench.board.inject("body_reversed")
    bench.run(0.5)
    assert "not homed" in bench.driver.arm().refusal
    with pytest.raises(RigError, match="body_encoder_sign"):
        bench.run(0.2)
    assert not bench.samples


def test_the_tare_follows_a_drift_in_flight(make):
    bench = make()
    hops = bench.hop(8)
    bench.board.inject("drifting_sensor", 2.0)
    began = bench.now
    bench.until(lambda: len(hops) == 7)
    assert not bench.driver.fault
    assert bench.now - began > 2
    assert bench.driver.force.drift == pytest.approx(2.0 * (bench.now - began), abs=1.2)


@pytest.mark.parametrize("delay", [0.3, 0.38, 0.46, 0.54, 0.62])
def test_a_drift_that_outruns_the_tare_is_named_before_a_hop_fails(make, delay):
    bench = make()
    hops = bench.hop(8)
    bench.run(delay)
    bench.board.inject("drifting_sensor", 5.0)
    bench.until(lambda: bench.driver.fault or any(hop.flags for hop in hops))
    assert bench.driver.fault is Fault.DRIFTING_SENSOR
    assert "too fast for the tare" in bench.driver.cause


def test_a_zero_that_moved_while_the_robot_stood_is_followed(make):
    bench = make().arm()
    bench.world.robot.held = False
    bench.idle(1.0)
    bench.board.inject("drifting_sensor", 2.0)
    bench.idle(2.0)
    bench.board.inject("clear")
    bench.world.carriage.move_to(0, 0, bench.world.robot.body, 1.0)
    bench.until(lambda: not bench.world.carriage.moving)
    bench.world.robot.held = True
    bench.world.carriage.move_to(0, 0, 0.35, 0.2)
    bench.run(2.0)
    assert not bench.driver.fault
    assert bench.driver.force.drift == pytest.approx(4.0, abs=0.3)


def test_a_foot_on_a_heap_is_not_tared(make):
    bench = make().arm()
    bench.world.level_bed(0.05)
    bench.world.robot.held = False
    bench.idle(1.0)
    assert bench.samples[-1].force_z > 20
    assert bench.driver.force.drift < 0.5


@pytest.mark.parametrize(
    ("injected", "fault", "words"),
    [
        ("stuck_sensor", Fault.STUCK_SENSOR, "gauge 1, 2, 3, 4, 5, 6"),
        ("drifting_sensor", Fault.DRIFTING_SENSOR, "drift_limit"),
        ("body_reversed", Fault.ENCODER, "jumped"),
        ("stop_button", Fault.EMERGENCY_STOP, "emergency stop"),
        ("drive_fault", Fault.DRIVE, "drive"),
        ("board_reset", Fault.BOARD_RESET, "restarted"),
    ],
)
def test_a_fault_is_named_and_reaches_the_board(make, injected, fault, words):
    bench = make(board={"drift_limit": 2}).arm()
    bench.board.inject(injected)
    bench.until(lambda: bench.samples[-1].fault)
    bench.run(0.02)
    assert bench.samples[-1].fault == bench.board.fault == fault
    assert bench.board.state is not BoardState.ACTIVE
    level, text = bench.verdict("faults")
    assert level == 2
    assert words in text
    assert words in bench.driver.arm().refusal


def test_a_stuck_sensor_must_work_again_before_a_reset(make):
    bench = make().start()
    bench.board.inject("stuck_sensor")
    bench.run(0.15)
    assert "stuck" in bench.finish(bench.driver.reset())
    bench.board.inject("clear")
    bench.run(0.1)
    assert bench.finish(bench.driver.reset()) == ""
    bench.arm()


def test_a_sensor_without_noise_is_stuck_only_if_it_misses_a_load(make):
    bench = make(sensors={"force_noise": 0}).arm()
    bench.run(0.3)
    assert not bench.driver.fault
    bench.board.inject("stuck_sensor")
    bench.world.robot.held = False
    bench.until(lambda: bench.driver.fault is Fault.STUCK_SENSOR)


def test_repeated_leg_counts_do_not_move_the_zero(make):
    bench = make(simulation={"leg_encoder": {"jitter": 1.5, "repeats": 0.03}}).arm()
    start, errors = bench.now, []
    for _ in range(1500):  # the hanging leg sweeps to and fro at up to 0.8 m/s
        length = 0.215 + 0.08 * np.sin(10 * (bench.now - start))
        bench.spring = bench.spring._replace(rest_length=length, damping=10.0)
        bench.tick()
        errors.append(bench.samples[-1].force_z - 0.3 * bench.world.forces_on_foot()[0])
    assert not bench.samples[-1].fault
    assert np.abs(np.reshape(errors[300:], (-1, 50)).mean(axis=1)).max() < 0.6
