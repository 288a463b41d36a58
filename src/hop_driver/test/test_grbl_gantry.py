"""The GRBL driver against the emulator, over a pseudo-terminal and in the world's own time."""

import math

import pytest

from hop_driver.grbl.axes import GrblAxes
from hop_driver.grbl.checkup import check_grbl
from hop_model.board import BATCH, PERIOD, Fault, SpringCommand
from hop_model.errors import RigError
from hop_model.gantry.conductor import Conductor
from hop_model.gantry.outcome import Code
from hop_model.rig_file import change_rig, load_rig
from hop_model.springs import landing_spring
from hop_sim.emulator.grbl import GrblEmulator
from hop_sim.emulator.terminal import Terminal
from hop_sim.plant import Plant

QUICK = {"lift_high": 0.4, "blower_run": 1, "blower_ramp": 1, "grbl": {"lift_zero": -0.41}}
RIG = load_rig(changes={"gantry": QUICK})
GOAL = (0.2, 0.1, 0.38)


class Bench:
    """Driver and emulator. The driver's clock runs ``pace`` times as fast as the world's."""

    def __init__(self, link):
        self.rig = change_rig(RIG, {"gantry": {"port": str(link)}})
        self.plant = Plant(self.rig)
        self.carriage = self.plant.world.carriage
        self.grbl = GrblEmulator(self.plant.world, self.rig, link)
        self.now, self.pace = 0.0, 1.0
        self.axes = GrblAxes(self.rig, self.clock)
        self.conductor = Conductor(self.rig, self.axes, self.clock)

    def clock(self):
        return self.now

    def sleep(self, seconds):
        """Run the gantry alone: the robot is carried, but has no dynamics."""
        for _ in range(round(seconds / PERIOD)):
            self.grbl.tick()
            if self.carriage.moving:
                self.carriage.advance()
        self.now += self.pace * seconds

    def wait(self, seconds, until=lambda: False):
        for _ in range(round(seconds / 0.02)):
            self.sleep(0.02)
            self.axes.poll()
            if until():
                break
        return self.axes.state

    def finish(self):
        state = self.wait(60, lambda: not self.axes.state.busy)
        assert not state.busy
        return state

    def home(self):
        self.axes.home()
        self.assert_at((0, 0, 0.4))

    def assert_at(self, place):
        state = self.finish()
        assert (state.problem, state.homed, self.carriage.moving) == ("", True, False)
        assert self.carriage.position == pytest.approx(place, abs=1e-5)
        assert (state.x, state.y, state.z) == pytest.approx(place, abs=1e-5)

    def batch(self):
        """Run the whole rig, with a controller that holds the leg at mid-stroke."""
        self.plant.board.command(SpringCommand(0, 0, landing_spring(self.rig)))
        samples = []
        for _ in range(BATCH):
            self.grbl.tick()
            samples.append(self.plant.tick())
        self.now += BATCH * PERIOD
        self.axes.poll()
        self.conductor.observe(samples)

    def conduct(self, name, meanwhile=lambda: None, **goal):
        self.batch()
        job = self.conductor.start(name, **goal)
        while job.outcome is None:
            self.batch()
            meanwhile()
        return job


@pytest.fixture
def bench(tmp_path):
    bench = Bench(tmp_path / "grbl")
    yield bench
    bench.axes.close(bench.sleep)
    bench.grbl.close()


@pytest.fixture
def homed(bench):
    bench.home()
    return bench


@pytest.fixture
def armed(homed):
    robot = homed.plant.world.robot
    robot.foot = robot.body - RIG.robot.leg_length
    homed.batch()
    assert homed.plant.board.arm() == ""
    return homed


