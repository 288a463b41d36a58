import os
import threading
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from hop_analysis.sweeps import bifurcation, map_many, sweep
from hop_analysis.sweeps._parallel import run_in_chunks
from hop_model import FixedSpring, Params, hop_map
from hop_model.errors import InputError
from hop_model.gaits import Fate, find_basins, find_gaits

LIGHT_FOOT = Params(13, 2, 0.25, 0.02)
RIG = Params(20.3, 1.5, 0.27, 0.2, 0.15)


def test_a_gentle_massless_foot_follows_the_closed_form():
    injected, stiffness = np.array([1.0, 1.99, 3.0, 20.0, 500.0]), np.array([0.1, 1.0, 10.0])
    result = sweep(Params(1, 0.8, 1), injected=injected, stiffness_ratio=stiffness)

    depth = np.sqrt(2 * injected)[:, None]  # The crater takes all that is injected.
    energy = np.where(depth >= 2, 0.5 * depth * (depth - 2) * (1 + 1 / stiffness), np.nan)
    eigenvalue = (1 - depth / (depth - 1) * stiffness / (1 + stiffness)) + 0 * energy
    np.testing.assert_allclose(result.energy, energy)
    np.testing.assert_allclose(result.eigenvalue, eigenvalue)
    np.testing.assert_allclose(result.efficiency, energy / (energy + injected[:, None]))
    np.testing.assert_allclose(result.stability_margin, np.maximum(1 - eigenvalue**2, 0))
    np.testing.assert_array_equal(result.gait_count, np.isfinite(energy))
    assert result.globally_stable is None
    assert list(result.axes) == ["injected", "stiffness_ratio"]
    assert not result.energy.flags.writeable


def test_the_principal_gait_is_the_highest_stable_one():
    result = sweep(Params(1, 8, 10), injected=[200])
    assert (result.gait_count[0], result.energy[0]) == (3, pytest.approx(84.40254))


@pytest.mark.parametrize(
    ("params", "axes"),
    [
        (RIG, {"force_ratio": [0.5, 1.5, 1.9, 2.6], "friction": [0.0, 0.15]}),
        (LIGHT_FOOT, {"mass_ratio": [0.0, 0.02], "injected": [11, 11.6, 11.72, 13.6, 30]}),
        (FixedSpring(1, 0.05, 0.1), {"extension_ratio": [0.052, 0.0548], "friction": [0.0, 0.01]}),
    ],
)
def test_each_point_is_what_a_single_analysis_gives(params, axes):
    result = sweep(params, basins=True, **axes)
    assert result.gait_count.min() == 0 < result.gait_count.max()
    for at in np.ndindex(result.energy.shape):
        here = replace(params, **{name: axes[name][i] for name, i in zip(axes, at, strict=True)})
        gaits = find_gaits(here)
        assert result.gait_count[at] == len(gaits)
        assert result.globally_stable[at] == find_basins(here, max_energy=100).globally_stable
        for name in ("energy", "eigenvalue", "efficiency", "stability_margin"):
            best = max(gaits, key=lambda gait: (gait.stable, gait.energy), default=None)
            expected = getattr(best, name, np.nan)
            assert getattr(result, name)[at] == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(
    ("axes", "message"),
    [
        ({}, "one or two"),
        ({"injected": [1], "friction": [0], "mass_ratio": [1]}, "one or two"),
        ({"extension_ratio": [1]}, "choose from injected"),
        ({"injected": []}, "one row"),
        ({"injected": [[1, 2]]}, "one row"),
        ({"injected": ["1"]}, "real numbers"),
        ({"injected": [1, np.nan]}, "injected is nan"),
        ({"injected": [1, -1, 2]}, "injected is -1"),
        ({"mass_ratio": [0, 1e-12, 1]}, "mass_ratio is 1e-12"),
        ({"mass_ratio": [1, 0], "friction": [0, 0.1]}, "give the foot a mass"),
        ({"injected": np.ones(10**5), "force_ratio": np.ones(10**5)}, "too many"),
        ({"injected": range(10**30)}, "too many"),
    ],
)
def test_a_bad_sweep_is_refused_before_it_starts(axes, message):
    with pytest.raises(InputError, match=message):
        sweep(LIGHT_FOOT, progress=lambda *_: pytest.fail("it started"), **axes)


