"""Starts real runs, and reads their bags with nothing but rosbags."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from collections import defaultdict
from contextlib import contextmanager, suppress
from pathlib import Path
from unittest import mock

import pytest
import rclpy
import yaml
from rosbags.highlevel import AnyReader

from hop_bringup.isolation import local_environment
from hop_model.settings_file import merge
from hop_msgs_py.node import guest_node

HOP = (sys.executable, "-c", "from hop_bringup.cli import main; main()")
PATIENCE = 180  # s; only a test that is failing waits this long
QUICK_GANTRY = {
    "lift_high": 0.4,
    "travel_speed": 1.0,
    "lift_speed": 1.0,
    "acceleration": 4.0,
    "probe_speed": 0.02,
    "blower_run": 0.2,
    "blower_ramp": 0.05,
    "grbl": {"lift_zero": -0.41, "gripper_time": 0.02},
}


class Started:
    """A command in a folder and a process group of its own, as a shell would start it."""

    def __init__(self, folder, command, environment=None, **options):
        self.folder = folder
        with (folder / "stdout").open("w") as stdout, (folder / "stderr").open("w") as stderr:
            self.process = subprocess.Popen(
                command,
                cwd=folder,
                env={**os.environ, **(environment or {})},
                stdin=subprocess.DEVNULL,
                start_new_session=True,
                **{"stdout": stdout, "stderr": stderr, **options},
            )

    @property
    def stdout(self):
        return (self.folder / "stdout").read_text()

    @property
    def stderr(self):
        return (self.folder / "stderr").read_text()

    @property
    def report(self):
        return json.loads(self.stdout, parse_constant=pytest.fail)

    @property
    def bag(self):
        (path,) = self.folder.glob("runs/*/bag")
        return path

    @property
    def domain(self):
        self.wait_for("ROS_DOMAIN_ID=")
        return int(re.search(r"ROS_DOMAIN_ID=(\d+)", self.stdout + self.stderr)[1])

    def processes(self):
        """Map the id of each process that works in this command's folder to its arguments."""
        found = {}
        for entry in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                if (entry / "cwd").readlink().is_relative_to(self.folder):
                    found[int(entry.name)] = (entry / "cmdline").read_text().split("\0")
        return found

    def node(self, module):
        (pid,) = (pid for pid, arguments in self.processes().items() if module in arguments)
        return pid

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while True:
            over = time.monotonic() > deadline or not (
                self.process.poll() is None or self.processes()
            )
            if condition():
                return
            assert not over, self.stdout + self.stderr
            time.sleep(0.01)

    def wait_for(self, text):
        self.wait_until(lambda: text in self.stdout + self.stderr)

    def press_ctrl_c(self):
        os.killpg(self.process.pid, signal.SIGINT)

    def finish(self, status=0):
        """Wait for the end, which must leave no process and no traceback."""
        self.process.wait(PATIENCE)
        logs = "".join(log.read_text() for log in self.folder.glob("runs/*/logs/*.log"))
        output = self.stdout + self.stderr + logs
        assert self.process.returncode == status, output
        assert "Traceback" not in output, output
        assert not self.processes()
        return self


@pytest.fixture(scope="module")
def start(tmp_path_factory):
    # A shell's background job ignores Ctrl-C, and would hand that down to what it starts.
    if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    started = []

    def start(*command, **options):
        started.append(Started(tmp_path_factory.mktemp("run").resolve(), command, **options))
        return started[-1]

    yield start
    for command in started:
        for pid in command.processes():
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        command.process.wait()


@pytest.fixture(scope="module")
def hop(start):
    def hop(*arguments, **options):
        if arguments[:1] == ("run",):  # a picture takes seconds: a test that wants it adds --plot
            arguments = ("run", "--no-plot", *arguments[1:])
        return start(*HOP, *map(str, arguments), **options)

    return hop


@pytest.fixture(scope="session")
def read_bag():
    def read_bag(path):
        messages = defaultdict(list)
        with AnyReader([Path(path)]) as reader:
            for connection, _, data in reader.messages():
                messages[connection.topic].append(reader.deserialize(data, connection.msgtype))
        return messages

    return read_bag


@pytest.fixture(scope="session")
def assert_landed(read_bag):
    """Check that a bag has every sample from 0, and ends with the robot at rest on the ground."""

    def assert_landed(path):
        samples = [sample for batch in read_bag(path)["/samples"] for sample in batch.samples]
        assert [sample.sequence for sample in samples] == list(range(len(samples)))
        heights = [sample.body_height for sample in samples[-50:]]
        assert max(heights) - min(heights) < 0.002
        assert samples[-1].body_height - samples[-1].leg_length < 0

    return assert_landed


@pytest.fixture(scope="session")
def join():
    """Give the test a node of its own in a run's ROS domain."""

    @contextmanager
    def join(domain):
        with mock.patch.dict(os.environ, local_environment(os.environ, domain), clear=True):
            node = guest_node("test")
        try:
            yield node
        finally:
            node.destroy_node()
            rclpy.try_shutdown()

    return join


@pytest.fixture(scope="session")
def quick_rig(tmp_path_factory):
    """Write a rig file whose gantry wastes no time, with these sections besides."""

    def quick_rig(**sections):
        path = tmp_path_factory.mktemp("rig") / "rig.yaml"
        path.write_text(yaml.safe_dump(merge({"gantry": QUICK_GANTRY}, sections)))
        return path

    return quick_rig
