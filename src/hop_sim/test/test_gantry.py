"""The conductor on the simulated axes, judged by the simulator's truth."""

from math import inf, nan

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hop_model.board import Fault, SpringCommand
from hop_model.gantry.conductor import Conductor
from hop_model.gantry.outcome import Code
from hop_model.realistic import with_flaws
from hop_model.rig_file import load_rig
from hop_model.springs import landing_spring
from hop_sim.simulator import Simulator

BRISK = {"travel_speed": 1, "lift_speed": 1, "acceleration": 4}
BRISK |= {"blower_run": 0.2, "blower_ramp": 0.1}
GOALS = {"move": {"x": 0.4, "y": 0.2}, "lift": {"clearance": 0.05}}
GOALS["intrude"] = {"depth": 0.002, "speed": 0.02}
ACTIONS = ("home", "move", "fetch", "find_surface", "intrude", "lift", "release", "fluidize")


class Bench:
    """A rig whose leg is held by the landing spring. Every batch checks the interlocks."""

    def __init__(self, *, ready=True, instant=False, gantry=BRISK, rig=None, **simulation):
        changes = {"gantry": gantry, "bed": {"keeps_craters": True}, "simulation": simulation}
        self.rig = load_rig(changes=changes | (rig or {}))
        self.simulator = Simulator(self.rig, instant=instant)
        self.conductor, self.board = self.simulator.conductor, self.simulator.plant.board
        self.world = self.simulator.plant.world
        self.robot, self.carriage = self.world.robot, self.world.carriage
        self.step()
        if ready:
            self.arm()
            self.do("home")

    def arm(self):
        self.board.arm()
        self.step(60)

    def step(self, batches=1):
        robot, carriage = self.robot, self.carriage
        for _ in range(batches):
            spot, speed, held = carriage.position[:2], carriage.speed, robot.held
            stopped = self.conductor.status.problem
            self.board.command(SpringCommand(0, 0, landing_spring(self.rig)))
            self.simulator.next_batch()
            x, y, z = carriage.position
            if (x, y) != spot or carriage.blower:
                assert robot.held
                assert robot.foot > self.world.bed.surface
            assert 0 <= x <= 0.8
            assert 0 <= y <= 0.2
            assert -0.1 <= z <= 0.8
            if held and not robot.held:
                assert speed == carriage.speed == 0
            if self.board.fault:
                assert not carriage.blower
            if stopped:
                assert carriage.speed < speed or not carriage.speed

    def until(self, condition):
        for _ in range(5000):
            if condition():
                return
            self.step()
        raise AssertionError("20 s of simulated time went by")

    def start(self, name, **goal):
        return self.conductor.start(name, **{**GOALS.get(name, {}), **goal})

    def end(self, job):
        self.until(lambda: job.outcome)
        return job.outcome.code

    def attempt(self, name, **goal):
        return self.end(self.start(name, **goal))

    def do(self, name, **goal):
        job = self.start(name, **goal)
        assert self.end(job) is Code.DONE, job.outcome
        return job

    def stand(self):
        self.do("lift", clearance=0.02)
        self.do("release")
        self.step(120)
        assert self.robot.foot < 0

    def refuses(self, name, **goal):
        """Return the code of a goal that ends at once, with nothing moved."""
        before = (self.carriage.position, self.robot.held)
        outcome = self.start(name, **goal).outcome
        self.step(3)
        assert (self.carriage.position, self.robot.held) == before
        assert outcome.text
        return outcome.code


@pytest.fixture
def bench():
    return Bench()


@pytest.mark.parametrize("instant", [False, True])
def test_a_drop_at_a_new_spot_and_a_levelled_bed(instant):
    bench = Bench(instant=instant)
    bench.do("move")
    assert bench.carriage.position[:2] == (0.4, 0.2)
    bench.do("lift")
    assert bench.robot.body == pytest.approx(0.05 + 0.215, abs=1e-5)
    bench.do("release")
    assert not bench.conductor.status.gripping
    bench.do("fetch")
    assert bench.conductor.status.gripping
    assert bench.robot.body == pytest.approx(0.02 + 0.215 + 0.13, abs=1e-5)
    assert bench.world.bed.floor((0.4, 0.2)) < -29.43 / 4800
    bench.do("fluidize")
    assert bench.world.bed.craters == {}
    bench.do("home")
    assert (bench.conductor.status.x, bench.conductor.status.y) == (0, 0)


def test_travel_and_the_blower_take_the_rigs_time():
    bench = Bench(gantry={"blower_run": 0.5, "blower_ramp": 0.25})
    times = [bench.simulator.plant.time]
    for name, goal in (("move", {"x": 0.2, "y": 0.0}), ("fluidize", {})):
        bench.do(name, **goal)
        times.append(bench.simulator.plant.time)
    assert times[1] - times[0] == pytest.approx(0.2 / 0.2 + 0.2 / 1.0, abs=0.015)
    assert times[2] - times[1] == pytest.approx(0.75, abs=0.005)


