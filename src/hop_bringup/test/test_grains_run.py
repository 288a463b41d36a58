"""Runs on grains. The slow ones need LAMMPS: `make grains`."""

import sys

import pytest

from hop_model.errors import InputError
from hop_sim.physics.grains.lammps_process import find_lammps


@pytest.fixture(scope="module")
def rig(quick_rig):
    return quick_rig(simulation={"physics": "grains"}, bed={"keeps_craters": True})


@pytest.fixture(scope="module")
def cache(tmp_path_factory):
    try:
        find_lammps()
    except InputError:
        pytest.skip("LAMMPS is not installed: run 'make grains'")
    return tmp_path_factory.mktemp("cache")


def test_without_lammps_no_node_starts(start, rig, tmp_path):
    main = f"import sys; from hop_bringup.cli import main; sys.prefix = {str(tmp_path)!r}; main()"
    command = (sys.executable, "-c", main, "run", "--rig", str(rig))
    run = start(*command, environment={"PATH": str(tmp_path)}).finish(2)
    (line,) = (run.stdout + run.stderr).splitlines()
    assert "make grains" in line
    assert not (run.folder / "runs").exists()


@pytest.mark.slow
def test_chained_drops_jump_after_a_settling_that_was_broken_off(hop, rig, cache):
    environment = {"XDG_CACHE_HOME": str(cache)}
    broken_off = hop("run", "--rig", rig, "--json", environment=environment)
    broken_off.wait_for("25%")
    broken_off.press_ctrl_c()
    assert broken_off.finish().report["outcome"] == "stopped"
    assert not list(cache.glob("hopstack/grains*"))

    run = hop("run", "--rig", rig, "--json", "--hops", 2, environment=environment).finish()
    assert "100%" in run.stderr
    assert "in lockstep" in run.stderr
    assert len(list(cache.glob("hopstack/grains*"))) == 1
    first, second = run.report["hops"]
    assert first["force_over_depth"] != pytest.approx(second["force_over_depth"], rel=1e-3)
    for one in (first, second):
        assert not one["flags"]
        assert 0.03 < one["true_height"] < 0.09
        assert one["height"] == pytest.approx(one["true_height"], abs=0.003)
        assert one["true_stiffness"] == 4800 < one["force_over_depth"] < 2 * 4800


@pytest.mark.slow
def test_ctrl_c_on_emulated_grains_leaves_a_whole_bag(hop, rig, cache, read_bag):
    arguments = ("run", "--rig", rig, "--json", "--plant", "emulator", "--realistic")
    run = hop(*arguments, environment={"XDG_CACHE_HOME": str(cache)})
    run.wait_for("\n   1  ")
    run.press_ctrl_c()
    report = run.finish().report
    assert report["outcome"] == "stopped"
    assert not report["hops"][0]["flags"]
    samples = [sample for batch in read_bag(run.bag)["/samples"] for sample in batch.samples]
    assert [sample.sequence for sample in samples] == list(range(len(samples)))
    assert not any(sample.fault for sample in samples)
