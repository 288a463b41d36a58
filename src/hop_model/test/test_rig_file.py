import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hop_model.errors import InputError
from hop_model.rig_file import default_rig_text, dump_rig, load_rig, parse_rig
from hop_model.units import Units, rig_params


def test_the_default_is_the_papers_rig():
    rig = load_rig()
    params, units = rig_params(rig, 4800), Units(rig, 4800.0)
    assert (units.energy, units.length) == pytest.approx((0.1804, 6.13e-3), rel=1e-3)
    assert params.injected == pytest.approx(20.3, abs=0.02)
    assert (params.stiffness_ratio, params.mass_ratio, params.friction) == (0.27, 0.2, 0.15)


def test_a_dump_reads_back_and_the_controllers_holds_no_truth():
    rig = load_rig(changes={"simulation": {"ground_stiffness": [3210, 7000]}})
    assert parse_rig(dump_rig(rig)) == rig
    assert "3210" not in dump_rig(rig.without_simulation())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_any_encoding_gives_the_same_rig(tmp_path, encoding):
    path = tmp_path / "rig.yaml"
    path.write_bytes(default_rig_text().replace("\n", "\r\n").encode(encoding))
    assert load_rig(path) == load_rig()


@pytest.mark.parametrize(
    "line", ["leg_stiffness: 1e3", "Leg Stiffness: 1000", "leg-stiffness: 01000"]
)
def test_keys_and_numbers_as_people_type_them(line):
    assert parse_rig(f"CONTROLS:\n\t{line}\nrobot:\n").controls.leg_stiffness == 1000


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("robot: {body_mas: 2}", "'robot.body_mas' .did you mean 'robot.body_mass'"),
        ("force_ratio: 2", "did you mean 'controls.force_ratio'"),
        ("robot: {body_mass: -2}", "robot.body_mass is '-2'"),
        ("robot: {body_mass: .nan}", "robot.body_mass"),
        ("robot: {body_mass: nan}", "robot.body_mass"),
        ("robot: {body_mass: yes}", "robot.body_mass"),
        ("robot:\n  body_mass: 2,5", "decimal point"),
        ("robot:\n  body_mass:", "robot.body_mass has no value"),
        ("robot: {foot_mass: 0.1}", "sensors.mass_below_sensor"),
        ("controls: {leg_stiffness: 10}", "controls.leg_stiffness"),
        ("simulation: {ground_stiffness: [4800, 0]}", "simulation.ground_stiffness"),
        ("gravity: 9\ngravity: 8", "line 2: 'gravity' stands twice"),
        ("robot: [", "not valid YAML"),
        ("robot: 3", "should be a section"),
        ("version: 2\nwings: 2", "version is '2', but .* version 1: update Hopstack$"),
        ("version: one", "version is 'one', but .* version 1$"),
        ("gantry: {lift_low: 1}", r"^rig: gantry.lift_low .1 m. must be less than"),
        ("a: &a [*a]", "not a YAML text file"),
    ],
)
def test_mistakes_are_refused_by_name(text, message):
    with pytest.raises(InputError, match=message):
        parse_rig(text)


def test_a_gauge_matrix_must_tell_six_loads_apart():
    rows = np.random.default_rng(0).normal(size=(6, 6)) * np.geomspace(1, 1e-6, 6)[:, None]
    load_rig(changes={"board": {"gauge_matrix": rows.tolist()}})
    for last in (0.3 * rows[0] - 7 * rows[4], np.zeros(6)):
        rows[5] = last
        with pytest.raises(InputError, match="six independent rows"):
            load_rig(changes={"board": {"gauge_matrix": rows.tolist()}})


def test_a_huge_or_missing_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="cannot read"):
        load_rig(tmp_path / "rig.yaml")
    (tmp_path / "rig.yaml").write_bytes(b"#" * 300_000)
    with pytest.raises(InputError, match="larger than"):
        load_rig(tmp_path / "rig.yaml")


@settings(max_examples=60, derandomize=True, database=None, deadline=None)
@given(st.integers(0, len(default_rig_text())), st.text(max_size=6))
def test_any_damage_gives_a_rig_or_a_clear_error(place, junk):
    text = default_rig_text()
    try:
        rig = parse_rig(text[:place] + junk + text[place + 2 :], "my.yaml")
    except InputError as error:
        assert str(error).startswith("my.yaml")  # noqa: PT017
    else:
        assert parse_rig(dump_rig(rig)) == rig
