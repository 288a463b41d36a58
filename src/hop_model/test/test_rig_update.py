import pytest

from hop_model.errors import InputError
from hop_model.rig_file import default_rig_text, load_rig, update_rig_file

CHANGES = {"motor": {"force_constant": 11.9, "friction": 1e-05}}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "",
        "# Müller's rig",
        "gravity: 9.8\r\nmotor:\r\n  stroke: 0.12  # m²\r\n",
        "motor:\nrobot:\n  body_mass: 2\n",
        "motor: {force_constant: 12, stroke: 0.12}  # ours\n",
        "{gravity: 9.8}",
        "Motor:\n\tForce_Constant: 12  # N/A\n",
        default_rig_text(),
    ],
    ids=range(8),
)
def test_only_the_values_change(tmp_path, text, encoding):
    path = tmp_path / "rig.yaml"
    path.write_bytes(old := text.encode(encoding))
    wanted = load_rig(path, changes=CHANGES)
    assert update_rig_file(path, CHANGES).read_bytes() == old
    assert load_rig(path) == wanted
    new = path.read_bytes().decode(encoding)
    for line in text.splitlines():
        assert line.partition("#")[2] in new


def test_no_earlier_copy_is_overwritten(tmp_path):
    path = tmp_path / "rig.yaml"
    path.write_text("gravity: 9.8\n")
    first, second = (update_rig_file(path, {"motor": {"friction": value}}) for value in (1, 2))
    assert [load_rig(file).motor.friction for file in (first, second, path)] == [0, 1, 2]


@pytest.mark.parametrize(
    ("text", "value", "cause"),
    [
        ("gravity: 9.8\n", -1, "motor.friction"),
        ("motor: {friction: &f 1}\nsimulation: {motor: {friction: *f}}\n", 2, "rig.yaml"),
    ],
)
def test_a_refusal_leaves_the_file_alone(tmp_path, text, value, cause):
    path = tmp_path / "rig.yaml"
    path.write_text(text)
    with pytest.raises(InputError, match=cause):
        update_rig_file(path, {"motor": {"friction": value}})
    assert [file.read_text() for file in tmp_path.iterdir()] == [text]
