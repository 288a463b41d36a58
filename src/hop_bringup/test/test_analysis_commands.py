import csv
import io
import json
import math
import shlex
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from hop_bringup.cli.app import app
from hop_model import Params, hop_map
from hop_model.errors import InputError

BANDED = "--injected 19 --force-ratio 2.235 --stiffness-ratio 0.1"
NO_GAIT = "--injected 1 --force-ratio 1.5 --stiffness-ratio 0.1"
LIGHT_FOOT = "--force-ratio 2 --stiffness-ratio 0.25 --mass-ratio 0.02"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def ask(line):
    result = CliRunner().invoke(app, shlex.split(line), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def as_json(line):
    return json.loads(ask(f"{line} --json"))


def as_csv(line):
    return list(csv.DictReader(io.StringIO(ask(f"{line} --csv"))))


def test_gait_of_the_papers_banded_example():
    answer = as_json(f"gait {BANDED}")
    (gait,) = answer["fixed_points"]
    assert (gait["energy"], gait["eigenvalue"]) == pytest.approx((1.03647, -0.31953), abs=1e-5)
    assert gait["efficiency"] == pytest.approx(1.03647 / 20.03647, abs=1e-6)
    assert gait["stability_margin"] == pytest.approx(1 - 0.31953**2, abs=1e-5)
    assert answer["globally_stable"] is False
    assert answer["failing"] == [pytest.approx([5.855, 25.904], abs=1e-3)]
    assert not list(Path().iterdir())


def test_gait_lists_every_fixed_point():
    rows = as_csv("gait --injected 200 --force-ratio 8 --stiffness-ratio 10")
    energies = [float(row["energy"]) for row in rows]
    assert energies == pytest.approx([0.66582, 3.33444, 84.40254], abs=1e-5)


def test_no_options_mean_the_papers_rig_in_si_too():
    assert "The paper's rig on ground of 4800 N/m" in ask("gait")
    (gait,) = as_json("gait")["fixed_points"]
    assert gait["energy_j"] == pytest.approx(1.19, abs=0.01)
    assert gait["height_m"] == pytest.approx(gait["energy_j"] / (0.85 * 3 * 9.81))


def test_a_rig_file_and_its_ground_set_the_parameters():
    Path("rig.yaml").write_text("robot: {body_mass: 2.0}")
    params = as_json("gait --rig rig.yaml --ground-stiffness 6480")["params"]
    assert params["stiffness_ratio"] == pytest.approx(0.2)
    assert params["injected"] == pytest.approx(3.66 * 6480 / (2.5 * 9.81) ** 2)
    assert params["mass_ratio"] == 0.25


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"gait {NO_GAIT}", "There is no gait"),
        (f"map {NO_GAIT} --no-plot", "a hop fails in the end"),
        (f"trajectory {NO_GAIT} --no-plot", "does not clear its crater"),
        (f"sweep {NO_GAIT} --no-plot", "0 have a gait"),
        (f"bifurcation {NO_GAIT} --no-plot", "fails"),
        (f"gait --injected 11.87 {LIGHT_FOOT}", "the hops are chaotic"),
        ("design controls --fixed-spring", "no such controls"),
        ("gait --extension-ratio 0.11 --stiffness-ratio 0.1", "Extension ratio 0.11"),
    ],
)
def test_where_no_gait_is_reached_the_answer_says_so(line, words):
    assert words in ask(line)


def test_the_maps_orbit_and_samples_are_the_maps():
    answer = as_json(f"map {BANDED} --start 100 --max-energy 30 --points 4 --no-plot")
    params = Params(19, 2.235, 0.1)
    assert answer["map"]["energy"] == [0, 10, 20, 30]
    assert answer["map"]["next_energy"] == pytest.approx(hop_map([0, 10, 20, 30], params))
    start, second, failed = (row["energy"] for row in answer["orbit"])
    assert (start, second) == (100, pytest.approx(hop_map(100.0, params)))
    assert failed < 0


def test_trajectory_from_rest():
    robot = "--injected 10 --force-ratio 1.25 --stiffness-ratio 0.1 --mass-ratio 0.1"
    hops = as_json(f"trajectory {robot} --hops 3 --no-plot")["hops"]
    energies = [hop["next_energy"] for hop in hops]
    assert energies == pytest.approx([5.735577, 9.004566, 10.744157], abs=1e-6)
    assert hops[-1]["domains"] == [*["YC", "SC"] * 3, "YE", "SE", "F"]


def test_a_rigs_trajectory_starts_at_the_speed_of_its_drop():
    first = as_csv("trajectory --hops 1 --no-plot")[0]
    speed = math.sqrt(2 * 9.81 * 0.85 * 0.05)
    assert float(first["body_velocity_m_per_s"]) == pytest.approx(-speed)


def test_bifurcation_finds_the_papers_periods():
    line = f"bifurcation --over injected=12.4:13.6:3 {LIGHT_FOOT} --no-plot"
    answer = as_json(line)
    assert answer["period"] == [2, 1, 2]
    assert answer["energies"][2] == pytest.approx([0.8056, 1.0655], abs=1e-4)
    assert [window["hopping"] for window in answer["windows"]][:2] == ["period 2", "period 1"]
    assert {row["kind"] for row in as_csv(line)} == {"attractor", "stable", "unstable"}


def test_a_grid_has_a_row_for_each_pair_and_blanks_for_no_gait():
    grid = "--over injected=1:15:2 --over force-ratio=1.25:2:2 --stiffness-ratio 0.2"
    rows = as_csv(f"sweep {grid} --basins --no-plot")
    assert [row["energy"] for row in rows[:2]] == ["", ""]
    assert [float(row["energy"]) for row in rows[2:]] == pytest.approx([22.029, 1.445], abs=1e-3)
    assert [row["globally_stable"] for row in rows[2:]] == ["True", "False"]
    assert as_json(f"sweep {grid} --no-plot")["energy"][0] == [None, None]


