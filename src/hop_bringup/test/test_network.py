"""Namespaces, peers and parts. Nothing here sends to another computer."""

import json
import re
import socket
from contextlib import ExitStack
from pathlib import Path
from xml.etree import ElementTree as ET

import numpy as np
import pytest

from hop_bringup.cli import operate
from hop_bringup.graph import describe
from hop_bringup.isolation import Domain, claimed_domains
from hop_bringup.network import Network, Part, choose_network
from hop_bringup.options import Plant, RunOptions
from hop_model.errors import InputError
from hop_model.rig_file import load_rig
from hop_msgs.msg import HopSummary
from hop_msgs_py import topics

LAYOUT = Path(__file__).resolve().parents[3] / "examples/plotjuggler.xml"
PEER = "192.0.2.7"  # reserved for examples


@pytest.fixture(scope="module")
def stopped(hop, join):
    """A run in /left that `hop stop` ends, while a second rig's hops are in its domain."""
    run = hop("run", "--fast", "--json", "--hops=0", "--namespace=left")
    estimates = []
    with join(run.domain) as node:
        node.create_publisher(HopSummary, "/right/hops", topics.HOPS.qos()).publish(HopSummary())
        topic = topics.GROUND_ESTIMATE
        node.create_subscription(topic.type, f"/left/{topic.name}", estimates.append, topic.qos())
        run.wait_until(lambda: node.spin_once() or any(each.hop >= 4 for each in estimates))
        assert "in /left" in hop("stop", "--domain", run.domain).finish().stdout
    return run.finish(1)


@pytest.fixture(scope="module")
def recorded(stopped, read_bag):
    return read_bag(stopped.bag)


def test_the_bag_holds_its_own_namespace_alone(stopped, recorded):
    assert "emergency stop" in stopped.report["problem"].lower()
    outside = {topic for topic in recorded if not topic.startswith("/left/")}
    assert outside <= {"/diagnostics", "/parameter_events", "/rosout"}
    assert len(recorded["/left/hops"]) >= 4


def test_the_bag_replays_and_validates(stopped, hop):
    commands = [hop(name, stopped.bag, "--json") for name in ("replay", "validate")]
    replayed, validated = (json.loads(command.finish().stdout) for command in commands)
    assert replayed["hops"][3]["stiffness"] == pytest.approx(stopped.report["hops"][3]["stiffness"])
    assert validated["stiffness"] == pytest.approx(4800, rel=0.1)


def test_the_urdf_puts_body_and_sole_where_the_samples_do(hop, recorded):
    robot = ET.fromstring(hop("rig", "--urdf").finish().stdout)
    joints = {joint.find("child").get("link"): joint for joint in robot.iter("joint")}

    def vector(joint, tag):
        element = joint.find(tag)
        return np.zeros(3) if element is None else np.array(element.get("xyz").split(), float)

    def place(link, positions):
        if (joint := joints.get(link)) is None:
            return np.zeros(3)
        travel = 0 if joint.get("type") == "fixed" else positions[joint.get("name")]
        base = place(joint.find("parent").get("link"), positions)
        return base + vector(joint, "origin") + travel * vector(joint, "axis")

    # A joint state goes with every fifth batch, for its last sample.
    samples = [batch.samples[-1] for batch in recorded["/left/samples"][::5]]
    states = recorded["/left/joint_states"]
    assert len(states) > 50
    for state, sample in zip(states[:500], samples, strict=False):
        positions = dict(zip(state.name, state.position, strict=True))
        sole = sample.body_height - sample.leg_length
        assert place("body", positions) == pytest.approx([0, 0, sample.body_height])
        assert place("foot", positions) == pytest.approx([0, 0, sole])
    assert recorded["/left/wrench"][0].header.frame_id in joints


def test_each_curve_of_the_plotjuggler_layout_is_a_recorded_number(recorded):
    names = [curve.get("name") for curve in ET.parse(LAYOUT).iter("curve")]
    assert names
    for name in names:
        topic, *fields = name.removeprefix("/").split("/")
        value = recorded[f"/left/{topic}"][-1]
        if topic == "joint_states":  # PlotJuggler names these by joint, then by quantity
            value = getattr(value, fields[1])[value.name.index(fields[0])]
        else:
            for field in fields:
                value = getattr(value, field)
        assert isinstance(value, float), name


