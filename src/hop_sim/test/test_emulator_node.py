"""The emulator as a process: its ports, the faults that it starts with, and its end."""

import os
import signal
import subprocess
import sys
import time

import serial
import yaml

from hop_driver import wire
from hop_model.board import Fault
from hop_model.rig_file import dump_rig, load_rig


def start(folder, faults):
    rig = load_rig(changes={"board": {"port": "board.tty"}, "gantry": {"port": "g.tty"}})
    parameters = {"/**": {"ros__parameters": {"rig": dump_rig(rig), "faults": "grbl_locked"}}}
    (folder / "node.yaml").write_text(yaml.safe_dump(parameters))
    settings = {"ROS_AUTOMATIC_DISCOVERY_RANGE": "LOCALHOST", "ROS_LOG_DIR": str(folder)}
    return subprocess.Popen(
        [sys.executable, "-m", "hop_sim.emulator.node", "--ros-args", "--params-file", "node.yaml"],
        cwd=folder,
        env=os.environ | settings | {"HOP_EMULATOR_FAULTS": faults},
        stderr=subprocess.PIPE,
        text=True,
    )


def test_it_serves_its_host_past_a_signal_and_then_tells_the_final_state(tmp_path):
    node = start(tmp_path, "stop_button")
    try:
        while not (tmp_path / "g.tty").exists():
            assert node.poll() is None
            time.sleep(0.02)
        with serial.Serial(str(tmp_path / "board.tty"), timeout=30) as port:
            assert wire.Parser().feed(port.read(500))[-1].fault == Fault.EMERGENCY_STOP
            node.send_signal(signal.SIGINT)
            assert len(wire.Parser().feed(port.read(10_000))) > 150
        _, log = node.communicate(timeout=30)
    finally:
        node.kill()
    assert node.returncode == 0
    state = "at_rest=yes held=yes board=DISABLED fault=EMERGENCY_STOP hit_end_stop=no blower=off"
    assert f"final state: {state}" in log
    assert not [path for path in tmp_path.iterdir() if path.is_symlink()]


def test_an_unknown_fault_ends_it_with_the_choices(tmp_path):
    node = start(tmp_path, "smoke")
    _, log = node.communicate(timeout=60)
    assert node.returncode
    assert "error: the motor board has no fault 'smoke': try unplug" in log
    assert not [path for path in tmp_path.iterdir() if path.is_symlink()]
