"""The driver against the firmware's C core on a pseudo-terminal, on the board's own clock."""

from itertools import pairwise
from math import inf, nan

import numpy as np
import pytest

from hop_controller.controller import Controller
from hop_driver.board.driver import BoardDriver
from hop_driver.board.health import Health
from hop_model.board import PERIOD, BoardState, Fault, Spring, SpringCommand
from hop_model.errors import InputError, RigError
from hop_model.records import HopSummary
from hop_model.rig_file import load_rig
from hop_model.springs import landing_spring
from hop_sim.emulator.board import BoardEmulator
from hop_sim.world import World


class Bench:
    """Answers each batch with ``answer``: by default, a spring that holds the leg."""

    def __init__(self, folder, changes):
        hardware = {**changes.pop("hardware", {}), "board_port": str(folder / "board")}
        self.rig = load_rig(changes={**changes, "hardware": hardware})
        self.world = World(self.rig)
        self.board = BoardEmulator(self.world, self.rig, folder / "board")
        self.now = 0.0
        self.spring = landing_spring(self.rig)
        self.answer = lambda batch: SpringCommand(*self.count(batch), self.spring)
        self.connect()

    def connect(self):
        self.driver = BoardDriver(self.rig, lambda: self.now)
        self.driver.wanted = True
        self.health = Health(self.driver, lambda: self.now)
        self.batches, self.samples, self.truths = [], [], []

    @staticmethod
    def count(batch):
        return batch[-1].sequence, batch[-1].switches

    def tick(self):
        robot = self.world.robot
        truth = robot.body, robot.body - robot.foot
        self.board.tick()
        self.now += PERIOD
        for batch in self.driver.poll():
            self.batches.append(batch)
            self.samples += batch
            self.truths.append(truth)
            self.health.saw_batch(batch)
            if command := self.answer(batch):
                self.driver.command(command)
                self.health.saw_command(command)

    def run(self, seconds):
        for _ in range(round(seconds / PERIOD)):
            self.tick()

    def until(self, condition, seconds=5.0):
        end = self.now + seconds
        while not condition():
            assert self.now < end
            self.tick()

    def finish(self, errand):
        self.until(lambda: errand.refusal is not None)
        return errand.refusal

    def start(self):
        self.until(lambda: len(self.batches) > 2)
        return self

    def arm(self):
        self.start()
        assert self.finish(self.driver.arm()) == ""
        self.run(0.3)
        return self

    def verdict(self, name):
        return self.health.examine()[name][:2]


@pytest.fixture
def make(tmp_path):
    benches = []

    def make(**changes):
        benches.append(Bench(tmp_path, changes))
        return benches[-1]

    yield make
    for bench in benches:
        bench.driver.close()
        bench.board.close()


def test_samples_count_from_zero_in_fours_through_both_wraps(make):
    bench = make().start()
    bench.run(5.2)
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
    bench = make(hardware=wiring).arm()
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
    bench = make(hardware={"gauge_matrix": matrix.tolist()}).arm()
    hanging = np.mean([sample[5:11] for sample in bench.samples[-100:]], axis=0)
    assert hanging == pytest.approx([0, 0, -0.15 * 9.81, 0, 0, 0], abs=0.2)
    bench.world.robot.held = False
    bench.run(1.0)
    standing = np.mean([sample[5:11] for sample in bench.samples[-100:]], axis=0)
    ground = bench.world.robot.forces_on_foot()[1]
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
    controller, hops = Controller(bench.rig), []

    def answer(batch):
        hops.extend(news for news in controller.update(batch) if isinstance(news, HopSummary))
        return controller.command()

    bench.answer = answer
    bench.arm().run(0.3)
    bench.world.carriage.move_to(0, 0, 0.265, 0.2)
    bench.until(lambda: not bench.world.carriage.moving)
    controller.start(8)
    bench.run(0.2)
    bench.world.robot.held = False
    bench.board.inject("drifting_sensor", 2.0)
    began = bench.now
    bench.until(lambda: len(hops) == 7)
    assert not bench.driver.fault
    assert bench.now - began > 2
    assert bench.driver.force.drift == pytest.approx(2.0 * (bench.now - began), abs=0.9)


