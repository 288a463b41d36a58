"""The controller, the estimator and the planner on ground that is not the model's, without ROS."""

import numpy as np
import pytest

from hop_analysis.bags import SAMPLE_DTYPE
from hop_analysis.validation.measurement import measure_landings
from hop_bringup.offline.lockstep import Lockstep
from hop_bringup.offline.trial import run_trial
from hop_model.records import HopFlag
from hop_model.rig_file import load_rig

ON = {"enabled": True}
BENT = {
    "layer": {"surface_layer_ratio": 1.41},
    "drag": {"drag": ON},
    "added mass": {"added_mass": ON},
}
# A line through the force does not tell the grains' inertia from what they can bear.
FORCE_ERRORS = {"layer": 0.006, "drag": 0.01, "added mass": 0.06}
KINDS = {
    **BENT,
    "step": {"stride": 0.1, "patches": {"x_from": 0.1, "ratio": 2}},
    "patch": {"stride": 0.1, "patches": {"x_from": 0.1, "x_to": 0.2, "ratio": 0.7}},
    "gradient": {"stride": 0.1, "gradient_x": 0.6},
    "uneven": {"uneven": ON},
}


def fixed_hops(simulation, hops):
    bench = Lockstep(load_rig(changes={"simulation": simulation}))
    bench.drop(0.04, hops)
    bench.finish()
    return bench


@pytest.mark.parametrize("style", ["cruise", "sport"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_true_height_settles_at_the_target(kind, style):
    controls = {"target_height": 0.04, "style": style}
    run = run_trial(load_rig(changes={"controls": controls, "simulation": KINDS[kind]}), 6)
    assert [hop.summary.flags & ~HopFlag.SATURATED for hop in run] == [0] * 6
    assert [hop.height for hop in run[3:]] == pytest.approx([0.04] * 3, rel=0.05)
    assert [hop.summary.height for hop in run] == pytest.approx(
        [hop.height for hop in run], abs=2e-3 if kind in {"drag", "added mass"} else 0.7e-3
    )


@pytest.mark.parametrize("kind", BENT)
def test_the_surface_and_the_peak_force_are_the_true_ones_live_and_offline(kind):
    bench = fixed_hops({"ground_stiffness": 3400, **BENT[kind]}, 3)
    ground, rig = bench.simulator.plant.world.robot.ground, bench.rig
    landings = measure_landings(rig, [np.array(bench.samples, SAMPLE_DTYPE)])
    assert [hop.flags for hop in bench.hops] == [0] * 3
    for live, (_, jump) in zip(bench.hops, landings, strict=True):
        assert live.surface == pytest.approx(0, abs=0.4e-3)
        bearing = ground.bearing(live.surface - live.depth_at_switch)
        assert live.peak_force == pytest.approx(bearing, rel=FORCE_ERRORS[kind])
        offline = jump.hop.summary
        assert offline.surface == pytest.approx(live.surface, abs=1e-6)
        assert offline.peak_force == pytest.approx(live.peak_force, rel=1e-4)


def test_a_leg_that_only_pauses_does_not_switch():
    controls = {"injected_energy": 4.3, "force_ratio": 1.4, "drop_height": 0.04}
    simulation = {"ground_stiffness": 3000, **BENT["layer"]}
    run = run_trial(load_rig(changes={"controls": controls, "simulation": simulation}), 5)
    assert [hop.summary.flags for hop in run] == [0] * 5
    assert np.ptp([hop.height for hop in run[1:]]) < 2e-3
