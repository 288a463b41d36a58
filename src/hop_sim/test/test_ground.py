from math import exp, log

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from hop_model.errors import InputError
from hop_model.rig_file import load_rig
from hop_sim.world import World

FOOT, SPEED, PUSH = 0.5, 1.0, 30.0  # kg, m/s at impact, and N from the leg
LOAD = PUSH + FOOT * 9.81
ON = {"enabled": True}


def world(*, craters=False, **simulation):
    return World(load_rig(changes={"simulation": simulation, "bed": {"keeps_craters": craters}}))


def crater(**simulation):
    """The depth to which the foot sinks when it is thrown at the ground and pushed on."""
    robot = world(**simulation).robot
    robot.body, robot.foot, robot.foot_speed = 0.215, 0.0, -SPEED
    for _ in range(200):
        robot.advance(PUSH, 1e-3)
    assert robot.foot_speed == 0
    return -robot.foot


def hop_on_the_spot(place, hops):
    """The ground of each hop, with the foot put into it and taken out again."""
    met = []
    for hop in range(1, hops + 1):
        met.append(place.robot.ground)
        for foot in (-0.02, 0.02):
            place.robot.foot, place.robot.foot_speed = foot, 0.0
            place.step(0.0, hop)
    return met


def visit(place, x, y):
    place.carriage.teleport(x, y, place.robot.body)
    place.step(0.0, 0)
    return place.robot.ground


def test_by_default_the_ground_is_exactly_linear():
    ground = World(load_rig()).robot.ground
    assert all(ground.bearing(-depth) == 4800 * depth for depth in (0.0, 0.0037, 0.01, 0.0413))


def test_a_surface_layer_has_a_slope_of_its_own():
    ground = World(load_rig(changes={"simulation": {"surface_layer_ratio": 1.5}})).robot.ground
    forces = [ground.bearing(height) for height in (0.01, -0.005, -0.01, -0.02)]
    assert forces == pytest.approx([0, 36, 72, 120])


@pytest.mark.parametrize("ratio", [1.0, 1.41])
def test_the_crater_takes_up_the_energy_of_the_impact(ratio):
    depth = crater(surface_layer_ratio=ratio)
    taken = 4800 * (depth**2 / 2 + (ratio - 1) * 0.01 * (depth - 0.005))
    assert taken == pytest.approx(FOOT * SPEED**2 / 2 + LOAD * depth, rel=1e-3)


def test_drag_stops_the_foot_where_the_closed_form_does():
    drag = 580 * 0.0142
    decay = 2 * drag / FOOT

    def steady(depth):
        return (LOAD - 4800 * depth + 4800 / decay) / drag

    def speed_squared(depth):
        return steady(depth) + (SPEED**2 - steady(0)) * exp(-decay * depth)

    assert crater(drag=ON) == pytest.approx(brentq(speed_squared, 0, 0.1), rel=1e-3)
    assert crater(drag=ON) < 0.95 * crater()


@pytest.mark.parametrize("stiffness", [1500, 4800])  # past the full mass's depth, and short of it
def test_added_mass_keeps_the_books_of_momentum(stiffness):
    def momentum_squared(depth):
        def gain(at):
            return 2 * (FOOT + 0.3 * min(at / 0.03, 1)) * (LOAD - stiffness * at)

        return (FOOT * SPEED) ** 2 + quad(gain, 0, depth, points=[0.03])[0]

    depth = crater(added_mass=ON, ground_stiffness=stiffness)
    assert depth == pytest.approx(brentq(momentum_squared, 0, 0.1), rel=2e-3)
    assert depth < 0.97 * crater(ground_stiffness=stiffness)


def test_patches_steps_and_gradients_lie_over_the_bed():
    patches = [
        {"x_from": 0.3, "ratio": 2},
        {"x_from": 0.1, "x_to": 0.5, "y_to": 0.1, "ratio": 0.75},
    ]
    bed = world(craters=True, patches=patches, gradient_y=log(1.5) / 0.2, stride=5)
    spots = {(0, 0): 4800, (0.2, 0): 3600, (0.4, 0): 7200, (0.6, 0): 9600, (0.4, 0.2): 14400}
    assert {spot: round(visit(bed, *spot).stiffness) for spot in spots} == spots


def test_on_fresh_ground_each_hop_is_one_stride_further():
    belt = world(stride=0.1, patches={"x_from": 0.3, "ratio": 0.5}, gradient_x=10 * log(1.1))
    met = [ground.stiffness for ground in hop_on_the_spot(belt, 5)]
    assert met == pytest.approx([4800, 5280, 5808, 3194.4, 3513.84])


def test_a_gradient_ends_at_the_limits_of_the_stiffness():
    for gradient, limit in ((20, 1e6), (-20, 100)):
        assert hop_on_the_spot(world(stride=20, gradient_x=gradient), 4)[-1].stiffness == limit


def test_an_uneven_surface_is_seeded_and_spreads_evenly_over_three_millimetres():
    def heights(seed):
        return [ground.surface for ground in hop_on_the_spot(world(uneven=ON, seed=seed), 300)]

    met = heights(1)
    assert met == heights(1) != heights(2)
    assert 0.0029 < np.abs(met).max() <= 0.003
    assert np.std(met) == pytest.approx(0.003 / 3**0.5, rel=0.1)


def test_an_uneven_bed_keeps_its_heights_and_travel_leaves_no_craters():
    bed = world(craters=True, uneven=ON)
    there, back = ([visit(bed, x, 0).floor for x in (0.2, 0.4, 0.6)] for _ in range(2))
    assert there == back
    assert len(set(there)) == 3
    assert bed.bed.craters == {}


def test_a_patch_without_area_is_refused():
    with pytest.raises(InputError, match=r"simulation\.patches .* x_from below x_to"):
        world(patches=[{"x_from": 0.5, "x_to": 0.3, "ratio": 2}])