def test_a_foot_on_a_heap_is_not_tared(make):
    bench = make().arm()
    bench.world.level_bed(0.05)
    bench.world.robot.held = False
    bench.run(1.0)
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
    bench = make(hardware={"drift_limit": 2}).arm()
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


def test_a_damaged_line_leaves_gaps_and_no_false_sample(make):
    bench = make().arm()
    for fault in ("garbage", "half_frames", "flipped_bits"):
        bench.board.inject(fault)
    bench.run(1.0)
    missing = bench.samples[-1].sequence + 1 - len(bench.samples)
    assert 50 < missing < 250
    assert bench.driver.stream.lost == pytest.approx(missing, abs=3)
    assert all(s.time == s.sequence * PERIOD for s in bench.samples)
    assert np.ptp([sample.leg_length for sample in bench.samples[-800:]]) < 1e-3
    assert bench.board.state is BoardState.ACTIVE
    assert bench.verdict("link")[0] == 1


@pytest.mark.parametrize(("fault", "words"), [("unplug", "was lost"), ("silence", "no sample")])
def test_it_reconnects_but_leaves_the_motor_off(make, fault, words):
    bench = make().arm()
    bench.board.inject(fault, 1.5)
    bench.until(lambda: bench.driver.fault)
    level, text = bench.verdict("link")
    assert level == 2
    assert words in text
    before = len(bench.samples)
    bench.run(3.3)
    assert bench.verdict("link")[0] < 2
    after = bench.samples[before + 4 :]
    assert after[0].sequence - bench.samples[before - 1].sequence >= 1500
    assert {(s.state, s.fault) for s in after} == {(BoardState.SAFE, Fault.LINK_LOST)}
    assert bench.finish(bench.driver.reset()) == ""
    bench.run(0.1)
    assert (bench.samples[-1].state, bench.samples[-1].fault) == (BoardState.DISABLED, 0)
    bench.arm()


def test_an_arming_under_way_does_not_outlive_the_link(make):
    bench = make().start()
    bench.board.inject("unplug", 0.1)
    errand = bench.driver.arm()
    bench.run(0.5)
    assert "was lost" in errand.refusal
    assert {sample.state for sample in bench.samples} == {BoardState.DISABLED}


@pytest.mark.parametrize("outage", ["unplug", "board_reset"])
def test_the_stop_stays_until_reset(make, outage):
    bench = make().start()
    bench.driver.emergency_stop()
    bench.run(0.01)
    since = len(bench.samples)
    bench.board.inject(outage, 0.2)
    bench.run(0.8)
    assert {sample.fault for sample in bench.samples[since:]} == {Fault.EMERGENCY_STOP}
    assert bench.board.fault is Fault.EMERGENCY_STOP
    assert bench.finish(bench.driver.reset()) == ""
    bench.arm()


def test_a_stop_during_an_outage_is_kept(make):
    bench = make().start()
    bench.board.inject("unplug", 0.2)
    bench.run(0.1)
    bench.driver.emergency_stop()
    bench.run(0.5)
    assert bench.samples[-1].fault == bench.board.fault == Fault.EMERGENCY_STOP


def test_a_stop_overrules_a_reset_under_way(make):
    bench = make().start()
    bench.driver.emergency_stop()
    errand = bench.driver.reset()
    bench.driver.emergency_stop()
    bench.run(0.05)
    assert errand.refusal
    assert bench.samples[-1].fault == bench.board.fault == Fault.EMERGENCY_STOP


def test_a_request_whose_answer_is_lost_still_succeeds(make):
    bench = make().start()
    errand = bench.driver.arm()
    bench.board.receive()
    bench.board.inject("silence", 0.01)
    assert bench.finish(errand) == ""
    assert bench.board.state is BoardState.ACTIVE


@pytest.mark.parametrize("announced", [True, False])
def test_after_a_restart_time_goes_on_and_the_leg_is_homed_anew(make, announced):
    bench = make().arm()
    bench.board.inject("board_reset")
    if not announced:
        bench.board.inject("silence", 0.01)
    bench.run(1.0)
    assert all(a.sequence < b.sequence and a.time < b.time for a, b in pairwise(bench.samples))
    assert bench.samples[-1].fault == Fault.BOARD_RESET
    assert bench.finish(bench.driver.reset()) == ""
    bench.arm()
    assert bench.samples[-1].leg_length == pytest.approx(bench.truths[-1][1], abs=4e-5)
    assert bench.samples[-1].command == bench.samples[-1].sequence - 4


