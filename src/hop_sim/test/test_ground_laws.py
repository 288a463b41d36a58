"""A ground law of one's own, and a measured curve."""

import sys
from math import inf, nan
from types import SimpleNamespace

import pytest

from hop_model.errors import HopError, InputError
from hop_model.rig import Rig
from hop_model.rig_file import load_rig
from hop_sim.world import World

CURVE = {"points": [[0.01, 20], [0.02, 60], [0.03, 100]]}


def world(**simulation):
    return World(load_rig(changes={"simulation": simulation}))


def crater(place):
    """The depth to which a foot of 0.5 kg sinks from 1 m/s, with its weight taken off."""
    robot = place.robot
    robot.hold(0.215)
    robot.place_foot(0.0, -1.0)
    for _ in range(100):
        robot.advance(-0.5 * 9.81, 1e-3)
    return -robot.ground.floor


@pytest.fixture
def law(monkeypatch):
    def law(bearing):
        made = []

        class Law:
            def __init__(self, *arguments):
                made.append(arguments)
                self.bearing = bearing

        monkeypatch.setitem(sys.modules, "soils", SimpleNamespace(Law=Law))
        return made

    return law


@pytest.mark.parametrize("power", [0.7, 1.3])
def test_a_power_law_takes_up_the_energy_of_the_impact(law, power):
    law(lambda depth, _: 5000 * depth**power)
    depth = crater(world(ground_law="soils:Law"))
    assert 5000 * depth ** (power + 1) / (power + 1) == pytest.approx(0.25, rel=0.01)


def test_the_speed_counts_downward(law):
    law(lambda _, speed: 50 * speed)
    assert crater(world(ground_law="soils:Law")) == pytest.approx(0.5 * 1.0 / 50, rel=0.02)


def test_each_fresh_spot_gets_its_own_law_and_no_truth(law):
    made = law(lambda depth, _: depth)
    bed = world(ground_law="soils:Law", scatter=0.1).bed
    grounds = [bed.ground((0, 0), hop) for hop in (1, 1, 2, 3)]
    for ground in grounds[:3]:
        ground.bearing(-0.01)
    rigs, stiffnesses, seeds = zip(*made, strict=True)
    assert [type(rig) for rig in rigs] == [Rig, Rig]
    assert stiffnesses == (grounds[0].stiffness, grounds[2].stiffness)
    assert len(set(stiffnesses)) == len(set(seeds)) == 2


@pytest.mark.parametrize("answer", [nan, inf, -1.0, None, "12", True, 1j])
def test_what_is_no_force_is_refused(law, answer):
    law(lambda *_: answer)
    with pytest.raises(HopError, match=r"soils:Law returned .* at a depth of .* should return"):
        crater(world(ground_law="soils:Law"))


def test_a_law_that_raises_or_is_absent_is_named(law):
    law(lambda *_: 1 / 0)
    with pytest.raises(HopError, match="soils:Law raised ZeroDivisionError"):
        crater(world(ground_law="soils:Law"))
    with pytest.raises(InputError, match=r"absent_soil:Law cannot be loaded.*PYTHONPATH"):
        world(ground_law="absent_soil:Law")


def test_a_curve_is_scaled_interpolated_and_carried_on_past_its_end():
    ground = world(ground_curve=CURVE, ground_file_scale={"depth": 2, "force": 0.5}).robot.ground
    forces = [ground.bearing(-depth) for depth in (0, 0.01, 0.03, 0.06, 0.08)]
    assert forces == pytest.approx([0, 5, 20, 50, 70])


def test_a_curve_that_ends_falling_stays_level():
    ground = world(ground_curve={"points": [[0.01, 90], [0.02, 60]]}).robot.ground
    assert ground.bearing(-0.5) == 60


def test_scatter_and_toe_lie_on_a_curve():
    ground = world(ground_curve=CURVE, scatter=0.3, toe=0.004).robot.ground
    ratio = ground.stiffness / 4800
    assert abs(ratio - 1) > 0.01
    assert [ground.bearing(0.0), ground.bearing(-0.02)] == pytest.approx([2 * ratio, 60 * ratio])


def test_a_curves_stiffness_is_that_of_the_line_that_takes_the_same_work():
    curve = world(ground_curve=CURVE).robot.ground.law
    assert curve.equivalent_stiffness(0.02) == pytest.approx(2 * (0.1 + 0.4) / 0.02**2)


@pytest.mark.parametrize(
    ("simulation", "complaint"),
    [
        ({"ground_law": "soils.py"}, "module:Class"),
        ({"ground_law": "soils:Law", "ground_file": "press.csv"}, "not both"),
        ({"ground_curve": {"points": [[0.02, 5], [0.01, 9]]}}, "greater than the one before"),
        ({"ground_curve": {"points": [[0.02, -5]]}}, "from 0"),
        ({"ground_curve": {"points": [[0, 0]]}}, "above 0"),
    ],
)
def test_settings_that_make_no_ground_are_refused(simulation, complaint):
    with pytest.raises(InputError, match=complaint):
        world(**simulation)
