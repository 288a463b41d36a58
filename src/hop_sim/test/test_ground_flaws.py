"""Rebound, toe, ripple and scatter, on the physics alone."""

import numpy as np
import pytest

from hop_model.board import PERIOD, SpringCommand
from hop_model.realistic import with_flaws
from hop_model.rig_file import load_rig
from hop_model.springs import landing_spring
from hop_sim.plant import Plant
from hop_sim.world import World

G, BODY, FOOT, FRICTION, LEG = 9.81, 2.5, 0.5, 0.15, 0.215


def world(*, craters=False, **simulation):
    return World(load_rig(changes={"simulation": simulation, "bed": {"keeps_craters": craters}}))


def told_hop(injected, ratio, stiffness, drop, **simulation):
    """The height in cm under a controller that is told the truth, and acts at 10 kHz."""
    robot, step = world(**simulation).robot, 1e-4
    speed = -((2 * G * (1 - FRICTION) * drop) ** 0.5)
    robot.hold(LEG, speed)
    robot.release()
    robot.place_foot(0.0, speed)
    rest, switched = LEG, False
    for _ in range(5000):
        length, speed = robot.body - robot.foot, robot.body_speed - robot.foot_speed
        if not switched and speed >= 0 and length < LEG - 1e-3:
            force = ratio * 4800 * -robot.ground.floor - FOOT * G
            energy = injected + stiffness * (rest - length) ** 2 / 2
            stiffness, rest, switched = force**2 / (2 * energy), length + 2 * energy / force, True
        *_, (_, ground) = robot.advance(stiffness * (rest - length - speed * step / 2), step)
        if switched and not ground and robot.foot >= robot.ground.contact_height:
            break
    centre = np.average([robot.body - LEG, robot.foot], weights=[BODY, FOOT])
    speed = np.average([robot.body_speed, robot.foot_speed], weights=[BODY, FOOT])
    return 100 * (centre + speed**2 / (2 * G * (1 + FRICTION)))


def press_and_unload(load, **simulation):
    """The foot's heights under a load that comes and goes slowly, and under it once more."""
    robot = world(**simulation).robot
    robot.hold(LEG)
    robot.place_foot(0.0)
    heights = []
    for start, end in ((-FOOT * G, load), (load, 0.01 - FOOT * G), (-FOOT * G, 0.9 * load)):
        for force in [*np.linspace(start, end, 1000), *[end] * 200]:
            robot.advance(force, PERIOD)
        heights.append(robot.foot)
    return heights


@pytest.mark.parametrize(
    ("gait", "heights"),
    [
        ((3.66, 1.5, 1296, 0.048), (4.73, 4.78, 4.90)),
        ((1.877, 1.0, 1408, 0.04), (4.00, 4.01, 4.06)),
    ],
)
def test_rebound_gives_the_heights_of_an_independent_integrator(gait, heights):
    found = [told_hop(*gait, rebound=share) for share in (0.001, 0.01, 0.03)]
    assert found == pytest.approx(heights, rel=0.01)


@pytest.mark.parametrize("stiffness", [4800, 1e6])
@pytest.mark.parametrize("share", [0.001, 0.01, 0.1])
def test_the_foot_rises_its_share_and_reloads_without_sinking(share, stiffness):
    loaded, free, again = press_and_unload(100, rebound=share, ground_stiffness=stiffness)
    assert -loaded == pytest.approx((100 + FOOT * G) / stiffness, rel=0.02)
    assert 1 - free / loaded == pytest.approx(share, rel=0.03)
    assert loaded < again < loaded + 0.15 * (free - loaded)


@pytest.mark.parametrize("stiffness", [2000, 4800, 1e6])
@pytest.mark.parametrize("share", [0.001, 0.01, 0.1])
def test_a_landing_rings_out_under_the_spring_and_in_the_safe_state(share, stiffness):
    rig = load_rig(changes={"simulation": {"rebound": share, "ground_stiffness": stiffness}})
    plant, command = Plant(rig), SpringCommand(0, 0, landing_spring(rig))
    plant.board.command(command)
    plant.board.arm()
    for tick in range(1500):
        plant.board.command(command)
        if tick == 300:
            plant.world.robot.release()
        plant.tick()
    assert plant.at_rest
    assert abs(plant.world.robot.foot_speed) < 1e-3
    for _ in range(4000):
        plant.tick()
    assert abs(plant.world.robot.foot_speed) < 1e-5
    assert plant.world.forces_on_foot()[1] == pytest.approx(3 * G, abs=FRICTION * 3 * G + 1e-6)