@pytest.mark.parametrize("spring", [Spring(nan, 0.2), Spring(1e3, inf), Spring(1e3, 0.2, -5)])
def test_a_bad_command_moves_nothing_and_is_named(make, spring):
    bench = make().arm()
    bench.run(0.3)
    held = bench.samples[-1]
    bench.spring = spring
    bench.run(0.08)
    assert bench.samples[-1].leg_length == pytest.approx(held.leg_length, abs=1e-4)
    assert bench.verdict("faults")[0] == 1
    bench.run(0.05)
    assert bench.samples[-1].fault == Fault.BAD_COMMAND
    assert f"stiffness {spring.stiffness:g}, rest_length" in bench.verdict("faults")[1]


def test_late_commands_and_saturation_are_warnings(make):
    bench = make().arm()
    bench.health.examine()
    bench.spring = Spring(8000, 0.15, 100)
    bench.run(0.01)
    bench.answer = lambda _batch: None
    bench.run(0.04)
    found = bench.health.examine()
    assert [found[name][0] for name in ("link", "loop timing", "saturation")] == [0, 1, 1]


@pytest.mark.parametrize(
    ("fault", "words"), [("wrong_version", "flash it"), ("wrong_device", "not a Hopstack")]
)
def test_the_wrong_board_is_refused_at_once(make, fault, words):
    bench = make()
    bench.board.inject(fault)
    with pytest.raises(RigError, match=words):
        bench.run(0.01)


def test_the_wrong_board_in_mid_run_is_a_fault_and_gives_no_samples(make):
    bench = make().start()
    bench.board.inject("wrong_version")
    before = len(bench.samples)
    bench.run(1.5)
    assert len(bench.samples) == before
    assert bench.driver.fault is Fault.WRONG_VERSION
    assert bench.verdict("link") == (2, bench.driver.cause)


@pytest.mark.parametrize(
    ("noise", "words"),
    [(None, "plug it in"), (b"", "nothing answers"), (b"ok\r\n", "does not answer as")],
)
def test_without_a_board_it_gives_up_after_15_s(make, noise, words):
    bench = make()
    if noise is None:
        bench.board.close()

    def wait():
        while True:
            bench.now += 0.05
            bench.board.terminal.write(noise or b"")
            bench.driver.poll()

    with pytest.raises(RigError, match=words):
        wait()
    assert 15 < bench.now < 15.1


def test_a_stall_of_the_host_is_not_a_lost_link(make):
    bench = make().start()
    bench.now += 30
    bench.driver.poll()
    assert not bench.driver.fault


def test_a_fault_left_by_an_earlier_run_waits_for_a_reset(make):
    bench = make().arm()
    bench.driver.link.close()
    bench.connect()
    bench.run(3.3)
    assert not bench.samples
    assert "hop reset" in bench.verdict("faults")[1]
    assert bench.finish(bench.driver.reset()) == ""
    assert bench.start().samples[0][:2] == (0, 0.0)


def test_a_stop_pressed_before_the_start_waits_for_a_reset(make):
    bench = make()
    bench.board.inject("stop_button", 0.01)
    bench.run(0.3)
    assert not bench.samples
    assert bench.finish(bench.driver.reset()) == ""
    assert bench.start().samples[0].fault == Fault.NONE


def test_closing_lands_the_robot_and_leaves_no_fault(make):
    bench = make().arm()
    bench.driver.close()
    bench.connect()
    bench.run(0.2)
    assert (bench.board.state, bench.board.fault) == (BoardState.SAFE, Fault.NONE)
    assert bench.start().samples[-1].state == BoardState.DISABLED


def test_low_latency_is_asked_for_after_every_replug(make, monkeypatch):
    asked = []
    monkeypatch.setattr("serial.Serial.set_low_latency_mode", lambda _, on: asked.append(on))
    bench = make().start()
    bench.board.inject("unplug", 0.1)
    bench.run(0.5)
    assert asked == [True, True]
    assert bench.driver.link.low_latency


def test_a_port_must_be_named():
    with pytest.raises(InputError, match="board_port"):
        BoardDriver(load_rig())