def test_heights_follow_a_swept_friction():
    for row in as_csv("sweep --over friction=0:0.2:2 --no-plot"):
        falling_force = 3 * 9.81 * (1 - float(row["friction"]))
        assert float(row["height_m"]) * falling_force == pytest.approx(float(row["energy_j"]))


def test_design_finds_the_least_energy_and_the_papers_point_a():
    (least,) = as_json("design least --force-ratio 1 --stiffness-ratio 0.1")["designs"]
    assert least["injected"] == pytest.approx(2)
    curve = "design curve --target-energy 10 --eigenvalue 0.5 --mass-ratio 0"
    point = as_json(f"{curve} --over stiffness-ratio=0.1:0.2:2")["designs"][0]
    assert (point["injected"], point["force_ratio"]) == pytest.approx((12.84, 1.52), abs=0.01)


def test_designed_controls_give_the_wanted_height():
    (controls,) = as_json("design controls --target-height 0.06")["designs"]
    Path("rig.yaml").write_text("controls: {target_height: 0.06}")
    assert as_json("design controls --rig rig.yaml")["designs"] == [controls]
    Path("rig.yaml").write_text(f"controls: {{injected_energy: {controls['injected_j']}}}")
    assert as_json("gait --rig rig.yaml")["fixed_points"][0]["height_m"] == pytest.approx(0.06)


@pytest.mark.parametrize(
    "line",
    [
        "trajectory --hops 2",
        "sweep --over mass-ratio=0.1:0.5:3:log",
        "sweep --over injected=0:1:2 --over force-ratio=1:2:2",
        "bifurcation --over injected=1:20:3",
        "design surface --over force-ratio=1:2:2 --over stiffness-ratio=0.1:1:2",
        "design tradeoff --over force-ratio=1:2:2 --over stiffness-ratio=0.1:1:2",
        "design boundary --target-energy 10 --mass-ratio 0 --over stiffness-ratio=0.1:1:2",
    ],
)
def test_each_kind_of_plot_is_drawn(line):
    assert as_json(f"{line} --plot-file new/plot.svg")["plot"] == "new/plot.svg"
    assert "<svg" in Path("new/plot.svg").read_text()


def test_no_plot_overwrites_a_file():
    Path("reports").mkdir()
    Path("reports/map.png").write_text("mine")
    assert as_json(f"map {BANDED}")["plot"] == "reports/map_2.png"
    with pytest.raises(InputError, match="exists"):
        ask("gait --plot-file reports/map.png")
    assert Path("reports/map.png").read_text() == "mine"
    assert Path("reports/map_2.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("gait --injected -1 --force-ratio 1 --stiffness-ratio 1", "injected is -1"),
        ("gait --injected 1 --force-ratio nan --stiffness-ratio 1", "force_ratio is nan"),
        ("gait --injected 1 --force-ratio 1 --stiffness-ratio inf", "stiffness_ratio is inf"),
        (f"gait {BANDED} --friction 0.1", "give the foot a mass"),
        ("gait --injected 1", "--force-ratio and --stiffness-ratio are missing"),
        (f"gait {BANDED} --ground-stiffness 4800", "one way or the other"),
        (f"gait {BANDED} --extension-ratio 2", "has no --injected"),
        ("gait --ground-stiffness nan", "ground_stiffness"),
        ("gait --json --csv", "not both"),
        ("map --plot-file map.txt", "must end in"),
        ("map --plot-file map.png --no-plot", "not both"),
        ("map --start nan", "--start is nan"),
        ("map --max-energy 0", "max_energy is 0"),
        ("trajectory --hops 101", "hops is 101"),
        ("sweep --over injected=1:2:9999 --over friction=0:0.1:9999", "too many to hold"),
        ("sweep --over injected=1:inf", "finite"),
        ("sweep --over injected=1,5:2", "decimal mark"),
        ("sweep --over injected", "must be NAME=LOW:HIGH"),
        ("sweep --over speed=1:2", "must be one of injected"),
        ("sweep --over mass-ratio=0:1", "give the foot a mass"),
        (f"sweep --over injected=1:2 {BANDED}", "--injected is varied"),
        ("bifurcation --over injected=1:2 --over friction=0:0.1", "varies one parameter"),
        ("design surface --mass-ratio 0", "--target-energy is missing"),
        ("design curve --target-height 0.05 --mass-ratio 0", "needs a rig"),
        ("design curve --eigenvalue nan", "must be finite"),
        ("design curve --fixed-spring", "has one control"),
    ],
)
def test_bad_input_is_refused_by_its_cause(line, cause):
    with pytest.raises(InputError, match=cause):
        ask(line)
    assert not list(Path().iterdir())


def test_ctrl_c_ends_a_sweep_quietly(monkeypatch):
    def interrupt(*_arguments, **_settings):
        raise KeyboardInterrupt

    monkeypatch.setattr("rich.progress.Progress.update", interrupt)
    result = CliRunner().invoke(app, ["sweep", "--json"])
    assert (result.exit_code, result.output.strip()) == (130, "")


def test_gait_imports_only_what_it_needs(start):
    code = "from hop_bringup.cli import main; main()"
    run = start(sys.executable, "-X", "importtime", "-c", code, "gait", *BANDED.split()).finish()
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "numba" in imported
    # Typer itself imports pydantic, and Numba SciPy's BLAS.
    assert not imported & {"rclpy", "matplotlib", "hop_model.rig", "scipy.optimize"}
