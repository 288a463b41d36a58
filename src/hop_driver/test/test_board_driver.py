"""The link and the motor's state: damage, outages, stops and the wrong board."""

import gc
from itertools import pairwise
from math import inf, nan

import numpy as np
import pytest

from hop_driver.board.driver import BoardDriver
from hop_model.board import PERIOD, BoardState, Fault, Spring
from hop_model.errors import InputError, RigError
from hop_model.rig_file import load_rig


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
    bench.idle(3.3)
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
    bench.idle(0.5)
    assert "was lost" in errand.refusal
    assert {sample.state for sample in bench.samples} == {BoardState.DISABLED}


@pytest.mark.parametrize("outage", ["unplug", "board_reset"])
def test_the_stop_stays_until_reset(make, outage):
    bench = make().start()
    bench.driver.emergency_stop()
    bench.run(0.01)
    since = len(bench.samples)
    bench.board.inject(outage, 0.2)
    bench.idle(0.8)
    assert {sample.fault for sample in bench.samples[since:]} == {Fault.EMERGENCY_STOP}
    assert bench.board.fault is Fault.EMERGENCY_STOP
    assert bench.finish(bench.driver.reset()) == ""
    bench.arm()


def test_a_stop_during_an_outage_is_kept(make):
    bench = make().start()
    bench.board.inject("unplug", 0.2)
    bench.run(0.1)
    bench.driver.emergency_stop()
    bench.idle(0.5)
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


def test_the_requests_numbers_wrap(make):
    bench = make().start()
    bench.driver._errands._number = 2**16 - 3
    assert [bench.finish(bench.driver.reset()) for _ in range(4)] == [""] * 4


def test_the_driver_keeps_nothing_of_the_past(make):
    def references():
        """How many there are in all that the driver holds."""
        seen, found, count = set(), [vars(bench.health)], 0
        while found:
            if id(part := found.pop()) not in seen and not callable(part):
                seen.add(id(part))
                found += (inner := gc.get_referents(part))
                count += len(inner)
        return count

    bench, counts = make().arm(), []
    for _ in range(2):
        bench.idle(1.0)
        assert bench.finish(bench.driver.arm()) == ""
        bench.until(lambda: len(bench.samples) % 100 == 0)
        bench.health.examine()
        counts.append(references())
    assert counts[0] > 100
    assert counts[1] == pytest.approx(counts[0], abs=100)  # the samples of an open batch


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
    bench.idle(1.5)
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
    bench.idle(3.3)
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
    bench.idle(4)
    assert bench.start().samples[-1].state == BoardState.DISABLED


def test_low_latency_is_asked_for_after_every_replug(make, monkeypatch):
    asked = []
    monkeypatch.setattr("serial.Serial.set_low_latency_mode", lambda _, on: asked.append(on))
    bench = make().start()
    bench.board.inject("unplug", 0.1)
    bench.idle(0.5)
    assert asked == [True, True]
    assert bench.driver.link.low_latency


def test_a_port_must_be_named():
    with pytest.raises(InputError, match="port"):
        BoardDriver(load_rig())
