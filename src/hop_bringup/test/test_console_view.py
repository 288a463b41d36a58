"""What the console makes of messages, without ROS or a browser."""

import math
import socket
import subprocess
import sys
from html import escape
from types import SimpleNamespace as Message
from xml.etree import ElementTree as ET

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hop_bringup.console.address import Address, free_address
from hop_bringup.console.chart import Chart, span
from hop_bringup.console.panels import Panels
from hop_bringup.console.playback import timeline
from hop_bringup.console.view import KEPT_HOPS, View
from hop_model.errors import InputError
from hop_model.records import GroundEstimate, HopFlag
from hop_model.rig_file import load_rig


def at(time, **fields):
    stamp = Message(sec=int(time), nanosec=round(time % 1 * 1e9))
    return Message(header=Message(stamp=stamp), **fields)


@pytest.fixture
def view():
    return View(load_rig(changes={"bed": {"keeps_craters": True}}), "sim")


@pytest.mark.parametrize("text", ["", "0", "65536", "-1", "80.5", "http://a:80", ":80", "٨٠٨٠"])
def test_an_address_that_is_none_is_refused(text):
    with pytest.raises(InputError, match="1 to 65535"):
        free_address(text)


def test_a_port_alone_means_loopback():
    with socket.create_server(("127.0.0.1", 0)) as server:
        port = server.getsockname()[1]
    assert free_address(str(port)) == Address("127.0.0.1", port)
    assert free_address(f"localhost:{port}").url == f"http://localhost:{port}"


def test_text_from_any_message_stays_text(view):
    text = "<b x='1'>&{{ 1 }}"
    view.plant = text
    take = view.takers
    take["experiment/status"](Message(state=1, text=text))
    take["controller/status"](Message(problem=text))
    take["diagnostics"](Message(status=[Message(level=b"\x01", name=text, message=text)]))
    take["plan"](Message(reason=text, style=text, target_height=0.05))
    bounds = {"stiffness_low": 1.0, "stiffness_high": math.inf}
    take["ground_estimate"](Message(hop=1, stiffness=2.0, warning=text, **bounds))
    page = Panels().status(view, text, 0)
    assert "<b x" not in page
    assert page.count(escape(text).replace("&#x27;", "&#39;")) == 9
    assert "1 to ∞" in page


def test_a_fault_shows_until_it_is_cleared(view):
    for level, faults, warnings in ((2, ["plant: x"], []), (1, [], ["plant: x"]), (0, [], [])):
        status = Message(level=level, name="/plant", message="x")
        view.takers["diagnostics"](Message(status=[status]))
        assert (view.faults, view.warnings) == (faults, warnings)


def test_a_campaign_counts_earlier_runs_but_no_spoilt_drop(view):
    view.takers["campaign/info"](Message(drops=950, done_before=40))
    for kept in (True, False, True):
        view.takers["campaign/drops"](Message(kept=kept))
    assert "42 of 950 drops" in Panels().status(view, "", 0)


def test_craters_stay_until_the_bed_is_levelled_and_history_is_bounded(view):
    gantry = {"y": 0.0, "gripping": False, "problem": ""}
    for hop in range(2000):
        view.takers["gantry/status"](Message(x=hop / 1000, blowing=False, **gantry))
        view.takers["hops"](Message(hop=hop, depth=0.02))
        view.takers["joint_states"](at(hop, position=[0.2, 0.21]))
    assert view.craters[1.999, 0.0] == 0.02
    assert (len(view.hops), len(view.craters), len(view.poses)) == (KEPT_HOPS, 500, 300)
    for flags, craters in ((HopFlag.DISTURBED_GROUND, 500), (0, 1)):
        view.takers["hops"](Message(hop=1, depth=0.02, flags=flags))
        assert len(view.craters) == craters
    view.takers["gantry/status"](Message(x=0.0, blowing=True, **gantry))
    assert not view.craters


def test_a_robot_has_landed_only_once_it_is_still_on_the_ground(view):
    for heights, posture in (([0.2, 0.19], "moving"), ([0.3], "at rest"), ([0.2], "landed")):
        for body in 30 * heights:
            view.takers["joint_states"](at(0, position=[body, 0.21]))
        assert view.posture == posture


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.tuples(st.floats(), st.floats()), max_size=8))
def test_a_chart_takes_any_numbers(points):
    chart = Chart(span(x for x, _ in points), span(y for _, y in points), "x")
    chart.line(points, "blue")
    chart.dots(points, "blue")
    assert "nan" not in chart.svg()
    for dot in ET.fromstring(chart.svg()).iter("circle"):
        assert 0 < float(dot.get("cx")) < 340
        assert 0 < float(dot.get("cy")) < 174


def test_a_bag_plays_in_order_at_its_pace_and_over_steps_of_the_clock():
    parts = [{"a": [10, 10.5], "b": [10.25]}, {"a": [10.75], "b": [10.4, 900]}, {"a": [5, 5.5]}]
    bag = Message(
        parts=lambda: [
            Message(messages=lambda topic, part=part: [at(time) for time in part.get(topic, [])])
            for part in parts
        ]
    )
    pauses, topics, _ = zip(*timeline(bag, "ab"), strict=True)
    assert "".join(topics) == "abababaa"
    assert pauses == pytest.approx([0, 0.25, 0.25, 0, 0.25, 1, 0, 0.5])


@pytest.mark.parametrize(
    ("modules", "absent"),
    [("hop_bringup.cli.app, hop_bringup.run", "viser"), ("hop_bringup.console.playback", "rclpy")],
)
def test_nothing_is_imported_without_need(modules, absent):
    check = f"import sys, {modules}; assert {absent!r} not in sys.modules"
    subprocess.run([sys.executable, "-c", check], check=True)


def test_the_bed_has_a_card_once_it_is_known_and_each_warning_a_line(view):
    known = {"stiffness": 4000.0, "stiffness_low": 3900.0, "stiffness_high": 4100.0}
    view.takers["ground_estimate"](GroundEstimate(1, **known))
    assert "Bed, spread" not in Panels().status(view, "", 0)
    bed = {"bed_stiffness": 4700.0, "bed_stiffness_low": 4300.0, "bed_stiffness_high": 5200.0}
    estimate = GroundEstimate(2, warning="a: b\nc: d", bed_spread=0.12, **known, **bed)
    view.takers["ground_estimate"](estimate)
    page = Panels().status(view, "", 0)
    assert all(text in page for text in ("Bed, spread 12%", "4700 N/m", "4300 to 5200"))
    assert view.warnings == ["a: b", "c: d"]
