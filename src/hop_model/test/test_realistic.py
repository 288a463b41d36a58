import numpy as np
import pytest

from hop_model.realistic import with_flaws, with_true_rig
from hop_model.rig_file import default_rig_text, dump_rig, load_rig, parse_rig


def seeded(seed, **sections):
    return load_rig(changes={"simulation": {"seed": seed}, **sections})


@pytest.mark.parametrize("scale", [1, 3])
def test_every_flaw_has_its_size(scale):
    truth = with_flaws(parse_rig(default_rig_text()), scale).simulation
    sensor, encoder = truth.force_sensor, truth.leg_encoder
    sizes = (truth.rebound, truth.toe, truth.ripple, truth.scatter, sensor.delay)
    sizes += (1 / sensor.bandwidth, encoder.jitter, encoder.repeats)
    expected = np.array([0.01, 0.003, 0.03, 0.1, 0.001, 1 / 200, 0.5, 0.001])
    assert sizes == pytest.approx(scale * expected)


def test_the_true_rig_is_drawn_from_the_uncertainty_value_by_value():
    truths = [with_true_rig(seeded(seed)).simulation for seed in range(400)]
    drawn = [
        (*truth.robot.model_dump().values(), truth.motor.force_constant, truth.force_sensor.gain)
        for truth in truths
    ]
    errors = (np.array(drawn) / (2.5, 0.5, 0.15, 12.5, 1) - 1) / (0.0025, 0.0025, 0.08, 0.015, 0.01)
    assert errors.mean(axis=0) == pytest.approx(np.zeros(5), abs=0.2)
    assert np.cov(errors.T) == pytest.approx(np.eye(5), abs=0.2)
    delays = [truth.force_sensor.delay for truth in truths]
    assert np.mean(delays) == pytest.approx(0.001 * (2 / np.pi) ** 0.5, rel=0.1)
    assert {(truth.rebound, truth.leg_encoder.jitter) for truth in truths} == {(None, None)}


def test_what_the_file_sets_wins_even_if_it_is_zero():
    own = "simulation: {toe: 0, robot: {foot_mass: 0.6}, motor: {force_constant: 11}}"
    truth = with_flaws(parse_rig(own)).simulation
    assert (truth.toe, truth.robot.foot_mass, truth.motor.force_constant) == (0, 0.6, 11)
    assert truth.robot.body_mass == with_flaws(load_rig()).simulation.robot.body_mass != 2.5


def test_a_value_that_is_known_exactly_is_not_drawn():
    rig = with_flaws(seeded(1, uncertainty={"mass": 0, "force_constant": 0}))
    assert (rig.true_robot.mass, rig.simulation.motor.force_constant) == (3, 12.5)


def test_the_drawn_rig_reads_back_stays_as_it_is_and_tells_the_controller_nothing():
    rig = with_flaws(seeded(5))
    assert with_flaws(parse_rig(dump_rig(rig))) == rig
    assert rig.without_simulation() == load_rig().without_simulation()
