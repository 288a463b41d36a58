import json
import math
import sys
from collections import defaultdict
from pathlib import Path

import pytest
import typer
from typer.testing import CliRunner

from hop_bringup.cli.app import app
from hop_bringup.cli.output import Terminal, print_json
from hop_bringup.version import software_version
from hop_model.errors import InputError
from hop_model.rig_file import load_rig


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def ask(*arguments):
    result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def commands(group):
    for command in group.commands.values():
        yield from commands(command) if hasattr(command, "commands") else [command]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--hops", "-1"), "hops is -1"),
        (("--ground-stiffness", "4800,nan"), "ground_stiffness"),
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


@pytest.mark.parametrize(
    ("option", "cause"), [("--seed=-1", "seed"), ("--ground-stiffness=4,800", "commas separate")]
)
def test_a_bad_option_of_the_simulator_is_refused(option, cause):
    with pytest.raises(InputError, match=cause):
        ask("campaign", "paper", "--dry-run", option)


def test_a_flag_takes_a_value_in_every_command_or_in_none():
    kinds = defaultdict(set)
    for command in commands(typer.main.get_command(app)):
        for option in command.params:
            for name in (*option.opts, *option.secondary_opts):
                kinds[name].add(getattr(option, "is_flag", False))
    assert (kinds["--plot"], kinds["--rig"]) == ({True}, {False})
    assert not [name for name in kinds if len(kinds[name]) > 1]


def test_the_printed_rig_is_the_default_and_passes_the_check():
    Path("rig.yaml").write_text(printed := ask("rig"), encoding="utf-8")
    assert "# kg" in printed
    assert load_rig(Path("rig.yaml")) == load_rig()
    assert "valid" in ask("rig", "rig.yaml")


def test_a_misspelt_key_is_refused_by_name():
    Path("rig.yaml").write_text("robot: {body_mas: 2}")
    with pytest.raises(InputError, match=r"robot\.body_mas'"):
        ask("rig", "rig.yaml")


@pytest.mark.parametrize("name", ["~/rig.yaml", "~$rig.yaml"])
def test_a_tilde_is_the_home_folder_or_else_part_of_the_name(tmp_path, monkeypatch, name):
    monkeypatch.setenv("HOME", str(tmp_path))
    Path(name.removeprefix("~/")).write_text("controls: {force_ratio: 1.25}")
    assert json.loads(ask("rig", name, "--json"))["rig"]["controls"]["force_ratio"] == 1.25
    Path("~$mine.yaml").write_text("clearances: 0.04")
    printed = json.loads(ask("campaign", "~$mine.yaml", f"--rig={name}", "--print", "--json"))
    assert printed["campaign"]["controls"]["force_ratio"] == [1.25]


def test_version():
    assert ask("--version") == f"hopstack {software_version()}\n"


@pytest.mark.parametrize("argument", ["--help", "rig"])
def test_offline_commands_import_nothing_heavy(start, argument):
    code = "from hop_bringup.cli import main; main()"
    run = start(sys.executable, "-X", "importtime", "-c", code, argument).finish()
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"rclpy", "numpy", "numba", "matplotlib"}


def test_json_has_its_version_and_null_for_what_is_not_finite(capsys):
    print_json({"a": [{"b": math.nan}, (math.inf, -math.inf, 1.5)]})
    assert json.loads(capsys.readouterr().out) == {
        "format_version": 1,
        "a": [{"b": None}, [None, None, 1.5]],
    }


def test_what_a_library_prints_stays_out_of_the_json(start):
    chatter = "import atexit, os; atexit.register(os.write, 1, b'chatter'); "
    code = chatter + "from hop_bringup.cli import main; main()"
    run = start(sys.executable, "-c", code, "campaign", "paper", "--dry-run", "--json").finish()
    assert run.report["drops_planned"] == 950
    assert "chatter" in run.stderr


def test_a_users_text_stays_text(capsys):
    Terminal().say("[bold]:smile:\x1b[2J\udcff")
    assert capsys.readouterr().out == "[bold]:smile:\\x1b[2J\\udcff\n"
