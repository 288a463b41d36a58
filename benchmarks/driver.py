"""Feeds the driver 1000 samples a second from the emulated board, beside a bare pyserial loop."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import serial
from cpu_time import cpu_seconds

from hop_bringup.isolation import Domain
from hop_driver import wire
from hop_model.board import BATCH, PERIOD, Spring, SpringCommand
from hop_model.rig_file import load_rig
from hop_sim.emulator.board import BoardEmulator
from hop_sim.world import World

WARM_UP = 2.0  # s after the first command
START_UP = 120.0  # s


class Cable:
    """Runs the board in real time, a frame each period, and times the commands at its own end."""

    def __init__(self, board: BoardEmulator) -> None:
        self._board = board
        self._read, self._write = board.terminal.read, board.terminal.write
        board.terminal.read, board.terminal.write = self._tap_read, self._tap_write
        self._from_board, self._to_board = wire.Parser(), wire.Parser()
        self._sent_at: dict[int, float] = {}
        self.delays: list[float] = []

    def run(self, seconds: float) -> float:
        """Run for this much of the board's time, and return the samples per real second."""
        start, ticks = time.monotonic(), round(seconds / PERIOD)
        for tick in range(ticks):
            while (left := start + tick * PERIOD - time.monotonic()) > 0:
                self._board.terminal.wait(left)
                self._board.receive()
            self._board.tick()
        return ticks / (time.monotonic() - start)

    def _tap_write(self, data: bytes) -> None:
        for frame in self._from_board.feed(data):
            if isinstance(frame, wire.RawSample):
                self._sent_at[frame.sequence] = time.monotonic()
        self._write(data)

    def _tap_read(self) -> bytes:
        data, now = self._read(), time.monotonic()
        for frame in self._to_board.feed(data):
            if isinstance(frame, SpringCommand):
                self.delays.append(now - self._sent_at[frame.sequence % 2**wire.SEQUENCE_BITS])
        return data


def bare_loop(port: str) -> None:
    """The peer: it decodes each frame and answers every fourth, with no ROS and no checks."""
    line, parser, last = serial.Serial(port, 921600), wire.Parser(), None
    while True:
        for frame in parser.feed(line.read(line.in_waiting or 1)):
            if isinstance(frame, wire.RawSample):
                if last is not None and (step := (frame.sequence - last) % 2**16) > 1:
                    print(step - 1, flush=True)
                last = frame.sequence
                if last % BATCH == BATCH - 1:
                    line.write(wire.encode(SpringCommand(last, 0, Spring(0.0, 0.0))))


def counting_controller() -> None:
    """The real controller node. Like the peer, it prints the size of each gap in its samples."""
    from hop_controller.node import ControllerNode
    from hop_msgs_py.node import run_node

    class Counting(ControllerNode):
        last: int | None = None

        def listen(self, topic: Any, callback: Callable[[Any], None], **options: bool) -> None:
            def count(batch: Any) -> None:
                callback(batch)
                for sample in batch.samples:
                    if self.last is not None and sample.sequence > self.last + 1:
                        print(sample.sequence - self.last - 1, flush=True)
                    self.last = sample.sequence

            super().listen(topic, count, **options)

    run_node(Counting)


def measure(name: str, commands: list[list[str]], port: Path, seconds: float) -> None:
    """Print one row. The first command reads the port, and the last reports the gaps."""
    rig, gaps = load_rig(), port.with_name("gaps")
    with ExitStack() as stack:
        stack.callback((domain := Domain(os.environ)).release)
        stack.callback((board := BoardEmulator(World(rig), rig, port)).close)
        output, hosts = stack.enter_context(gaps.open("wb")), []
        for command in commands:
            host = subprocess.Popen(
                [sys.executable, *command],
                env=domain.environment(port.parent, real_time=True),
                stdout=output,
            )
            hosts.append(stack.enter_context(host))
            stack.callback(host.kill)
        cable, deadline = Cable(board), time.monotonic() + START_UP
        while not cable.delays:
            if time.monotonic() > deadline or any(host.poll() is not None for host in hosts):
                sys.exit(f"{name} did not start")
            cable.run(0.1)
        cable.run(WARM_UP)
        cable.delays.clear()
        cpu, start, known = cpu_seconds(hosts[0].pid), time.monotonic(), gaps.stat().st_size
        rate = cable.run(seconds)
        share = (cpu_seconds(hosts[0].pid) - cpu) / (time.monotonic() - start)
        lost = sum(map(int, gaps.read_bytes()[known:].split()))
        median, tail = 1e3 * np.percentile(cable.delays, [50, 99])
        answers = len(cable.delays)
        print(f"{name:22} {rate:9.0f} {lost:5} {answers:8} {share:5.1%} {median:9.2f} {tail:8.2f}")


def main() -> None:
    """Print a row for the driver, and one for the peer."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60.0, help="for each row")
    parser.add_argument("--bare-loop", help=argparse.SUPPRESS)
    parser.add_argument("--controller", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.bare_loop:
        bare_loop(options.bare_loop)
    elif options.controller:
        counting_controller()
    elif not 1 <= options.seconds <= 3600:
        parser.error("--seconds must be from 1 to 3600")
    print(f"{'':22} samples/s  lost commands  core median ms  99th ms")
    with tempfile.TemporaryDirectory() as folder:
        port = Path(folder, "board")
        rig = f"rig:='board: {{port: {port}}}'"
        stack = [["-m", "hop_driver.node", "--ros-args", "-p", rig], [__file__, "--controller"]]
        measure("driver and controller", stack, port, options.seconds)
        measure("bare pyserial loop", [[__file__, "--bare-loop", str(port)]], port, options.seconds)


if __name__ == "__main__":
    main()