def test_a_point_that_stalls_the_solver_is_named():
    with pytest.raises(InputError, match="mass_ratio=1e-09"):
        sweep(Params(20, 1.5, 1e-6), mass_ratio=[0, 0, 1e-9])


def test_the_windows_of_the_papers_bifurcation():
    values = [11.0, 11.6, 11.75, 11.8, 11.86, 11.88, 12.1, 12.4, 13.0, 13.6, 14.5]
    result = bifurcation(LIGHT_FOOT, "injected", values)

    assert result.fates[:2] == (Fate.FAILS, Fate.FAILS)
    assert result.period.tolist() == [0, 0, 1, 4, 0, 0, 4, 2, 1, 2, 1]
    assert result.values[result.chaotic].tolist() == [11.86, 11.88]
    np.testing.assert_array_equal(result.lyapunov > 0, result.chaotic)
    kept = np.isfinite(result.energies).sum(axis=1)
    assert kept.tolist() == [0, 0, 1, 4, 128, 128, 4, 2, 1, 2, 1]
    settled = [[0.1791, 0.5557], [0.6501, np.nan], [0.8056, 1.0655], [1.2919, np.nan]]
    np.testing.assert_allclose(result.energies[-4:, :2], settled, atol=1e-4)

    stable, unstable = result.stable, result.unstable
    np.testing.assert_allclose(stable.energy[stable.value == 13.6], [0.8056, 1.0655], atol=1e-4)
    (parent,) = unstable.energy[unstable.value == 13.6]
    assert hop_map(parent, replace(LIGHT_FOOT, injected=13.6)) == pytest.approx(parent)
    assert np.abs(stable.multiplier).max() < 1 < np.abs(unstable.multiplier).min()
    assert np.all(np.diff(unstable.value) >= 0)


def test_an_attractor_out_of_reach_from_rest_is_still_found():
    params = Params(200, 8, 10)
    assert bifurcation(params, "injected", [200]).energies[0, 0] == pytest.approx(84.40254)
    assert bifurcation(params, "injected", [200], start=2.0).fates == (Fate.FAILS,)


@pytest.mark.parametrize(
    "options", [{"start": -1}, {"max_period": 17}, {"samples": 0}, {"values": np.ones(10**6)}]
)
def test_a_bad_bifurcation_is_refused(options):
    with pytest.raises(InputError):
        bifurcation(LIGHT_FOOT, "injected", **{"values": [13], **options})


def test_many_hops_equal_the_map_in_any_layout():
    energies = np.random.default_rng(0).uniform(-1, 15, (300, 70))
    for layout in (energies, energies.T, energies[::2], energies[:0], [1, 2], np.array(3.0)):
        np.testing.assert_array_equal(map_many(layout, RIG), hop_map(layout, RIG))
    with pytest.raises(InputError, match="at most"):
        map_many([1, np.nan, 1e13], RIG, progress=lambda *_: pytest.fail("it started"))


def test_many_hops_hold_little_beside_the_result(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1})
    energies, params = np.ones((2000, 1000), np.float32).T, Params(20, 1.5, 0.1)
    map_many([1.0], params)
    tracemalloc.start()
    try:
        result = map_many(energies, params)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 1.2 * result.nbytes


@pytest.mark.parametrize("cores", [1, 3])
def test_chunks_cover_the_job_once_on_the_allowed_cores(monkeypatch, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(cores)))
    visits, threads, reports = np.zeros(100_001, int), set(), []

    def work(chunk):
        visits[chunk] += 1
        threads.add(threading.current_thread())

    run_in_chunks(work, len(visits), lambda *report: reports.append(report))
    assert np.all(visits == 1)
    assert 1 <= len(threads - {threading.current_thread()}) <= cores
    assert reports == sorted(reports)
    assert reports[-1] == (len(visits), len(visits))


def test_an_interrupt_ends_the_job_and_its_threads():
    chunks = []

    def interrupt(done, _total):
        if done > 1:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_in_chunks(chunks.append, 10**15, interrupt)
    assert max(chunk.stop for chunk in chunks) < 10**15
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("sweep")]
