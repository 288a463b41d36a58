"""The driver's process, with this one as both its board and its controller."""

import os
import signal
import subprocess
import sys
import time

import pytest
import rclpy

from hop_bringup.isolation import Domain
from hop_model.board import BoardState, Fault
from hop_model.rig_file import load_rig
from hop_msgs import msg
from hop_msgs_py import topics
from hop_msgs_py.node import guest_node
from hop_sim.emulator.board import BoardEmulator
from hop_sim.world import World


class Surroundings:
    """While the motor is on, the board's clock waits for the driver's commands."""

    def __init__(self, board, process):
        self.board, self.process, self.samples = board, process, []
        self.node = guest_node("test")
        self.commands = self.node.advertise(topics.SPRING_COMMAND)
        self.node.listen(topics.SAMPLES, self.answer)
        self.due = 0.0

    def answer(self, batch):
        self.samples += batch.samples
        spring = msg.Spring(stiffness=1000.0, rest_length=0.25, damping=50.0)
        self.commands.publish(msg.SpringCommand(sequence=self.samples[-1].sequence, spring=spring))

    def until(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            now = time.monotonic()
            assert now < deadline
            self.node.spin_once(0.002)
            self.board.receive()
            if self.board.answered or now > self.due:
                self.due = now + (0.2 if self.samples else 0.004)
                for _ in range(4):
                    self.board.tick()

    def call(self, service):
        client = self.node.create_client(service.type, service.name)
        self.until(client.service_is_ready)
        answer = client.call_async(service.type.Request())
        self.until(answer.done)
        return answer.result()


@pytest.fixture
def around(tmp_path, monkeypatch):
    rig, domain = load_rig(), Domain(os.environ)
    monkeypatch.setenv("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    for key, value in domain.environment(tmp_path).items():
        monkeypatch.setenv(key, value)
    board = BoardEmulator(World(rig), rig, tmp_path / "board")
    setting = f"rig:='board: {{port: {tmp_path}/board}}'"
    command = [sys.executable, "-m", "hop_driver.node", "--ros-args", "-p", setting]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        surroundings = Surroundings(board, process)
        yield surroundings
        process.kill()
    surroundings.node.destroy_node()
    rclpy.try_shutdown()
    board.close()
    domain.release()


def test_it_serves_the_operator_and_leaves_the_board_safe(around):
    around.until(lambda: around.samples and around.samples[-1].command)
    assert around.samples[0].sequence == 0
    assert around.call(topics.EMERGENCY_STOP).success
    around.until(lambda: around.samples[-1].fault == Fault.EMERGENCY_STOP)
    refused = around.call(topics.ARM)
    assert (refused.success, "emergency stop" in refused.message) == (False, True)
    assert around.call(topics.RESET).success
    assert around.call(topics.ARM).success
    assert around.board.state is BoardState.ACTIVE
    around.process.send_signal(signal.SIGINT)
    around.until(lambda: around.process.poll() is not None)
    around.board.tick()
    assert around.process.returncode == 0
    assert (around.board.state, around.board.fault) == (BoardState.SAFE, Fault.NONE)


def test_a_wrong_version_ends_it_with_one_line(around):
    around.board.inject("wrong_version")
    around.until(lambda: around.process.poll() is not None)
    assert around.process.returncode == 1
    (line,) = around.process.stderr.read().splitlines()
    assert line.startswith("error: the motor board speaks another version")
