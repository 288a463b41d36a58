import json
import os
from functools import partial

import pytest
from typer.testing import CliRunner

from hop_bringup import doctor
from hop_bringup.cli.app import app
from hop_bringup.doctor import Level
from hop_bringup.doctor.ports import examine_port
from hop_driver.board.checkup import check_board
from hop_driver.grbl.checkup import check_grbl
from hop_model.board import PERIOD, BoardState
from hop_model.rig_file import load_rig
from hop_sim.emulator.bench import Bench


class Clinic:
    """Runs `hop doctor` on the emulated rig, whose clock moves when the doctor waits."""

    def __init__(self, folder):
        self.file = folder / "rig.yaml"
        self.file.write_text(f"board: {{port: {folder}/board}}\ngantry: {{port: {folder}/gantry}}")
        self.bench = Bench(load_rig(self.file))
        self.now, self.held_for, self.states = 0.0, 1, set()

    def run(self, ticks):
        self.bench.board.receive()
        for _ in range(ticks):
            self.bench.advance()
            self.states.add(self.bench.board.state)
            self.now += PERIOD
        self.bench.board.send()

    def visit(self):
        result = CliRunner().invoke(app, ["doctor", "--json", "--rig", str(self.file)])
        report = json.loads(result.stdout)
        assert result.exit_code == (not report["ready"])
        assert self.states <= {BoardState.DISABLED}
        return report["ready"], [row for row in report["findings"] if row["level"] != "ok"]


@pytest.fixture
def clinic(tmp_path, monkeypatch):
    clinic = Clinic(tmp_path)
    clock = {"clock": lambda: clinic.now}
    board = partial(check_board, **clock, wait=lambda *_: clinic.run(clinic.held_for))
    monkeypatch.setattr(doctor, "check_board", board)
    grbl = partial(check_grbl, **clock, sleep=lambda _: clinic.run(10))
    monkeypatch.setattr(doctor, "check_grbl", grbl)
    yield clinic
    clinic.bench.close()


def test_a_sound_rig_has_nothing_to_fix(clinic):
    assert clinic.visit() == (True, [])


@pytest.mark.parametrize(
    ("fault", "value", "name", "ready", "fix"),
    [
        ("wrong_version", 0, "board link", False, "flash"),
        ("silence", 0, "board link", False, "power"),
        ("flipped_bits", 0, "board link", True, "cable"),
        ("stop_button", 60, "board faults", False, "release"),
        ("body_reversed", 0, "encoders", False, "body_encoder_sign"),
        ("stuck_sensor", 0, "force sensor", False, "wiring"),
        ("drifting_sensor", 10, "force sensor", True, "warm up"),
        ("unplug", 60, "board port", False, "plug it in"),
    ],
)
def test_each_fault_comes_with_its_fix(clinic, fault, value, name, ready, fix):
    clinic.bench.inject(fault, value)
    is_ready, (finding,) = clinic.visit()
    assert (is_ready, finding["name"]) == (ready, name)
    assert fix in finding["fix"]


def test_an_adapter_that_holds_data_back_is_noticed(clinic):
    clinic.held_for = 16
    _, (finding,) = clinic.visit()
    assert finding["text"].startswith("16.0 ms")
    assert "latency_timer" in finding["fix"]


def test_one_device_for_both_is_not_opened(clinic):
    clinic.file.write_text(clinic.file.read_text().replace("/gantry}", "/board}"))
    assert [finding["name"] for finding in clinic.visit()[1]] == ["ports"]
    assert clinic.now == 0


def test_with_no_rig_file_it_names_the_keys_to_set():
    result = CliRunner().invoke(app, ["doctor"])
    assert result.exit_code == 1
    assert "set board.port" in result.stdout
    assert "set gantry.port" in result.stdout


def test_a_numbered_port_is_given_its_stable_name(clinic, tmp_path):
    stable, numbered = tmp_path / "dev/serial/by-id/usb-board", tmp_path / "ttyUSB0"
    stable.parent.mkdir(parents=True)
    for link in (stable, numbered):
        link.symlink_to(tmp_path / "board")
    (finding,) = examine_port("board", "key", str(numbered), tmp_path)
    assert (finding.level, finding.fix) == (Level.WARNING, f"set key to {stable}")
    assert clinic.now == 0


def test_modem_manager_is_a_warning_unless_udev_keeps_it_off(tmp_path):
    port = tmp_path / "ttyACM0"
    for path in (port, tmp_path / "proc/7/comm", rule := tmp_path / "run/udev/data/c0:0"):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("ModemManager\n")

    def warned():
        return any("Modem" in found.text for found in examine_port("", "", str(port), tmp_path))

    assert warned()
    rule.write_text("E:ID_MM_DEVICE_IGNORE=1\n")
    assert not warned()


@pytest.mark.usefixtures("clinic")
def test_a_forbidden_port_says_how_to_be_let_in(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)
    (finding,) = examine_port("board", "key", str(tmp_path / "board"), tmp_path)
    assert finding.level is Level.ERROR
    assert "usermod" in finding.fix or "dialout" in finding.fix
