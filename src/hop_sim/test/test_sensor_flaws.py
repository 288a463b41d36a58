"""The force sensor's gain, delay and filter, the leg's encoder, and the robot as it really is."""

from math import atan, hypot, tau

import numpy as np
import pytest

from hop_model.board import PERIOD
from hop_model.rig_file import load_rig
from hop_sim.plant import Plant
from hop_sim.sensors import Sensors
from hop_sim.world import World


def rig_with(**simulation):
    return load_rig(changes={"simulation": simulation, "sensors": {"force_noise": 0}})


@pytest.mark.parametrize(
    ("delay", "bandwidth"), [(0.00004, 0), (0.00037, 0), (0.003, 0), (0, 70), (0.001, 200)]
)
def test_a_sine_comes_out_with_the_gain_and_phase_of_the_delay_and_the_filter(delay, bandwidth):
    sensor = {"gain": 1.02, "delay": delay, "bandwidth": bandwidth}
    sensors, rate = Sensors(rig_with(force_sensor=sensor)), tau * 40
    times, read = np.arange(1, 301) * PERIOD, []
    for time in times:
        middles = time - PERIOD + (np.arange(5) + 0.5) * PERIOD / 5
        sensors.feel([(force, force) for force in np.sin(rate * middles)])
        read.append(sensors.wrench((np.sin(rate * time),) * 2)[2])
    ratio = 40 / bandwidth if bandwidth else 0
    expected = 1.02 / hypot(1, ratio) * np.sin(rate * (times - delay) - atan(ratio))
    assert read[50:] == pytest.approx(expected[50:], abs=2e-3)


def test_the_count_jitters_by_its_rms():
    place = World(rig_with(leg_encoder={"jitter": 1.5}))
    counts = np.array([place.sensors.lengths(place.robot)[1] for _ in range(5000)]) / 10e-6
    assert counts.mean() == pytest.approx(34500, abs=0.1)
    assert counts.std() == pytest.approx(hypot(1.5, 12**-0.5), rel=0.04)


def test_the_count_repeats_in_its_share_of_the_ticks_and_loses_nothing():
    place, counts = World(rig_with(leg_encoder={"repeats": 0.05})), []
    for tick in range(5000):
        place.robot.place_foot(place.robot.body - tick * 10e-6)
        counts.append(round(place.sensors.lengths(place.robot)[1] / 10e-6))
    repeated = np.diff(counts) == 0
    assert repeated.mean() == pytest.approx(0.05, abs=0.01)
    assert (np.array(counts[1:]) == np.arange(1, 5000))[~repeated].all()


def test_the_robot_falls_with_its_true_friction_and_weighs_its_true_masses():
    plant = Plant(rig_with(robot={"body_mass": 3, "foot_mass": 0.4, "rail_friction": 0.1}))
    robot = plant.world.robot
    plant.world.carriage.teleport(0, 0, 1.0)
    for _ in range(300):
        plant.tick()
    assert plant.world.forces_on_foot()[0] == pytest.approx(-0.4 * 9.81)
    robot.release()
    for _ in range(200):
        plant.tick()
    momentum = 3 * robot.body_speed + 0.4 * robot.foot_speed
    assert momentum == pytest.approx(-3.4 * 9.81 * 0.9 * 0.2, rel=1e-6)