def test_a_toe_sets_in_above_the_surface_and_joins_the_line_below_it():
    ground = world(toe=0.003).robot.ground
    forces = [ground.bearing(height) for height in (0.004, 0.003, 0.0, -0.003, -0.02)]
    assert forces == pytest.approx([0, 0, 3.6, 14.4, 96])
    assert ground.contact_height == 0.003
    heights = np.linspace(0.005, -0.005, 1001)
    slopes = np.diff([ground.bearing(height) for height in heights]) / 1e-5
    assert np.abs(np.diff(slopes)).max() < 0.002 * 4800


def test_ripple_has_its_rms_and_its_lengths():
    depths = np.arange(0.01, 1.01, 2e-4)
    ground = world(ripple=0.03).robot.ground
    shares = np.array([ground.bearing(-depth) for depth in depths]) / (4800 * depths) - 1
    assert (shares.mean(), shares.std()) == pytest.approx((0, 0.03), abs=0.002)
    power, waves = np.abs(np.fft.rfft(shares)) ** 2, np.fft.rfftfreq(len(depths), 2e-4)
    assert power[(waves > 95) & (waves < 505)].sum() > 0.98 * power.sum()


def test_each_hop_scatters_log_normally_with_a_ripple_of_its_own():
    bed = world(scatter=0.1, ripple=0.03).bed
    grounds = [bed.ground((0, 0), hop) for hop in range(1, 1001)]
    logs = np.log([ground.stiffness / 4800 for ground in grounds])
    assert (logs.mean(), logs.std()) == pytest.approx((0, 0.1), abs=0.008)
    assert abs(np.corrcoef(logs[1:], logs[:-1])[0, 1]) < 0.1
    assert np.std([ground.ripple(0.02) for ground in grounds]) == pytest.approx(0.03, rel=0.1)


def test_a_spot_keeps_its_draw_until_the_bed_is_fluidized():
    place = world(craters=True, scatter=0.1)

    def survey(hop):
        return [place.bed.ground((x, 0), hop).stiffness for x in (0, 0.2, 0.4)]

    before = survey(1)
    assert survey(2) == before
    place.level_bed()
    assert len({*before, *survey(2)}) == 6


@pytest.mark.parametrize("seed", range(8))
def test_no_flawed_ground_throws_the_foot_back_faster_than_its_rebound_allows(seed):
    random = np.random.default_rng(seed)
    rig = load_rig(
        changes={"simulation": {"seed": seed, "ground_stiffness": 10 ** (3.5 + seed / 3)}}
    )
    rig = with_flaws(rig, random.uniform(0.1, 3))
    robot, impact = World(rig).robot, random.uniform(0.3, 1.5)
    robot.hold(LEG)
    robot.place_foot(robot.ground.contact_height, -impact)
    fastest = 0.0
    for _ in range(100):
        robot.advance(-rig.true_robot.foot_mass * G, PERIOD)
        fastest = max(fastest, robot.foot_speed)
    assert 0 <= fastest < 1.3 * impact * rig.simulation.rebound**0.5


def test_a_hop_that_stays_within_the_toe_still_gets_fresh_ground():
    place = world(toe=0.009, scatter=0.1)
    robot, first = place.robot, place.robot.ground
    robot.hold(LEG - 0.002, 0.36)
    robot.release()
    robot.place_foot(-0.02)
    place.step(0.0, 0)
    robot.place_foot(-0.002, 0.36)
    while place.jump is None:
        place.step(0.0, 1)
    assert place.jump.height == pytest.approx(0.36**2 / (2 * G * 1.15) - 0.002, abs=1e-4)
    assert (place.jump.stiffness, place.hop) == (first.stiffness, 2)
    assert robot.ground.floor > 0
