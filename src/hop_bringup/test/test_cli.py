import json
import math
import sys

import pytest

from hop_bringup.cli.output import Terminal, print_json
from hop_bringup.version import software_version
from hop_model.rig_file import load_rig


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--hops", "-1"), "hops is -1"),
        (("--seed", "-1"), "seed"),
        (("--ground-stiffness", "4800,nan"), "ground_stiffness"),
        (("--ground-stiffness", "4,800"), "commas separate"),
        (("--rig", "[red]none.yaml"), "cannot read [red]none.yaml"),
        (("--out", "stdout"), "is not a folder"),
    ],
)
def test_bad_input_gets_one_line_and_starts_nothing(hop, arguments, cause):
    run = hop("run", "--json", *arguments).finish(2)
    (line,) = run.stderr.splitlines()
    assert cause in line
    assert not run.stdout
    assert not (run.folder / "runs").exists()


def test_the_printed_rig_is_the_default_and_passes_the_check(hop):
    printed = hop("rig").finish()
    assert "# kg" in printed.stdout
    assert load_rig(printed.folder / "stdout") == load_rig()
    assert "valid" in hop("rig", printed.folder / "stdout").finish().stdout


def test_a_misspelt_key_is_refused_by_name(hop, tmp_path):
    (tmp_path / "rig.yaml").write_text("robot: {body_mas: 2}")
    assert "robot.body_mas'" in hop("rig", tmp_path / "rig.yaml").finish(2).stderr


def test_version(hop):
    assert hop("--version").finish().stdout == f"hopstack {software_version()}\n"


@pytest.mark.parametrize("argument", ["--help", "rig"])
def test_offline_commands_import_nothing_heavy(start, argument):
    code = "from hop_bringup.cli import main; main()"
    run = start(sys.executable, "-X", "importtime", "-c", code, argument).finish()
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"rclpy", "numpy", "numba", "matplotlib"}


def test_json_has_null_for_what_is_not_finite(capsys):
    print_json({"a": [{"b": math.nan}, (math.inf, -math.inf, 1.5)]})
    assert json.loads(capsys.readouterr().out) == {"a": [{"b": None}, [None, None, 1.5]]}


def test_what_a_library_prints_stays_out_of_the_json(start):
    chatter = "import atexit, os; atexit.register(os.write, 1, b'chatter'); "
    code = chatter + "from hop_bringup.cli import main; main()"
    run = start(sys.executable, "-c", code, "campaign", "paper", "--dry-run", "--json").finish()
    assert run.report["drops_planned"] == 950
    assert "chatter" in run.stderr


def test_a_users_text_stays_text(capsys):
    Terminal().say("[bold]:smile:\x1b[2J\udcff")
    assert capsys.readouterr().out == "[bold]:smile:\\x1b[2J\\udcff\n"