def test_a_whole_drop_from_homing_to_a_level_bed(armed):
    world = armed.plant.world
    world.level_bed(-0.004)

    def done(name, **goal):
        job = armed.conduct(name, **goal)
        assert job.outcome.code == Code.DONE, job.outcome
        return job

    done("home")
    done("move", x=0.1, y=0.05)
    assert armed.carriage.position[:2] == pytest.approx((0.1, 0.05))
    assert done("find_surface").surface == pytest.approx(-0.004, abs=3e-4)
    done("lift", clearance=0.02)
    assert world.robot.body == pytest.approx(0.016 + RIG.robot.leg_length, abs=3e-4)
    done("release")
    assert not world.robot.held
    done("fetch")
    assert world.robot.held
    assert world.robot.foot > 0.02
    done("fluidize")
    assert (world.bed.surface, armed.carriage.blower) == (0, 0)


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("grbl_reset", "restarted"),
        ("grbl_locked", "restarted"),
        ("grbl_limit", "limit switch (ALARM:1)"),
        ("grbl_unplug", "was lost"),
        ("grbl_silence", "stopped answering"),
    ],
)
def test_a_fault_ends_the_job_with_its_cause_and_only_homing_moves_again(armed, fault, cause):
    armed.grbl.inject(fault, 0)
    outcome = armed.conduct("move", x=0.2, y=0.1).outcome
    assert outcome.code == Code.DEVICE_FAULT
    assert cause in outcome.text
    stopped_at = armed.carriage.position
    state = armed.wait(12)
    assert armed.axes.link.ready
    assert (state.homed, state.gripping, state.problem) == (False, True, outcome.text)
    assert math.isnan(state.x)
    assert armed.carriage.position == stopped_at
    armed.home()


def test_an_emergency_stop_ends_the_blower(armed):
    def press():
        if armed.carriage.blower:
            armed.plant.board.trip(Fault.EMERGENCY_STOP)

    start = armed.now
    assert armed.conduct("fluidize", press).outcome.code == Code.EMERGENCY_STOP
    assert armed.now - start < 0.5
    assert (armed.carriage.blower, armed.axes.state.blowing) == (0, False)


@pytest.mark.parametrize("fault", ["grbl_lost_ok", "grbl_early_idle", "grbl_inches", "grbl_wpos"])
def test_a_quirk_neither_ends_a_move_early_nor_fails_it(homed, fault):
    homed.grbl.inject(fault, 1000)
    homed.axes.move_to(*GOAL, 0.2)
    homed.assert_at(GOAL)


@pytest.mark.parametrize("pace", [0.1, 1, 8])
def test_the_emulator_need_not_keep_real_time(bench, pace):
    bench.pace = pace
    bench.home()
    bench.axes.run_blower(7, 10)
    assert bench.finish().problem == ""
    bench.grbl.inject("grbl_limit")
    bench.axes.move_to(*GOAL, 0.2)
    assert "ALARM:1" in bench.finish().problem
    bench.home()


def test_a_board_that_does_not_reset_on_opening_is_reset_and_nothing_moves(bench):
    bench.grbl.inject("grbl_no_auto_reset", 0)
    start = bench.carriage.position
    state = bench.wait(4)
    assert (state.problem, state.homed, state.gripping) == ("", False, True)
    assert bench.carriage.position == start


@pytest.mark.parametrize("after", [0, 0.1, 0.6, 1.3])
def test_a_halt_keeps_the_position_and_the_grip(homed, after):
    homed.axes.move_to(*GOAL, 0.2)
    homed.wait(after)
    homed.axes.halt()
    assert homed.finish().gripping
    assert homed.carriage.position[0] <= 0.2 * after
    homed.assert_at(homed.carriage.position)
    homed.axes.move_to(*GOAL, 0.2)
    homed.assert_at(GOAL)


def test_a_halt_leaves_an_empty_gripper_open(homed):
    homed.axes.open_gripper()
    homed.finish()
    homed.axes.move_to(0, 0, 0.1, 0.2)
    homed.wait(0.5)
    homed.axes.halt()
    assert homed.finish().problem == ""
    assert homed.carriage.gripper_open


def test_halted_homing_leaves_no_problem_and_no_position(bench):
    bench.axes.home()
    bench.wait(2, lambda: bench.carriage.moving)
    bench.axes.halt()
    state = bench.finish()
    assert (state.problem, state.homed, bench.carriage.moving) == ("", False, False)


def test_the_blower_ramps_down_and_ends_without_a_host(homed):
    homed.axes.run_blower(1, 1)
    homed.axes.link.close()
    powers = []
    for _ in range(25):
        homed.sleep(0.1)
        powers.append(homed.carriage.blower)
    assert list(dict.fromkeys(powers)) == [1, 0.9, 0.7, 0.5, 0.3, 0.1, 0]


def test_the_longest_blower_run_fits_the_buffer(homed):
    rig = change_rig(homed.rig, {"gantry": {"grbl": {"blower_power": 99_999}}})
    homed.axes.close(homed.sleep)
    homed.sleep(0.02)
    homed.axes = GrblAxes(rig, homed.clock)
    homed.wait(1)
    homed.axes.link.send(["$X"])
    homed.wait(0.1)
    homed.axes.run_blower(600, 600)
    assert homed.wait(1).blowing
    assert homed.carriage.blower == 1


