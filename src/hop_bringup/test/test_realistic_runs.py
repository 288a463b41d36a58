"""`--realistic`, a ground of one's own, and the warnings, from end to end."""

import shutil
from pathlib import Path

import pytest

from hop_bringup import session
from hop_model.errors import InputError
from hop_model.realistic import with_flaws
from hop_model.rig_file import load_rig

EXAMPLES = Path(__file__).parents[3] / "examples"
WEAK_MOTOR = {"motor": {"force_constant": 11.25}}


def test_a_realistic_run_on_a_curve_warns_and_replays_without_the_file(hop, quick_rig):
    rig = quick_rig(simulation={"ground_file": "press.csv", **WEAK_MOTOR})
    rows = "".join(f"{depth},{5 * depth}\n" for depth in range(40))
    rig.with_name("press.csv").write_text("depth_mm,force_N\n" + rows)
    run = hop("run", "--fast", "--realistic", "--hops", 4, "--rig", rig, "--json").finish()
    shutil.rmtree(rig.parent)
    hops, (warning,) = run.report["hops"], run.report["warnings"]
    assert "motor.force_constant" in warning
    assert run.stderr.count(f"warning: {warning.partition(':')[0]}") == 1
    assert f"Warning: {warning}" in run.stderr.partition("Done after 4 hops")[2]
    assert "Bed:" in run.stderr
    assert "the simulator's" not in run.stderr
    for each in hops:
        assert each["stiffness"] == pytest.approx(each["true_stiffness"], rel=0.15)
        assert each["height"] == pytest.approx(each["true_height"], abs=0.002)
    assert load_rig(run.bag.with_name("rig.yaml")).true_robot == with_flaws(load_rig()).true_robot
    replayed = hop("replay", run.bag, "--json").finish().report
    assert (replayed["hops"], replayed["warnings"]) == (hops, [warning])


def test_a_resumed_realistic_campaign_keeps_its_rig_and_its_warnings(hop, quick_rig, tmp_path):
    (tmp_path / "mine.yaml").write_text("clearances: [0.04]\nrepeats: 4\n")
    rig = quick_rig(simulation=WEAK_MOTOR)
    command = ("campaign", tmp_path / "mine.yaml", "--rig", rig, "--realistic", "--fast", "--json")
    first = hop(*command, "--limit", 3)
    out = first.finish().folder / "runs"
    last, again = (hop(*command, "--out", out).finish() for _ in range(2))
    assert (last.report["drops_before"], last.report["drops"]) == (3, 4)
    for each in (first, last, again):
        (warning,) = each.report["warnings"]
        assert "motor.force_constant" in warning
        assert f"Warning: {warning}" in each.stderr
    one, two = (load_rig(path).simulation for path in out.glob("*/*/rig.yaml"))
    assert one.seed != two.seed
    assert one.model_dump(exclude={"seed"}) == two.model_dump(exclude={"seed"})


def test_the_example_ground_law_is_hopped_on(hop):
    options = ("--fast", "--hops", 2, "--rig", EXAMPLES / "own_ground.yaml", "--json")
    run = hop("run", *options, environment={"PYTHONPATH": str(EXAMPLES)}).finish()
    for each in run.report["hops"]:
        bearing = 4800 * 0.02 * (each["depth_at_switch"] / 0.02) ** 0.8
        assert each["peak_force"] == pytest.approx(bearing, rel=0.1)


def test_hardware_cannot_be_realistic(hop):
    run = hop("run", "--plant", "hardware", "--realistic").finish(2)
    assert "realistic is for a simulated plant" in run.stderr
    with pytest.raises(InputError, match="simulated"), session("hardware", realistic=True):
        pass