@pytest.mark.parametrize(
    ("surface", "ground", "friction", "instant", "tolerance"),
    [
        (0.0, 4800, 0, False, 0.1e-3),
        (0.003, 2000, 0, False, 0.2e-3),
        (-0.01, 50000, 0, False, 0.1e-3),
        (-0.004, 4800, 0, True, 0.1e-3),
        (0.0, 4800, 2, False, 0.5e-3),
    ],
)
def test_the_surface_is_found_by_touch(surface, ground, friction, instant, tolerance):
    bench = Bench(instant=instant, ground_stiffness=ground, motor={"friction": friction})
    bench.world.level_bed(surface)
    assert bench.do("find_surface").surface == pytest.approx(surface, abs=tolerance)
    assert bench.world.bed.floor((0, 0)) > surface - 1e-3
    bench.do("lift")
    assert bench.robot.body - 0.215 - surface == pytest.approx(0.05, abs=tolerance)


@pytest.mark.parametrize(("surface", "cause"), [(-0.05, "no ground"), (0.04, "struck something")])
def test_a_surface_out_of_reach_is_reported_with_the_foot_clear(surface, cause):
    bench = Bench(gantry={"probe_depth": 0.005})
    bench.world.level_bed(surface)
    job = bench.start("find_surface")
    assert bench.end(job) is Code.NO_SURFACE
    assert cause in job.outcome.text
    assert bench.robot.foot > surface


def test_nothing_moves_until_armed_and_homed():
    bench = Bench(ready=False)
    assert {bench.refuses(name) for name in ACTIONS} == {Code.NOT_ARMED}
    bench.arm()
    assert {bench.refuses(name) for name in ACTIONS[1:]} == {Code.NOT_HOMED}


def test_a_standing_robot_is_neither_dragged_nor_blown_at(bench):
    bench.stand()
    assert {bench.refuses(name) for name in ("move", "fluidize", "home")} == {Code.FOOT_IN_BED}
    assert {bench.refuses(name) for name in ("release", "find_surface")} == {Code.NO_GRIP}


def test_a_grip_is_not_enough_while_the_foot_is_down(bench):
    bench.stand()
    job = bench.start("fetch")
    bench.until(lambda: bench.robot.held)
    bench.conductor.cancel(job)
    assert bench.end(job) is Code.CANCELLED
    assert {bench.refuses(name) for name in ("move", "fluidize")} == {Code.FOOT_IN_BED}


def test_goals_out_of_bounds_or_not_numbers_are_refused(bench):
    for bad in (-1e-6, 0.8001, nan, inf, -inf):
        for name, field in (("move", "x"), ("move", "y"), ("lift", "clearance")):
            assert bench.refuses(name, **{field: bad}) is Code.OUT_OF_BOUNDS
    assert bench.refuses("lift", clearance=0.004) is Code.OUT_OF_BOUNDS


def test_no_second_goal_and_no_release_while_moving(bench):
    job = bench.start("move")
    bench.step(20)
    assert {bench.start(name).outcome.code for name in ACTIONS} == {Code.BUSY}
    assert bench.end(job) is Code.DONE
    bench.simulator.axes.move_to(0.0, 0.0, 0.4, 0.2)
    assert bench.start("release").outcome.code is Code.MOVING
    assert bench.robot.held


def test_a_cancelled_move_brakes_and_keeps_its_position(bench):
    job = bench.start("move")
    bench.step(30)
    bench.conductor.cancel(job)
    assert job.outcome is None
    assert bench.end(job) is Code.CANCELLED
    assert not bench.carriage.moving
    assert 0 < bench.conductor.status.x < 0.1
    bench.do("move")


@pytest.mark.parametrize("name", ["move", "find_surface", "lift", "release", "fluidize"])
def test_the_stop_halts_everything_until_it_is_reset(bench, name):
    job = bench.start(name)
    bench.step(5)
    bench.board.trip(Fault.EMERGENCY_STOP)
    assert bench.end(job) is Code.EMERGENCY_STOP
    assert bench.robot.held
    assert "emergency stop" in bench.conductor.status.problem
    assert "latched" in bench.board.arm()
    assert {bench.refuses(name) for name in ACTIONS} == {Code.EMERGENCY_STOP}
    bench.until(lambda: not bench.board.reset())
    bench.step()
    assert bench.refuses(name) is Code.NOT_ARMED
    bench.arm()
    bench.do("move")


def test_a_gripper_that_misses_is_reported(bench):
    bench.stand()
    bench.simulator.axes.close_gripper = lambda: None
    assert bench.attempt("fetch") is Code.NO_GRIP
    assert bench.robot.foot < 0
    del bench.simulator.axes.close_gripper
    bench.do("fetch")


