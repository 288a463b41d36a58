"""The driver against the firmware's C core on a pseudo-terminal, on the board's own clock."""

import pytest

from hop_controller.controller import Controller
from hop_driver.board.driver import BoardDriver
from hop_driver.board.health import Health
from hop_model.board import PERIOD, SpringCommand
from hop_model.records import HopSummary
from hop_model.rig_file import load_rig
from hop_model.springs import landing_spring
from hop_sim.emulator.board import BoardEmulator
from hop_sim.world import World


class Bench:
    """Answers each batch with ``answer``: by default, a spring that holds the leg."""

    def __init__(self, folder, changes):
        board = {**changes.pop("board", {}), "port": str(folder / "board")}
        self.rig = load_rig(changes={**changes, "board": board})
        self.world = World(self.rig)
        self.board = BoardEmulator(self.world, self.rig, folder / "board")
        self.now = 0.0
        self.spring = landing_spring(self.rig)
        self.answer = lambda batch: SpringCommand(*self.count(batch), self.spring)
        self.connect()

    def connect(self):
        self.driver = BoardDriver(self.rig, lambda: self.now)
        self.driver.wanted = True
        self.health = Health(self.driver, lambda: self.now)
        self.batches, self.samples, self.truths = [], [], []

    @staticmethod
    def count(batch):
        return batch[-1].sequence, batch[-1].switches

    def tick(self, periods=1):
        robot = self.world.robot
        self.board.receive()
        for _ in range(periods):
            truth = robot.body, robot.body - robot.foot
            self.board.advance()
        self.board.send()
        self.now += periods * PERIOD
        for batch in self.driver.poll():
            self.batches.append(batch)
            self.samples += batch
            self.truths.append(truth)
            self.health.saw_batch(batch)
            if command := self.answer(batch):
                self.driver.command(command)
                self.health.saw_command(command)

    def run(self, seconds):
        for _ in range(round(seconds / PERIOD)):
            self.tick()

    def idle(self, seconds):
        """Run in strides, which is quicker: each trip through the terminal waits for the kernel."""
        for _ in range(round(seconds / PERIOD / 20)):
            self.tick(20)

    def until(self, condition, seconds=5.0):
        end = self.now + seconds
        while not condition():
            assert self.now < end
            self.tick()

    def finish(self, errand):
        self.until(lambda: errand.refusal is not None)
        return errand.refusal

    def start(self):
        self.until(lambda: len(self.batches) > 2)
        return self

    def arm(self):
        self.start()
        assert self.finish(self.driver.arm()) == ""
        self.idle(0.28)
        self.run(0.02)
        return self

    def hop(self, count):
        """Drop the robot under the real controller. Return the list that its hops will fill."""
        controller, hops = Controller(self.rig), []

        def answer(batch):
            hops.extend(news for news in controller.update(batch) if isinstance(news, HopSummary))
            return controller.command()

        self.answer = answer
        self.arm().run(0.3)
        self.world.carriage.move_to(0, 0, 0.265, 0.2)
        self.until(lambda: not self.world.carriage.moving)
        controller.start(count)
        self.run(0.2)
        self.world.robot.held = False
        return hops

    def verdict(self, name):
        return self.health.examine()[name][:2]


@pytest.fixture
def make(tmp_path):
    benches = []

    def make(**changes):
        benches.append(Bench(tmp_path, changes))
        return benches[-1]

    yield make
    for bench in benches:
        bench.driver.close()
        bench.board.close()
