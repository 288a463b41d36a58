from collections import deque

import pytest

from hop_controller.controller import Controller, Mode
from hop_model.gantry.outcome import Code
from hop_model.records import HopEvent, HopSummary
from hop_model.rig_file import load_rig
from hop_sim.simulator import Simulator


class Loop:
    """The controller on the simulated plant, over a link that can delay and lose batches.

    The robot has just been let go.
    """

    def __init__(self, hops, ground=4800, *, craters=False, simulation=(), rig=None, **controls):
        simulation = {"ground_stiffness": ground, "seed": 0, **dict(simulation)}
        changes = {"simulation": simulation, "bed": {"keeps_craters": craters}}
        self.rig = rig or load_rig(changes={**changes, "controls": controls})
        self.simulator = Simulator(self.rig, instant=True)
        self.plant = self.simulator.plant
        self.controller = Controller(self.rig.without_simulation())
        self.samples, self.events, self.hops = [], [], []
        self.delay = lambda _: 0
        self.lose = lambda _: False
        self._under_way = deque()
        self.step()
        assert self.plant.board.arm() == ""
        self.step()
        self.do("home")
        self.drop(self.rig.controls.drop_height, hops)

    def do(self, name, **goal):
        job = self.simulator.conductor.start(name, **goal)
        self.until(lambda: job.outcome)
        assert job.outcome.code is Code.DONE, job.outcome
        return job

    def drop(self, clearance, hops=1, surface=0.0):
        self.do("lift", clearance=clearance)
        self.controller.start(hops, surface)
        self.until(lambda: self.controller.status.state is Mode.HOPPING)
        self.do("release")
        return self

    def step(self):
        for tick in range(4):
            while self._under_way and self._under_way[0][0] <= len(self.samples) + tick:
                self.plant.board.command(self._under_way.popleft()[1])
            self.simulator.advance(tick + 1)
        batch = self.simulator.next_batch()
        self.samples += batch
        if self.lose(batch[0].sequence):
            return
        found = self.controller.update(batch)
        self.events += [news for news in found if isinstance(news, HopEvent)]
        self.hops += [news for news in found if isinstance(news, HopSummary)]
        arrival = len(self.samples) + self.delay(len(self.samples))
        self._under_way.append((arrival, self.controller.command()))
        if len(self.samples) == 4:
            self.plant.board.command(self._under_way.popleft()[1])

    def until(self, condition):
        for _ in range(5000):
            if condition():
                return self
            self.step()
        raise AssertionError("20 s of simulated time went by")

    def finish(self):
        return self.until(lambda: self.controller.status.state is Mode.IDLE)


@pytest.fixture(scope="session")
def loop():
    return Loop