def test_closing_brakes_a_move(homed):
    homed.axes.move_to(*GOAL, 0.2)
    homed.wait(0.4)
    homed.axes.close(homed.sleep)
    homed.sleep(2)
    assert homed.carriage.position[0] < 0.1


def test_a_move_beyond_the_travel_names_the_alarm(homed):
    homed.axes.move_to(2, 0, 0.4, 0.2)
    assert "ALARM:2" in homed.finish().problem
    homed.home()


def test_a_board_that_boots_locked_refuses_a_move_until_it_is_homed(bench):
    bench.axes.move_to(*GOAL, 0.2)
    assert "(error:9): it is locked" in bench.finish().problem
    bench.home()


def test_the_hold_button_ends_a_move_for_good(homed, monkeypatch):
    homed.axes.move_to(*GOAL, 0.2)
    homed.wait(0.3)
    buttons, read = [b"!"], Terminal.read
    monkeypatch.setattr(Terminal, "read", lambda self: read(self) + b"".join(buttons))
    assert "hold button" in homed.finish().problem
    buttons[:] = [b"~"]
    homed.wait(2)
    assert homed.carriage.position[0] < 0.1


def test_the_driver_keeps_to_grbls_rules_for_the_line(homed, monkeypatch):
    heard, read = [], Terminal.read
    monkeypatch.setattr(Terminal, "read", lambda self: heard.append(read(self)) or heard[-1])
    homed.axes.move_to(*GOAL, 0.2)
    homed.wait(4)
    sent = b"".join(heard)
    assert sent.count(b"?") <= 5 * 4
    assert b"\r" not in sent
    assert sent.startswith(b"\nG")  # the empty line that ends grblHAL's repeating of an error


def test_a_digit_changed_on_the_line_is_found_out(homed, monkeypatch):
    read = Terminal.read
    monkeypatch.setattr(Terminal, "read", lambda self: read(self).replace(b"X-800", b"X-900"))
    homed.axes.move_to(*GOAL, 0.2)
    assert "100.00 mm from its goal" in homed.finish().problem


@pytest.mark.parametrize(
    ("garbled", "cause"), [(b"$G", "error:3"), (b"M8", "error:20"), (b"$G\n", "did not confirm")]
)
def test_a_garbled_order_is_never_called_done(homed, monkeypatch, garbled, cause):
    instead = {b"$G": b"$Q", b"M8": b"M88", b"$G\n": b""}[garbled]
    read = Terminal.read
    monkeypatch.setattr(Terminal, "read", lambda self: read(self).replace(garbled, instead))
    homed.axes.open_gripper()
    assert cause in homed.wait(10, lambda: homed.axes.state.problem).problem


def test_a_rig_that_exceeds_the_machine_is_refused_before_it_moves(bench):
    bench.axes = GrblAxes(change_rig(bench.rig, {"gantry": {"lift_high": 0.6}}), bench.clock)
    start = bench.carriage.position
    bench.axes.home()
    assert "gantry.grbl.lift_zero" in bench.finish().problem
    assert bench.carriage.position == start


def test_the_checkup_reads_the_settings_and_moves_nothing(bench):
    start = bench.carriage.position
    found = check_grbl(bench.rig, bench.clock, bench.sleep)
    assert (found.firmware, found.state, found.objection) == (
        "Grbl 1.1h ['$' for help]",
        "Alarm",
        "",
    )
    assert (found.homing, found.soft_limits, found.hard_limits) == (True, True, True)
    assert bench.carriage.position == start


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (b"", "it is silent"),
        (b"start\x1b\n", "it said 'start\\?'"),
        (b"Grbl 0.9j ['$' for help]\r\n", "install GRBL 1.1"),
        (b"Grbl 1.1h ['$' for help]\r\n", "has not answered"),
    ],
)
def test_the_checkup_names_a_wrong_device(bench, tmp_path, words, cause):
    other = Terminal(tmp_path / "other")

    def chatter(seconds):
        other.read()
        other.write(words)
        bench.now += 10 * seconds

    rig = change_rig(RIG, {"gantry": {"port": str(tmp_path / "other")}})
    with pytest.raises(RigError, match=cause):
        check_grbl(rig, bench.clock, chatter)
    other.close()


def test_the_checkup_names_a_missing_port(bench):
    bench.grbl.close()
    with pytest.raises(RigError, match="does not exist"):
        check_grbl(bench.rig, bench.clock, bench.sleep)