def test_a_grip_lost_on_the_way_up_halts_the_lift(bench):
    job = bench.start("lift", clearance=0.5)
    bench.step(10)
    bench.robot.held = False
    assert bench.end(job) is Code.NO_GRIP
    assert bench.carriage.position[2] < 0.4


def test_the_gantry_halts_when_the_samples_cease(bench):
    now = [0.0]
    conductor = Conductor(bench.rig, bench.simulator.axes, lambda: now[0])
    assert conductor.start("home").outcome.code is Code.NO_SAMPLES
    conductor.observe(bench.simulator.next_batch())
    job = conductor.start("fluidize")
    assert conductor.status.blowing
    now[0] = 1.1
    conductor.poll()
    conductor.poll()
    assert job.outcome.code is Code.NO_SAMPLES
    assert not conductor.status.blowing


LENGTHS = st.sampled_from([0.0, 0.005, 0.02, 0.05, 0.1, 0.2, 0.9, -0.1, nan])
STEPS = st.tuples(
    st.sampled_from([*ACTIONS, "move", "release"]),
    LENGTHS,
    LENGTHS,
    st.sampled_from(["finish"] * 5 + ["cancel", "cancel", "go on", "stop"]),
    st.integers(0, 60),
)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(STEPS, min_size=6, max_size=12))
def test_no_sequence_of_goals_breaks_an_interlock(steps):
    bench = Bench()
    for name, first, second, ending, batches in steps:
        goal = {"move": {"x": first, "y": second}, "lift": {"clearance": first}}.get(name, {})
        job = bench.start(name, **goal)
        bench.step(batches)
        if ending == "cancel":
            bench.conductor.cancel(job)
        elif ending == "stop":
            bench.board.trip(Fault.EMERGENCY_STOP)
        if ending != "go on":
            bench.end(job)


def press(bench, depth=0.19):
    """Return the ground's largest force, the shortest leg and the greatest depth of a press."""
    job, robot, force, leg = bench.start("intrude", depth=depth, speed=0.02), bench.robot, 0, inf
    while not job.outcome:
        bench.step()
        force, leg = max(force, bench.world.forces_on_foot()[1]), min(leg, robot.body - robot.foot)
    assert job.outcome.code is Code.DONE
    assert robot.held
    assert robot.foot > 0.02
    return {"force": force, "leg": leg, "depth": -bench.world.bed.floor((0.0, 0.0))}


@pytest.mark.parametrize(
    ("rig", "goal", "what", "limit"),
    [
        ({}, 0.003, "depth", 0.003),
        ({"bed": {"depth": 0.005, "keeps_craters": True}}, 0.005, "depth", 0.004),
        ({"motor": {"force_limit": 40}}, 0.19, "force", 32),
        ({"motor": {"stroke": 0.03, "force_limit": 300}}, 0.19, "leg", 0.191),
    ],
)
def test_a_press_turns_back_at_the_first_limit(rig, goal, what, limit):
    found = press(Bench(instant=True, rig=rig), goal)[what]
    assert found == pytest.approx(limit, abs=1 if what == "force" else 3e-4)


def test_a_press_turns_back_before_the_motor_overheats():
    bench = Bench(instant=True, rig={"motor": {"continuous_force": 15, "thermal_time": 1}})
    assert 15 < press(bench)["force"] < 35
    assert not bench.board.fault


def test_a_press_needs_a_sound_goal_and_the_grip(bench):
    for depth, speed in ((nan, 0.01), (0.0, 0.01), (0.2, 0.01), (0.01, 0.0), (0.01, 0.2)):
        assert bench.refuses("intrude", depth=depth, speed=speed) is Code.OUT_OF_BOUNDS
    bench.stand()
    assert bench.refuses("intrude", depth=0.01, speed=0.01) is Code.NO_GRIP


@pytest.mark.parametrize("instant", [True, False])
@pytest.mark.parametrize("scale", [1, 3])
def test_the_procedures_bear_a_labs_flaws(scale, instant):
    flaws = with_flaws(load_rig(), scale).simulation.model_dump()
    bench = Bench(instant=instant, **flaws)
    assert 0.5 * flaws["toe"] < bench.do("find_surface").surface < flaws["toe"]
    assert bench.world.bed.floor((0, 0)) > 0
    bench.stand()
    bench.do("fetch")
    assert bench.robot.held
    assert bench.robot.foot > 0.02


def test_a_flawed_drop_does_not_depend_on_how_long_the_rig_idled():
    def drop(idle):
        bench = Bench(instant=True, **with_flaws(load_rig()).simulation.model_dump())
        for name in ("find_surface", "lift", "release"):
            bench.step(idle)
            bench.do(name)
        bench.step(100)
        return bench.robot.body, bench.robot.foot

    assert drop(20) == drop(33)
