"""`simulation.ground_file`. The measured samples are read from the folder in HOP_SAMPLES."""

import os
from pathlib import Path

import numpy as np
import pytest

from hop_bringup.ground_file import with_ground_curve
from hop_bringup.offline.trial import run_trial
from hop_bringup.options import choose_rig
from hop_model.errors import InputError
from hop_model.rig_file import dump_rig, load_rig, parse_rig, update_rig_file
from hop_sim.world import World


def write_rig(folder, law=lambda depth: 6000 * depth, approach=0.005):
    """A rig file beside a simulated press, whose height in mm falls and whose force has a bias."""
    depths = np.arange(-approach, 0.04, 1e-4)
    rows = "".join(f"{80 - 1e3 * d:.2f};{2 + law(max(d, 0)):.3f}\n" for d in depths)
    (folder / "press.csv").write_text("height (mm);load (N)\n" + rows)
    (folder / "rig.yaml").write_text("simulation:\n  ground_file: press.csv\n")
    return folder / "rig.yaml"


def sample_ground(name):
    if "HOP_SAMPLES" not in os.environ:
        pytest.skip("HOP_SAMPLES does not name the folder of the public samples")
    file = Path(os.environ["HOP_SAMPLES"], "intrusion", name)
    rig = load_rig(changes={"simulation": {"ground_file": str(file)}})
    return World(with_ground_curve(rig)).robot.ground


def test_a_straight_press_hops_as_the_line_of_its_slope(tmp_path):
    on_file = run_trial(load_rig(write_rig(tmp_path)), 2)
    on_line = run_trial(load_rig(changes={"simulation": {"ground_stiffness": 6000}}), 2)
    assert [hop.height for hop in on_file] == pytest.approx([h.height for h in on_line], rel=0.01)
    assert [hop.stiffness for hop in on_file] == pytest.approx([6000] * 2, rel=0.002)


@pytest.mark.parametrize("approach", [0, 0.005])
@pytest.mark.parametrize("power", [0.7, 1.3])
def test_a_curved_press_keeps_its_shape(tmp_path, power, approach):
    def law(depth):
        return 100 * (depth / 0.02) ** power

    ground = World(choose_rig(write_rig(tmp_path, law, approach))).robot.ground
    depths = (0.005, 0.02, 0.035)
    # The surface is where a line through the first rise begins, so a soft start moves it down.
    shifts = [0.02 * (ground.bearing(-d) / 100) ** (1 / power) - d for d in depths]
    assert shifts == pytest.approx([0] * 3, abs=1.2e-3)
    assert np.ptp(shifts) < 0.4e-3


def test_a_rig_that_has_run_does_without_the_file_until_it_names_another(tmp_path):
    rig = choose_rig(write_rig(tmp_path))
    (tmp_path / "press.csv").unlink()
    assert with_ground_curve(parse_rig(dump_rig(rig))) == rig
    other = dump_rig(rig).replace("press.csv", "other.csv", 1)
    with pytest.raises(InputError, match=r"simulation\.ground_file: .*other\.csv"):
        with_ground_curve(parse_rig(other))


def test_rows_that_are_left_out_are_named(tmp_path):
    rig = write_rig(tmp_path)
    press = tmp_path / "press.csv"
    press.write_text(press.read_text().replace("70.00;", "n/a;"))
    assert "Left out line 152" in " ".join(choose_rig(rig).simulation.ground_curve.warnings)


def test_calibration_can_still_update_the_rig_file(tmp_path):
    update_rig_file(path := write_rig(tmp_path), {"robot": {"rail_friction": 0.1}})
    assert "ground_file: press.csv" in path.read_text()
    assert load_rig(path).robot.rail_friction == 0.1


def test_a_stiffness_beside_a_curve_and_a_table_without_names_are_refused(tmp_path):
    with pytest.raises(InputError, match="ground_file_scale"):
        choose_rig(write_rig(tmp_path), "5000")
    (tmp_path / "press.csv").write_text("".join(f"{n},{5 * n}\n" for n in range(20)))
    with pytest.raises(InputError, match="depth_mm,force_N"):
        choose_rig(tmp_path / "rig.yaml")


def test_the_measured_sand_stiffens_with_depth():
    ground = sample_ground("sand_plate_60mm.csv")
    assert ground.bearing(-0.02) / 0.02 == pytest.approx(2550, rel=0.1)
    assert ground.bearing(-0.038) - ground.bearing(-0.028) > 60


def test_the_lander_pads_curve_begins_at_its_surface():
    ground = sample_ground("lander_pad_impact.csv")
    forces = [ground.bearing(-depth) for depth in (0, 0.0018, 0.006, 0.0274, 0.0934)]
    assert forces == pytest.approx([0, 102, 553, 325, 592])
