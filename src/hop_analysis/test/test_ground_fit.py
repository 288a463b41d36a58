"""The fit, on simulated presses whose ground is known, and on sample files where they exist."""

import os
from pathlib import Path

import matplotlib as mpl
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hop_analysis.calibration.ground.figure import ground_figure
from hop_analysis.calibration.ground.fit import fit_ground
from hop_analysis.calibration.ground.press import Layout, Press, read_press, write_press
from hop_model.errors import InputError

LENGTHS = {"m": 1, "cm": 0.01, "mm": 0.001, "in": 0.0254}
FORCES = {"N": 1, "kN": 1000, "lbf": 4.448222}
DEPTH = np.linspace(0, 0.04, 81)


def bearing(depth, ratio=1.41):
    """Ground of 45 kN/m below a layer of 1 cm."""
    return np.interp(depth, [0, 0.01, 1.01], [0, 450 * ratio, 450 * ratio + 45e3])


def noise(count, seed=0):
    return np.random.default_rng(seed).normal(0, 1, count)


def whole_press(ratio, seed):
    """With an approach, a hold in which the force relaxes, and unloading."""
    loading = np.linspace(-0.02, 0.04, 121)
    depth = np.concatenate([loading, np.full(30, 0.04), np.linspace(0.04, 0, 20)])
    peak = bearing(0.04, ratio)
    force = np.concatenate([bearing(loading, ratio), np.linspace(peak, 0.8 * peak, 30), [0] * 20])
    return depth, force + noise(len(depth), seed)


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(st.data())
def test_every_layout_gives_the_same_ground(tmp_path_factory, data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    ratio, down, push = pick(1.41, 1, 0.7), pick(1, -1), pick(1, -1)
    depth, force = whole_press(ratio, pick(*range(9)))
    length_unit, force_unit = pick(*LENGTHS), pick(*FORCES)
    columns = [
        (pick("depth", "Weg", "Z"), length_unit, (0.1 + down * depth) / LENGTHS[length_unit]),
        (pick("Load", "Kraft", "Fz"), force_unit, (push * force - 30) / FORCES[force_unit]),
        ("time", "s", np.arange(len(depth))),
        ("Größe", "°C", 20 + 0 * depth),
    ]
    names, units, values = zip(*data.draw(st.permutations(columns[: pick(2, 3, 4)])), strict=True)
    separator, grouping = pick(",", ";", "\t", "  "), pick("", ",")
    marks = pick({}, str.maketrans(".,", ",."))
    quote = '"' if separator == "," and (marks or grouping) else pick("", '"')
    rows = [[f"{x:{grouping}.6f}".translate(marks) for x in row] for row in np.transpose(values)]
    forms = pick(["{} ({})"], ["{} [{}]"], ["{}_{}"], ["{0}", "{1}"])
    headings = [list(map(form.format, names, units)) for form in forms]
    lines = [separator.join(quote + cell + quote for cell in row) for row in headings + rows]
    lines = [*pick((), ("Pit 2, 3/4/2025", "")), *lines, *pick((), ("", "End of run"))]
    encoding = pick("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850")
    path = tmp_path_factory.getbasetemp() / "layout.csv"
    path.write_bytes(pick("\n", "\r\n", "\r").join(lines).encode(encoding))

    fit = fit_ground(read_press(path))
    expected = [45e3] if ratio == 1 else [45e3 * ratio, 45e3]
    assert [regime.stiffness for regime in fit.regimes] == pytest.approx(expected, rel=0.01)
    assert fit.loading.surface == pytest.approx(0.1, abs=1e-4)
    assert fit.loading.bias == pytest.approx(-30, abs=1)
    assert len(fit.warnings) == (ratio < 1)


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        (lambda d, f: (d, np.minimum(f, 1500)), "plateau"),
        (lambda d, f: (d, np.minimum(f, 3000 - f)), "plateau"),
        (lambda d, f: (d, np.where(d == d[50], 9999, f)), "neighbours"),
        (lambda d, f: (d, np.append(f[:-1], 1)), "neighbours"),
        (lambda d, f: (d[::-1], f[::-1]), "from the end"),
        (lambda d, f: np.random.default_rng(0).permutation([d, f], axis=1), "no order"),
    ],
)
def test_a_flaw_is_named_and_changes_nothing(change, warning):
    fit = fit_ground(Press("p", *change(DEPTH, bearing(DEPTH) + noise(81))))
    assert fit.bulk.stiffness == pytest.approx(45e3, rel=0.005)
    assert [warning in text for text in fit.warnings] == [True]


@pytest.mark.parametrize("rows", [4, 5, 9, 30, 2000])
@pytest.mark.parametrize("ratio", [1, 1.41])
def test_exact_data_give_exact_results(rows, ratio):
    depth = np.linspace(0.011 if rows < 10 else 0, 0.04, rows)
    fit = fit_ground(Press("p", depth, bearing(depth, ratio)))
    assert fit.bulk.stiffness == pytest.approx(45e3, rel=1e-4)
    assert not fit.warnings


