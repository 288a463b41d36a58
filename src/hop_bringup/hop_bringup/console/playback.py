"""Plays bags on the console at the pace of their recording, without ROS."""

import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from hop_analysis.bags import Bag
from hop_bringup.console.address import Address
from hop_bringup.console.page import FRAME, Page
from hop_bringup.console.view import View, stamp
from hop_model.errors import InputError

_LONGEST_PAUSE = 1.0  # s; a step of the recording's clock is not waited out


def play(
    bags: Sequence[Bag], address: Address, say: Callable[[str], None], ended: Callable[[], bool]
) -> None:
    """Play the bags in turn once a browser is there, and keep the page up until ``ended``."""
    runs = [(bag, bag.run) for bag in bags if bag.run]
    if not runs:
        raise InputError(f"{bags[0].path} has no run_info, so the console cannot draw its rig")
    page = Page(address, View(runs[0][1].rig, runs[0][1].plant), on_stop=None)

    def wait(over: Callable[[], bool]) -> None:
        while not (over() or ended()):
            page.refresh()
            time.sleep(FRAME / 4)

    try:
        say(f"Console: {address.url} plays once you open it. Ctrl-C ends it.")
        wait(lambda: page.watched)
        for bag, run in runs:
            view = View(run.rig, run.plant)
            page.notice = f"Replay of {bag.path}"
            page.show(view)
            due = time.monotonic()
            for pause, topic, message in timeline(bag, [*view.takers]):
                due += pause
                wait(lambda: time.monotonic() >= due)  # noqa: B023 - called at once
                if ended():
                    return
                view.takers[topic](message)
        page.notice = "The replay is over."
        wait(lambda: False)
    finally:
        page.close("The replay has ended.")


def timeline(bag: Bag, topics: Sequence[str]) -> Iterator[tuple[float, str, Any]]:
    """Yield the topics' messages in the order sent, each after the pause before it, in s."""
    latest = None
    for part in bag.parts():
        sent = [(stamp(each), topic, each) for topic in topics for each in part.messages(topic)]
        for when, topic, message in sorted(sent, key=lambda entry: entry[0]):
            pause = 0.0 if latest is None else when - latest
            if latest is None or not -_LONGEST_PAUSE < pause < 0:
                latest = when
            yield min(max(pause, 0.0), _LONGEST_PAUSE), topic, message
