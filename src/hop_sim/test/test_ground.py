import pytest

from hop_model.rig_file import load_rig
from hop_sim.world import World


def test_by_default_the_ground_is_exactly_linear():
    ground = World(load_rig()).robot.ground
    assert all(ground.bearing(-depth) == 4800 * depth for depth in (0.0, 0.0037, 0.01, 0.0413))


def test_a_surface_layer_has_a_slope_of_its_own():
    ground = World(load_rig(changes={"simulation": {"surface_layer_ratio": 1.5}})).robot.ground
    forces = [ground.bearing(height) for height in (0.01, -0.005, -0.01, -0.02)]
    assert forces == pytest.approx([0, 36, 72, 120])
