from collections import deque

import pytest

from hop_controller.controller import Controller, Mode
from hop_model.records import HopEvent, HopSummary
from hop_model.rig_file import load_rig
from hop_sim.plant import Plant


class Loop:
    """The controller on the simulated plant, without ROS. The robot is about to be dropped."""

    def __init__(self, hops, ground=4800, seed=0, **controls):
        simulation = {"ground_stiffness": ground, "seed": seed}
        self.rig = load_rig(changes={"simulation": simulation, "controls": controls})
        self.plant = Plant(self.rig)
        self.controller = Controller(self.rig.without_simulation())
        self.samples, self.events, self.hops = [], [], []
        self.delay = lambda _: 0
        self.lose = lambda _: False
        self._under_way = deque()
        self.step()
        assert self.plant.board.arm() == ""
        self.step()
        self.controller.start(hops)
        self.until(lambda: self.controller.status.state is Mode.HOPPING)
        self.step()
        self.plant.drop(self.rig.controls.drop_height)

    def step(self):
        batch = []
        for _ in range(4):
            while self._under_way and self._under_way[0][0] <= len(self.samples):
                self.plant.board.command(self._under_way.popleft()[1])
            batch.append(self.plant.tick())
            self.samples.append(batch[-1])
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