@pytest.mark.parametrize("name", ["2nd", "a b", "a/b", "a__b", "_a", "é", "a\n", "a" * 64])
def test_a_bad_namespace_is_refused(name):
    with pytest.raises(InputError, match="the namespace is"):
        choose_network(name)


@pytest.mark.parametrize("peers", [[], ["a;b"], [""], ["10.77.1"], ["010.0.0.1"], ["a..b"]])
def test_a_part_needs_a_proper_peer(peers):
    with pytest.raises(InputError, match="peer"):
        choose_network(None, peers, Part.DRIVERS)


def test_a_peer_is_looked_up_once_or_refused(monkeypatch):
    def look_up(name):
        if name != "desk":
            raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")
        return PEER

    monkeypatch.setattr(socket, "gethostbyname", look_up)
    assert choose_network(None, ["desk", PEER]).peers == (PEER,)
    with pytest.raises(InputError, match="'dsek' has no address: Name or service not known"):
        choose_network(None, ["dsek"])


def test_in_real_time_a_run_reaches_its_peers_by_udp_alone(tmp_path):
    domain = Domain({"ROS_DOMAIN_ID": "216"}, network=choose_network(None, [PEER, "192.0.2.8"]))
    domain.release()
    environment = domain.environment(tmp_path, real_time=True)
    text = Path(environment["FASTRTPS_DEFAULT_PROFILES_FILE"]).read_text()
    assert environment["ROS_AUTOMATIC_DISCOVERY_RANGE"] == "SYSTEM_DEFAULT"
    assert re.findall("<address>(.*?)<", text) == ["127.0.0.1", PEER, "192.0.2.8"]
    assert re.findall("<(?:type|useBuiltinTransports)>(.*?)<", text) == ["UDPv4", "false"]


def test_the_parts_share_out_the_nodes_and_nothing_arms_itself():
    def nodes(part):
        options = RunOptions(load_rig(), Plant.EMULATOR, network=Network("/a", (PEER,), part))
        return {node.name: node for node in describe(options)}

    drivers, control = nodes(Part.DRIVERS), nodes(Part.CONTROL)
    assert set(drivers) == {"emulator", "plant", "gantry"}
    assert not drivers.keys() & control.keys()
    assert drivers | control == nodes(Part.ALL)
    assert control["experiment"].parameters["hardware"]


def test_a_run_with_a_peer_announces_it_and_takes_its_domain_or_none():
    network, environment = choose_network("n" * 63, [PEER]), {"ROS_DOMAIN_ID": "217"}
    with pytest.raises(InputError, match="needs ROS_DOMAIN_ID"):
        Domain({}, network=network)
    with ExitStack() as cleanup:
        cleanup.callback((domain := Domain(environment, network=network)).release)
        assert claimed_domains()[217] == network
        assert domain.environment(Path())["ROS_STATIC_PEERS"] == network.peers[0]
        with pytest.raises(InputError, match="another run"):
            Domain(environment, network=network)
    assert 217 not in claimed_domains()


@pytest.mark.parametrize(
    ("namespace", "domains"), [(None, [7, 8, 6]), ("", [7, 8, 6]), ("right", [6]), ("/", [7])]
)
def test_stop_reaches_every_run_unless_one_is_named(monkeypatch, namespace, domains):
    claims, calls = {6: Network("/right", (PEER,)), 7: Network(), 8: Network("/left")}, []
    monkeypatch.setattr("hop_bringup.isolation.claimed_domains", lambda: claims)
    monkeypatch.setattr("hop_bringup.remote.trigger", lambda *call: calls.append(call) or "")
    operate.stop(namespace=namespace)
    assert calls == [(topics.EMERGENCY_STOP, domain, claims[domain]) for domain in domains]
    with pytest.raises(InputError, match="several runs"):
        operate.arm()
    with pytest.raises(InputError, match="no run here has the namespace middle"):
        operate.arm(namespace="middle")
