import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from hop_bringup.cli.app import app
from hop_model.errors import InputError
from hop_model.rig_file import load_rig


def ground(*arguments):
    command = ["calibrate", "ground", "--json", *map(str, arguments)]
    return json.loads(CliRunner().invoke(app, command, catch_exceptions=False).stdout)


@pytest.fixture
def table(tmp_path):
    """The paper's stress per depth, under its cylinder of 20.43 cm²."""
    rows = (f"{mm},{2.043e-6 * (3.36e5 * mm + 1.38e5 * min(mm, 10)):.4f}" for mm in range(40))
    path = tmp_path / "press.csv"
    path.write_text("\n".join(["depth_mm,force_N", *rows]))
    return path


@pytest.mark.slow
def test_a_press_recovers_both_simulated_regimes(hop, quick_rig):
    rig = quick_rig(simulation={"surface_layer_ratio": 1.41})
    options = ("--rig", rig, "--fast", "--json", "--depth=0.016", "--speed=0.02", "--no-plot")
    fit = hop("calibrate", "intrude", *options).finish().report
    assert fit["stiffness"] == pytest.approx(4800, rel=0.02)
    assert fit["layer_stiffness"] == pytest.approx(1.41 * 4800, rel=0.02)
    assert fit["layer_depth"] == pytest.approx(0.01, rel=0.02)
    assert fit["warnings"] == []
    for source in (fit["bag"], fit["table"]):
        again = ground(source, "--no-plot")
        assert again["stiffness"] == pytest.approx(fit["stiffness"], rel=1e-3)
        assert again["simulated"]


def test_the_result_is_scaled_to_the_foot_and_nothing_is_overwritten(table, tmp_path):
    rig, old = tmp_path / "rig.yaml", tmp_path / "press_fit.png"
    rig.write_text("robot: {foot_area: 0.01}\n")
    old.write_text("mine")
    fit = ground(table, "--probe-diameter=0.051", "--rig", rig, "--write", "--out", tmp_path)
    assert fit["stress_per_depth"] == pytest.approx(3.36e5, rel=1e-3)
    assert fit["stiffness_low"] < fit["stiffness"] < fit["stiffness_high"]
    truth = load_rig(rig).simulation
    written = (*truth.ground_stiffness, truth.surface_layer_depth, truth.surface_layer_ratio)
    assert written == pytest.approx((3360, 0.01, 4.74 / 3.36), rel=1e-3)
    assert old.read_text() == "mine"
    assert Path(fit["plot"]).read_bytes().startswith(b"\x89PNG")

    fit = ground(table, "--rig", rig, "--write", "--no-plot")
    assert "--probe-diameter" in fit["warnings"][0]


@pytest.mark.parametrize("option", ["--probe-diameter=51", "--max-depth=20", "--max-depth=nan"])
def test_a_value_out_of_range_is_refused(table, option):
    with pytest.raises(InputError, match=option.partition("=")[0]):
        ground(table, option)
