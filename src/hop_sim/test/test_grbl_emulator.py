"""The emulated GRBL shows the quirks of the real one, byte for byte."""

import os
import select

import pytest

from hop_model.errors import InputError
from hop_model.rig_file import load_rig
from hop_sim.emulator.grbl import GrblEmulator
from hop_sim.world import World

RIG = load_rig()
BANNER = "Grbl 1.1h ['$' for help]"
LOCKED = "[MSG:'$H'|'$X' to unlock]"
MOVE = "G53G1X-900F12000\n"  # 104 mm from home, in 0.72 s


class Host:
    def __init__(self, link):
        self.world = World(RIG)
        self.grbl = GrblEmulator(self.world, RIG, link)
        self.port = os.open(link, os.O_RDWR | os.O_NOCTTY)
        self.greeting = self.ask("", 0.3)

    def ask(self, text, seconds=0.01):
        os.write(self.port, text.encode())
        for _ in range(round(1000 * seconds)):
            self.grbl.tick()
            if self.world.carriage.moving:
                self.world.carriage.advance()
        heard = b""
        while select.select([self.port], [], [], 0)[0]:
            heard += os.read(self.port, 4096)
        return [line for line in heard.decode().split("\r\n") if line]

    def status(self):
        (report,) = self.ask("?")
        return report.strip("<>").split("|")


@pytest.fixture
def fresh(tmp_path):
    host = Host(tmp_path / "grbl")
    yield host
    os.close(host.port)
    host.grbl.close()


@pytest.fixture
def homed(fresh):
    assert fresh.ask("$H\n", 3) == ["ok"]
    return fresh


def test_it_boots_locked_when_the_port_is_opened(fresh):
    assert fresh.greeting == [BANNER, LOCKED]
    assert fresh.status()[:2] == ["Alarm", "MPos:0.000,0.000,0.000"]
    assert fresh.ask("M8\n$X\nM8\n") == ["error:9", "ok", "ok"]


def test_homing_is_silent_and_ends_at_the_switches(fresh):
    assert fresh.ask("$H\n") == fresh.ask("?", 1) == []
    assert fresh.ask("", 2)[0].startswith("<Home|MPos:-1004.000,-504.000,-1.000|")
    assert fresh.world.carriage.position == pytest.approx((-0.004, -0.004, 0.809))


def test_crlf_earns_two_replies_and_the_buffer_overflows_silently(homed):
    assert homed.ask("M5\r\n") == ["ok", "ok"]
    assert homed.ask("\n" * 200) == ["ok"] * 128


def test_ok_means_queued_and_a_dwell_answers_once_the_move_is_over(homed):
    assert homed.ask(MOVE + "G4P0.01\n", 0.6) == ["ok"]
    assert homed.status()[0] == "Run"
    assert homed.ask("", 0.2) == ["ok"]
    assert homed.world.carriage.position[0] == pytest.approx(0.1)


def test_a_reset_keeps_the_position_only_after_a_hold(homed):
    homed.ask(MOVE, 0.3)
    homed.ask("!")
    assert homed.status()[0] == "Hold:1"
    homed.ask("", 0.3)
    assert homed.status()[0] == "Hold:0"
    assert homed.ask("\x18") == [BANNER]
    homed.ask(MOVE, 0.1)
    assert homed.ask("\x18") == ["ALARM:3", BANNER, LOCKED]


def test_a_held_move_can_be_resumed(homed):
    homed.ask(MOVE, 0.3)
    homed.ask("!", 0.3)
    homed.ask("~", 1)
    assert homed.status()[:2] == ["Idle", "MPos:-900.000,-504.000,-1.000"]


def test_a_limit_cuts_the_outputs_and_only_a_reset_is_heard(homed):
    homed.grbl.inject("grbl_limit", 0)
    assert "ALARM:1" in homed.ask("M3S500\nM8\n" + MOVE + "G4P0.01\n", 1)
    assert (homed.world.carriage.blower, homed.world.carriage.gripper_open) == (0, False)
    assert homed.ask("?$X\n") == []
    assert homed.ask("\x18") == ["ok", BANNER, LOCKED]


def test_a_move_beyond_the_travel_is_an_alarm_that_ignores_an_early_reset(homed):
    assert homed.ask("G53G0X1\n") == ["ALARM:2"]
    assert homed.ask("\x18", 1) == ["[MSG:Reset to continue]"]
    assert BANNER in homed.ask("\x18")


def test_reports_in_inches_and_work_coordinates_give_the_offset_only_now_and_then(homed):
    homed.grbl.inject("grbl_inches", 0)
    homed.grbl.inject("grbl_wpos", 0)
    first, second = homed.status(), homed.status()
    assert first[1] == second[1] == "WPos:-35.5906,-17.8740,0.9449"
    assert first[-1] == "WCO:-3.9370,-1.9685,-0.9843" != second[-1]


def test_an_ok_can_be_lost_and_idle_can_come_early(homed):
    homed.grbl.inject("grbl_lost_ok", 0)
    homed.grbl.inject("grbl_early_idle", 0)
    assert homed.ask(MOVE, 0.2) == []
    assert [homed.status()[0], homed.status()[0]] == ["Idle", "Run"]


@pytest.mark.parametrize(("name", "value"), [("grbl_fire", 0), ("grbl_unplug", float("nan"))])
def test_a_bad_fault_is_refused_by_name(fresh, name, value):
    with pytest.raises(InputError, match=name):
        fresh.grbl.inject(name, value)
