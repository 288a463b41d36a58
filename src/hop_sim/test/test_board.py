from math import log, nan

import pytest

from hop_model.board import BoardState, Fault, Spring, SpringCommand
from hop_model.rig_file import load_rig
from hop_sim.board import Board

SOFT, STIFF = Spring(1000.0, 0.215), Spring(2000.0, 0.25)


@pytest.fixture
def board():
    board = Board(load_rig())
    board.command(SpringCommand(0, 0, SOFT))
    assert board.arm() == ""
    return board


def test_it_starts_disabled_and_needs_commands_to_arm():
    board = Board(load_rig())
    assert "no controller" in board.arm()
    board.command(SpringCommand(0, 0, SOFT))
    assert board.tick(0.2) == 0


def test_the_spring_is_taken_half_a_period_ahead_and_clamped(board):
    assert board.tick(0.205) == pytest.approx(10)
    assert board.tick(0.204) == pytest.approx(11.5)
    assert not board.saturated
    board.command(SpringCommand(1, 0, Spring(1e4, 0.3)))
    assert board.tick(0.204) == 150
    assert board.saturated


def test_the_switch_waits_for_the_leg_and_an_old_command_cannot_undo_it(board):
    board.tick(0.201)
    board.command(SpringCommand(1, 0, SOFT, STIFF))
    assert board.tick(0.200) == pytest.approx(15.5)
    assert board.tick(0.200) == pytest.approx(15)  # this count could be a repeated one
    assert board.tick(0.200) == pytest.approx(100)
    board.command(SpringCommand(2, 0, SOFT, STIFF))
    assert board.tick(0.200) == pytest.approx(100)
    assert (board.switches, board.command_in_force) == (1, 1)
    board.command(SpringCommand(3, 1, SOFT))
    assert board.tick(0.200) == pytest.approx(15)


@pytest.mark.parametrize("junk", [None, Spring(nan, 0.2), Spring(-1.0, 0.2)])
def test_the_watchdog_latches_100_ms_after_the_last_valid_command(board, junk):
    for _ in range(100):
        board.tick(0.2)
        if junk:
            board.command(SpringCommand(1, 0, junk))
    assert board.state is BoardState.ACTIVE
    board.tick(0.2)
    board.command(SpringCommand(2, 0, SOFT))
    assert board.state is BoardState.SAFE
    assert board.fault is (Fault.BAD_COMMAND if junk else Fault.WATCHDOG)
    assert "latched" in board.arm()


def test_the_end_of_the_stroke_trips_once_the_leg_has_left_it(board):
    board.tick(0.345)
    board.tick(0.34)
    assert board.state is BoardState.ACTIVE
    board.tick(0.345)
    assert board.fault is Fault.STROKE


def test_a_hot_motor_trips_and_must_cool_before_a_reset():
    board = Board(load_rig(changes={"motor": {"thermal_time": 1}}))
    board.command(SpringCommand(0, 0, SOFT))
    board.arm()
    ticks = 0
    while not board.fault:
        board.command(SpringCommand(0, 0, SOFT))
        board.tick(0.095)  # 120 N, which is four times the heat that the motor can bear
        ticks += 1
    assert board.fault is Fault.HEAT
    assert ticks == pytest.approx(-1000 * log(1 - 0.95 / 4), abs=2)
    for _ in range(3000):
        board.tick(0.215)
    board.heat = 0.9
    assert "hot" in board.reset()
    board.heat = 0.7
    assert board.reset() == ""
