import numpy as np
import pytest

from hop_model.board import BoardState, Spring, SpringCommand
from hop_model.rig_file import load_rig
from hop_sim.plant import Plant

HOLD = Spring(3000.0, 0.215, 60.0)
HELD = 150  # ticks before the release


def drop(clearance, ticks, commands_until=10**9, **simulation):
    plant = Plant(load_rig(changes={"simulation": simulation}))
    plant.board.command(SpringCommand(0, 0, HOLD))
    plant.board.arm()
    robot = plant.world.robot
    robot.foot, robot.body = clearance, clearance + HOLD.rest_length
    samples = []
    for tick in range(ticks):
        if tick < commands_until:
            plant.board.command(SpringCommand(tick, 0, HOLD))
        robot.held = tick < HELD
        samples.append(plant.tick())
    return samples


def column(samples, name):
    return np.array([getattr(sample, name) for sample in samples])


def test_the_robot_falls_at_g_less_the_rails_friction():
    fall = drop(0.5, 400)[300:]
    parabola = np.polyfit(column(fall, "time"), column(fall, "body_height"), 2)
    assert 2 * parabola[0] == pytest.approx(-9.81 * 0.85, rel=1e-3)


def test_the_sensor_reads_the_weight_below_it_with_its_noise():
    plant = Plant(load_rig())
    forces = column([plant.tick() for _ in range(4000)][200:], "force_z")
    assert forces.mean() == pytest.approx(-0.15 * 9.81, abs=0.03)
    assert forces.std() == pytest.approx(0.5, rel=0.05)


def test_the_encoders_count_in_steps():
    counts = column(drop(0.05, 300), "leg_length") / 10e-6
    assert counts == pytest.approx(np.round(counts), abs=1e-6)


def test_a_seed_fixes_the_noise():
    assert drop(0.05, 50, seed=1) == drop(0.05, 50, seed=1) != drop(0.05, 50, seed=2)


def test_the_ground_never_springs_back():
    landing = drop(0.05, 1500)[262:]
    foot = column(landing, "body_height") - column(landing, "leg_length")
    assert foot[-1] < -29.43 / 4800
    assert np.diff(foot).max() < 11e-6


@pytest.mark.parametrize("ground", [2000, 4800, 50000])
def test_the_safe_state_lands_the_highest_drop_and_lets_the_body_down_gently(ground):
    samples = drop(0.1, 4000, commands_until=100, ground_stiffness=ground)
    assert samples[210].state == BoardState.SAFE
    assert np.abs(column(samples[:1200], "leg_length") - 0.215).max() < 0.06
    assert np.diff(column(samples[1000:], "body_height")).min() > -0.1e-3
    assert samples[-1].motor_force == pytest.approx(0, abs=1)
