import numpy as np
import pytest
from scipy.optimize import brentq

from hop_analysis.design import (
    basin_boundary,
    efficiency_against_margin,
    eigenvalue_curve,
    gait_springs,
    gait_surface,
    least_extension_ratio,
    least_injected,
)
from hop_model import FixedSpring, Params, hop_map, solve_hop
from hop_model.energy_map import hop_map_each
from hop_model.errors import InputError
from hop_model.gaits import find_gaits

RIG = {"mass_ratio": 0.2, "friction": 0.15}
ROBOTS = [{}, RIG]


def difference(energy, params):
    return (hop_map(energy + 1e-5, params) - hop_map(energy - 1e-5, params)) / 2e-5


def params_of(designs, at, robot):
    controls = designs.injected, designs.force_ratio, designs.stiffness_ratio
    return Params(*(control[at] for control in controls), **robot)


@pytest.mark.parametrize(
    ("eigenvalue", "injected", "force_ratio"),
    [(0.5, 12.84, 1.52), (0.0, 27.48, 2.10), (-0.5, 45.88, 2.70)],
)
def test_the_papers_points_a_b_and_c(eigenvalue, injected, force_ratio):
    surface = gait_surface(10, force_ratio, 0.1)
    assert surface.injected.item() == pytest.approx(injected, rel=0.01)
    assert surface.eigenvalue.item() == pytest.approx(eigenvalue, abs=0.02)
    curve = eigenvalue_curve(10, eigenvalue, 0.1)
    assert curve.force_ratio.item() == pytest.approx(force_ratio, rel=0.01)


def test_a_gentle_massless_foot_needs_its_craters_energy():
    stiffness = np.array([0.01, 1.0, 100.0])
    injected = 0.5 * (1 + np.sqrt(1 + 20 * stiffness / (1 + stiffness))) ** 2
    surface = gait_surface(10, [0.5, 1.0], stiffness)
    np.testing.assert_allclose(surface.injected, [injected, injected])
    np.testing.assert_allclose(surface.efficiency[0], 10 / (10 + injected))


@pytest.mark.parametrize("robot", [*ROBOTS, {"mass_ratio": 0.02}])
@pytest.mark.parametrize("energy", [0.5, 10.0])
def test_the_surface_agrees_with_a_dense_scan(energy, robot):
    surface = gait_surface(energy, [0.6, 1.3, 2.5, 8], [0.03, 0.3, 10], **robot)
    trials = np.geomspace(0.01, 1e6, 8000)
    for at in np.ndindex(surface.injected.shape):
        gain = (
            hop_map_each(
                energy, trials, surface.force_ratio[at], surface.stiffness_ratio[at], **robot
            )
            - energy
        )
        roots = trials[1:][
            (gain[1:] * gain[:-1] <= 0) & (np.abs(np.diff(gain)) < 0.02 * trials[1:])
        ]
        assert surface.solutions[at] == len(roots)
        assert surface.injected[at] == pytest.approx(min(roots, default=np.nan), 3e-3, nan_ok=True)
        if len(roots):
            params = params_of(surface, at, robot)
            assert hop_map(energy, params) == pytest.approx(energy)
            assert surface.eigenvalue[at] == pytest.approx(difference(energy, params), 1e-4)


def test_of_several_solutions_the_least_is_given():
    surface = gait_surface(1, 8, 10)
    trials = np.geomspace(1, 1e4, 5000)
    gain = hop_map_each(1, trials, 8, 10) - 1
    roots = trials[1:][gain[1:] * gain[:-1] < 0]
    assert surface.solutions.item() == len(roots) == 3
    assert surface.injected.item() == pytest.approx(roots[0], rel=2e-3)


def test_a_jump_past_the_wanted_energy_is_no_solution():
    before, after = hop_map_each(1, [22.9, 23.2], 1.5, 1, mass_ratio=0.2, friction=0.15)
    assert np.isnan(before)
    assert after > 12
    assert gait_surface(1, 1.5, 1, **RIG).solutions.item() == 0


@pytest.mark.parametrize("robot", ROBOTS)
def test_the_curve_has_the_wanted_energy_and_eigenvalue(robot):
    curve = eigenvalue_curve(10, -0.25, [0.1, 0.3, 1], **robot)
    for at in range(3):
        params = params_of(curve, at, robot)
        assert hop_map(10.0, params) == pytest.approx(10)
        assert difference(10, params) == pytest.approx(-0.25, abs=1e-4)


def test_an_eigenvalue_out_of_reach_gives_nan():
    curve = eigenvalue_curve(10, 0.9, [0.1], force_ratios=[1, 2, 3])
    assert np.isnan([curve.force_ratio, curve.injected, curve.stability_margin]).all()


