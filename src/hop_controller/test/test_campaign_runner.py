from math import exp
from types import SimpleNamespace

import pytest

from hop_controller.campaign.disk import require_room
from hop_controller.campaign.file import parse_campaign
from hop_controller.campaign.progress import Progress
from hop_controller.campaign.runner import Runner
from hop_model.errors import RigError
from hop_model.records import GroundEstimate, HopFlag, HopSummary
from hop_model.rig_file import load_rig

LATE = HopFlag.LATE_COMMAND


class FakeRobot:
    """Hops with the flags that it is given, and refuses to land in a crater or to overheat."""

    def __init__(self, flags=(), warming=0.0, hanging_heat=0.0):
        self.rig = load_rig()
        self.flags = iter(flags)
        self.warming, self.hanging_heat = warming, hanging_heat
        self.time = self.heat = 0.0
        self.craters, self.fluidized_after, self.hops = set(), [], 0
        self.held = False

    def set_controls(self, **controls):
        self.controls = controls

    def fetch(self):
        self.held = True

    def fluidize(self):
        self.craters.clear()
        self.fluidized_after.append(self.hops)

    def move(self, x, y):
        assert self.held
        self.spot = (x, y)

    def find_surface(self):
        return 0.0

    def drop(self, clearance):
        assert self.spot not in self.craters
        self.craters.add(self.spot)
        self.held, self.hops, self.heat = False, self.hops + 1, self.heat + self.warming
        assert self.heat < 0.95
        energies = {"touchdown_energy": 25 * clearance, "next_energy": 1.0}
        return HopSummary(self.hops, flags=next(self.flags, 0), **energies, **self.controls)

    def sample(self):
        return SimpleNamespace(time=self.time, heat=self.heat)

    def pause(self, seconds):
        assert self.held
        self.time += seconds
        self.heat += (self.hanging_heat - self.heat) * (1 - exp(-seconds / 60))


def run(robot, text, told=None):
    campaign = parse_campaign(f"clearances: 0.04\n{text}", robot.rig)
    return Runner(campaign, robot, (told if told is not None else []).append).attempts(
        campaign.drops()
    )


def test_each_drop_has_its_controls_and_the_bed_is_fluidized_between_sets():
    robot = FakeRobot()
    attempts = list(run(robot, "controls: {force_ratio: [1, 2]}\nrepeats: 4\nfluidize_every: 3"))
    assert [attempt.hop.force_ratio for attempt in attempts] == 4 * [1] + 4 * [2]
    assert robot.fluidized_after == [3, 6]


def test_a_retry_takes_a_fresh_spot_even_if_the_bed_must_be_fluidized_for_it():
    robot = FakeRobot([0, LATE])
    attempts = list(run(robot, "repeats: 3\nspots: [[0, 0], [0.5, 0]]"))
    assert [(a.drop.number, a.number, a.kept) for a in attempts] == [
        (1, 1, True),
        (2, 1, False),
        (2, 2, True),
        (3, 1, True),
    ]
    assert robot.fluidized_after == [2, 3]


@pytest.mark.parametrize("flag", HopFlag)
def test_only_what_the_apparatus_spoilt_is_tried_again(flag):
    first = next(run(FakeRobot([flag]), ""))
    assert first.kept == (flag in {HopFlag.SATURATED, HopFlag.FAILED}) == (not first.reason)


def test_a_drop_is_given_up_with_its_reason_after_its_last_attempt():
    attempts = list(run(FakeRobot([LATE, LATE, 0] * 4), "repeats: 8\nattempts: 2"))
    assert [(a.drop.number, a.reason) for a in attempts if a.kept] == [
        (number, "a command came too late" * (number % 2)) for number in range(1, 9)
    ]


def test_a_rig_that_spoils_everything_stops_the_campaign():
    robot, kept = FakeRobot([LATE] * 99), []
    with pytest.raises(RigError, match="3 drops in a row was spoilt: a command came too late"):
        kept.extend(attempt.kept for attempt in run(robot, "repeats: 20"))
    assert (robot.hops, sum(kept)) == (9, 2)


def test_it_waits_for_a_hot_motor_and_not_for_a_cool_one():
    hot, cool, told = FakeRobot(warming=0.05), FakeRobot(warming=0.001), []
    assert len(list(run(hot, "repeats: 60", told))) == len(list(run(cool, "repeats: 60"))) == 60
    assert hot.time > 0 == cool.time
    assert "letting it cool" in told[0]


def test_a_motor_that_never_cools_stops_the_campaign():
    with pytest.raises(RigError, match="does not cool"):
        list(run(FakeRobot(warming=0.05, hanging_heat=0.8), "repeats: 60"))


def test_a_disk_without_room_stops_the_campaign(tmp_path):
    require_room(tmp_path, reserve=1)
    with pytest.raises(RigError, match="the disk is full"):
        require_room(tmp_path, reserve=10**18)


def test_the_time_left_counts_the_retries_but_not_the_drops_of_earlier_runs():
    robot = FakeRobot([LATE, 0, HopFlag.SATURATED])
    progress = Progress(100, 950, lambda: 10.0 * robot.hops)
    lines = [progress.note(a, GroundEstimate(stiffness=4800)) for a in run(robot, "repeats: 2")]
    assert lines == [
        "101/950  3.66 J from  4.0 cm: to be tried again, as a command came too late",
        "101/950  3.66 J from  4.0 cm: 1.000 J to 1.000 J, ground 4800 N/m, 4 h 43 min left",
        (
            "102/950  3.66 J from  4.0 cm: 1.000 J to 1.000 J, ground 4800 N/m, 3 h 32 min left"
            "  (the motor saturated)"
        ),
    ]
