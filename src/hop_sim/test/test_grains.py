"""What the grains refuse, their scaling and their cache. None of this needs LAMMPS."""

from contextlib import closing
from math import pi

import pytest

from hop_model.errors import InputError, RigError
from hop_model.realistic import with_flaws
from hop_model.rig_file import load_rig
from hop_sim.physics.grains import recipe
from hop_sim.physics.grains.lammps_process import LammpsProcess
from hop_sim.physics.grains.limits import check_rig
from hop_sim.physics.grains.scaling import Scaling
from hop_sim.physics.grains.settling import cached_bed_path, read_cached_bed, write_cached_bed


def grains(robot=None, **simulation):
    return load_rig(
        changes={"robot": robot or {}, "simulation": {"physics": "grains", **simulation}}
    )


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("ground_law", "soils:Bekker"),
        ("ground_file", "press.csv"),
        ("rebound", 0.01),
        ("toe", 0.003),
        ("ripple", 0.03),
        ("surface_layer_ratio", 1.41),
        ("drag", {"enabled": True}),
        ("added_mass", {"enabled": True}),
    ],
)
def test_a_law_for_the_ground_is_refused(key, value):
    with pytest.raises(InputError, match=f"leave out simulation.{key},"):
        check_rig(grains(**{key: value}))


@pytest.mark.parametrize(("stiffness", "reason"), [(1000, "sink through"), (30_000, "hardly")])
def test_ground_that_the_bed_cannot_stand_for_is_refused(stiffness, reason):
    with pytest.raises(InputError, match=rf"between 15\d\d and 24\d\d\d N/m.*{reason}"):
        check_rig(grains(ground_stiffness=[4800, stiffness]))


@pytest.mark.parametrize("area", [1e-4, 0.5])
def test_a_foot_out_of_range_is_refused(area):
    with pytest.raises(InputError, match=r"foot_area .* between 0.00057 and 0.23"):
        check_rig(grains({"foot_area": area}))


def test_realistic_adds_only_the_flaws_of_the_rig_and_its_sensors():
    rig = with_flaws(grains())
    check_rig(rig)
    assert rig.simulation.scatter is None
    assert rig.simulation.force_sensor.delay
    assert rig.true_robot != rig.robot


def test_the_scaled_bed_has_the_rigs_foot_gravity_and_stiffness():
    rig = grains({"foot_area": 0.004}).model_copy(update={"gravity": 3.7})
    scaling = Scaling.of(rig, 2000.0)
    assert pi * (recipe.FOOT_RADIUS * scaling.length) ** 2 == pytest.approx(0.004)
    assert recipe.GRAVITY * scaling.force / scaling.mass == pytest.approx(3.7)
    assert recipe.STIFFNESS * scaling.force / scaling.length == pytest.approx(2000.0)


def test_a_light_foot_takes_more_steps_and_slowed_grains_fewer():
    scaling = Scaling.of(grains(), 4800.0)
    assert scaling.steps(1e-3, 0.01) > scaling.steps(1e-3, 0.5) == 14
    assert scaling.slowed(12).steps(1e-3, 0.5) == 2


@pytest.mark.parametrize(
    "name", ["GRAIN", "DENSITY", "WIDTH", "SURFACE", "GRAVITY", "LONGEST_STEP", "FOOT_RADIUS"]
)
def test_the_cache_is_keyed_by_the_recipe(name, monkeypatch):
    before = cached_bed_path(20240829)
    monkeypatch.setattr(recipe, name, 1.01 * getattr(recipe, name))
    assert cached_bed_path(20240829) != before


def test_the_cache_is_the_users_and_keyed_by_the_version(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert cached_bed_path(20240829).parent == tmp_path / "hopstack"
    assert cached_bed_path(20240829) == cached_bed_path(20240829) != cached_bed_path(20220106)


def test_a_damaged_bed_counts_as_missing(tmp_path):
    path = tmp_path / "bed"
    assert read_cached_bed(path) is None
    write_cached_bed(path, b"many grains")
    assert read_cached_bed(path) == b"many grains"
    assert list(tmp_path.iterdir()) == [path]
    whole = path.read_bytes()
    for damaged in (b"", whole[:-1], whole.replace(b"many", b"more")):
        path.write_bytes(damaged)
        assert read_cached_bed(path) is None


def test_an_error_of_lammps_is_passed_on(tmp_path):
    program = tmp_path / "lmp"
    program.write_text("#!/bin/sh\necho 'ERROR: Unrecognized pair style'; echo Last; exit 1\n")
    program.chmod(0o755)
    with (
        closing(LammpsProcess(program)) as lammps,
        pytest.raises(RigError, match="status 1: ERROR: Unrecognized pair style"),
    ):
        lammps.run("pair_style gran/hooke/history")