@pytest.mark.parametrize("robot", ROBOTS)
def test_failing_hops_appear_at_the_basins_boundary(robot):
    boundary = basin_boundary(10, [0.1, 0.3], **robot)
    energies = np.geomspace(1e-3, 1e4, 20_000)
    for force_ratio, stiffness in zip(boundary.force_ratio, boundary.stiffness_ratio, strict=True):
        sides = gait_surface(10, force_ratio * np.array([0.999, 1.001]), stiffness, **robot)
        below, above = (hop_map(energies, params_of(sides, (i, 0), robot)) for i in (0, 1))
        assert below.min() > 0 > above.min()


def test_a_basin_that_stays_global_has_no_boundary():
    assert np.isnan(basin_boundary(10, 0.1, force_ratios=[1, 2]).force_ratio).all()


@pytest.mark.parametrize("robot", ROBOTS)
def test_the_front_is_every_stable_design_that_none_beats(robot):
    grid = np.linspace(1, 3, 11), np.geomspace(0.01, 10, 13)
    surface, front = gait_surface(10, *grid, **robot), efficiency_against_margin(10, *grid, **robot)
    points = zip(surface.efficiency.flat, surface.stability_margin.flat, strict=True)
    stable = {point for point in points if point[1] > 0}
    best = [p for p in stable if not any(q != p and q[0] >= p[0] and q[1] >= p[1] for q in stable)]
    assert len(best) > 1
    assert list(zip(front.efficiency, front.stability_margin, strict=True)) == sorted(best)[::-1]
    assert hop_map(10.0, params_of(front, -1, robot)) == pytest.approx(10)


def test_the_least_injected_energy():
    assert least_injected(0.8, 0.1) == pytest.approx(2)
    assert least_injected(2, 0.25, mass_ratio=0.02) == pytest.approx(11.68, abs=0.005)
    # The first fixed point of all is born at rest, and is unstable.
    from_rest = brentq(lambda injected: hop_map(0.0, Params(injected, 2, 0.25, 0.02)), 11, 12)
    assert least_injected(2, 0.25, mass_ratio=0.02, stable=False) == pytest.approx(from_rest)


def test_the_least_extension_ratio():
    def gain(extension):  # Of a massless foot, over half the depth squared.
        overload = extension / 0.1
        return (overload - 1) / 0.1 - (1 + 2 * (overload - 1) / (1 + extension)) ** 2

    assert least_extension_ratio(0.1) == pytest.approx(brentq(gain, 0.1, 0.15))
    least = least_extension_ratio(0.05, mass_ratio=0.1)
    assert any(gait.stable for gait in find_gaits(FixedSpring(least * 1.0001, 0.05, 0.1)))
    for softer in np.linspace(0.0501, least * 0.9999, 30):
        assert not any(gait.stable for gait in find_gaits(FixedSpring(softer, 0.05, 0.1)))


@pytest.mark.parametrize("robot", [*ROBOTS, {"mass_ratio": 0.1}])
def test_the_spring_for_a_gait(robot):
    springs = gait_springs(10, 0.05, **robot)
    params = FixedSpring(springs.extension_ratio.item(), 0.05, **robot)
    assert hop_map(10.0, params) == pytest.approx(10)
    assert springs.eigenvalue.item() == pytest.approx(difference(10, params), 1e-4)
    assert springs.efficiency.item() == pytest.approx(
        10 / (10 + solve_hop(10, params).books.injected)
    )


def test_a_foot_too_heavy_for_any_spring():
    assert np.isnan(gait_springs(10, 0.27, **RIG).extension_ratio).all()
    assert np.isnan(least_extension_ratio(0.27, **RIG))


@pytest.mark.parametrize(
    "question",
    [
        lambda: gait_surface(-1, 1, 1),
        lambda: gait_surface(10, [1, 0], 1),
        lambda: gait_surface(10, 1, 1, friction=0.1),
        lambda: gait_surface(10, np.ones(10**5), np.ones(10**5)),
        lambda: gait_surface(10, 1.5, 1e-6, mass_ratio=1e-9),
        lambda: eigenvalue_curve(10, np.nan, 1),
        lambda: basin_boundary(10, 1, force_ratios=[2, 2]),
        lambda: gait_springs(np.inf, 1),
        lambda: least_injected(np.nan, 1),
        lambda: least_extension_ratio(-1),
    ],
)
def test_a_question_outside_the_model_is_refused(question):
    with pytest.raises(InputError):
        question()