def test_a_few_loaded_points_after_a_long_approach_are_enough():
    depth = np.linspace(-0.5, 0.01, 300)
    fit = fit_ground(Press("p", depth, bearing(depth, 1) + noise(300)))
    assert fit.bulk.stiffness == pytest.approx(45e3, rel=0.01)
    assert not fit.warnings


def test_max_depth_leaves_only_the_layer():
    fit = fit_ground(Press("p", *whole_press(1.41, 0)), max_depth=0.01)
    assert fit.layer is None
    assert fit.bulk.stiffness == pytest.approx(1.41 * 45e3, rel=0.01)


def test_the_interval_holds_the_truth_19_times_in_20():
    presses = (Press("p", DEPTH, bearing(DEPTH) + 5 * noise(81, seed)) for seed in range(100))
    bulks = [fit_ground(press).bulk for press in presses]
    assert 88 <= sum(abs(bulk.stiffness - 45e3) < bulk.stiffness_error for bulk in bulks) < 100


@pytest.mark.parametrize(
    ("depth", "force"),
    [
        *((DEPTH, noise(81, seed)) for seed in range(5)),
        (DEPTH[:7], noise(7)),
        (DEPTH, 0 * DEPTH),
        (0 * DEPTH, bearing(DEPTH)),
        (DEPTH, 50.0 * (DEPTH > 0.02)),
    ],
)
def test_no_loading_is_refused(depth, force):
    with pytest.raises(InputError, match="no loading was found"):
        fit_ground(Press("p", depth, force))


@pytest.mark.parametrize(
    ("heading", "option", "layout"),
    [
        ("", "--depth-column", Layout("1", "3", "mm", "N")),
        ("depth,time,force", "--depth-unit.*--force-unit", Layout(None, None, "mm", "N")),
        ("depth_mm,time_s,force (V)", "--force-unit", Layout(force_unit="N")),
        ("a_mm,b_mm,c_N", "--depth-column", Layout("a")),
        ("depth_mm,left_N,right_N", "--force-column", Layout(force_column="right")),
    ],
)
def test_what_is_unclear_names_the_option_that_settles_it(tmp_path, heading, option, layout):
    path = tmp_path / "press.csv"
    path.write_text("\n".join([heading, *(f"{row},{7 * row},{3 * row}" for row in range(9))]))
    with pytest.raises(InputError, match=option):
        read_press(path)
    assert fit_ground(read_press(path, layout)).bulk.stiffness == pytest.approx(3000)


def test_a_stress_needs_the_probes_area(tmp_path):
    path = tmp_path / "press.csv"
    path.write_text("depth_cm,stress_kPa\n1,3\n2,6\n")
    with pytest.raises(InputError, match="--probe-area"):
        read_press(path)
    assert read_press(path, area=0.01).force == pytest.approx([30, 60])


def test_a_written_press_stays_labelled_as_simulated(tmp_path):
    write_press(Press("p", DEPTH, bearing(DEPTH), simulated=True), tmp_path / "press.csv")
    press = read_press(tmp_path / "press.csv")
    assert press.simulated
    assert press.force == pytest.approx(bearing(DEPTH), abs=1e-4)


def test_a_files_name_is_plain_text_in_the_figure_and_absent_from_the_table(tmp_path):
    name = r"=$\no_such_symbol{$.csv"  # as mathtext or as LaTeX it could not be drawn
    press = Press(name, DEPTH, bearing(DEPTH))
    with mpl.rc_context({"text.usetex": True}):
        figure = ground_figure(press, fit_ground(press))
    figure.draw_without_rendering()
    assert figure.get_suptitle().endswith(name)
    write_press(press, tmp_path / "press.csv")
    assert "symbol" not in (tmp_path / "press.csv").read_text()


@pytest.mark.skipif("HOP_SAMPLES" not in os.environ, reason="HOP_SAMPLES is not set")
@pytest.mark.parametrize(
    ("name", "max_depth", "stiffness", "warning"),
    [
        ("sand_plate_60mm.csv", None, pytest.approx(7000, rel=0.05), "stiffens"),
        ("sand_plate_60mm.csv", 0.02, pytest.approx(2550, abs=50), "stiffens"),
        ("two_regimes.csv", None, pytest.approx(686, rel=0.005), None),
        ("logger_force_first.txt", None, pytest.approx(9000, rel=0.005), None),
        ("test_machine_semicolon.csv", None, pytest.approx(32e3, rel=0.005), None),
        ("test_machine_thousands.csv", None, pytest.approx(45e3, rel=0.005), None),
        ("approach_bias_saturation.csv", None, pytest.approx(8000, rel=0.005), "plateau"),
    ],
)
def test_sample_files(name, max_depth, stiffness, warning):
    fit = fit_ground(read_press(Path(os.environ["HOP_SAMPLES"], "intrusion", name)), max_depth)
    assert fit.bulk.stiffness == stiffness
    assert [warning in text for text in fit.warnings] == [True] * bool(warning)
