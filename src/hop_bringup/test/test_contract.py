"""What every plant must do alike: the simulator, and the real drivers on emulated devices.

The tests take the rig through one story, so they run in the order written.
"""

import os
from math import nan
from types import SimpleNamespace

import pytest
from rclpy.action import get_action_names_and_types
from rclpy.qos import DurabilityPolicy, ReliabilityPolicy

from hop_bringup import graph
from hop_bringup.isolation import Domain
from hop_bringup.options import Plant, RunOptions
from hop_bringup.run_folder import RunFolder
from hop_bringup.supervisor import Supervisor
from hop_controller.experiments.hopper import Hopper
from hop_controller.experiments.waiter import Waiter
from hop_model.board import BoardState, Fault
from hop_model.rig_file import load_rig
from hop_msgs.msg import Outcome
from hop_msgs_py import topics

PATIENCE = 60  # s
PUBLISHED = {
    "/samples": "hop_msgs/msg/SampleBatch",
    "/joint_states": "sensor_msgs/msg/JointState",
    "/wrench": "geometry_msgs/msg/WrenchStamped",
    "/gantry/status": "hop_msgs/msg/GantryStatus",
    "/diagnostics": "diagnostic_msgs/msg/DiagnosticArray",
}
ACTIONS = ("Fetch", "FindSurface", "Fluidize", "Home", "Intrude", "Lift", "Move", "Release")


@pytest.fixture(scope="module", params=[Plant.SIM, Plant.EMULATOR], ids=lambda plant: plant.value)
def rig(request, tmp_path_factory, join, quick_rig):
    """All the nodes of a run, with the test in the experiment's place."""
    options = RunOptions(load_rig(quick_rig(bed={"keeps_craters": True})), request.param, fast=True)
    folder = RunFolder.create(tmp_path_factory.mktemp("contract"), options.rig)
    domain = Domain(os.environ)
    supervisor = Supervisor(folder, domain.environment(folder.logs))
    try:
        for spec in graph.describe(options):
            if not spec.leads:
                supervisor.start(spec)
        with join(domain.number) as node:
            wait, client = Waiter(node, lambda: None), Hopper(node, options.rig)
            gantry, health = [], {}
            node.listen(topics.GANTRY_STATUS, gantry.append)
            node.listen(topics.DIAGNOSTICS, lambda m: health.update({s.name: s for s in m.status}))
            client.wait_for_nodes()
            yield SimpleNamespace(node=node, wait=wait, client=client, gantry=gantry, health=health)
    finally:
        supervisor.close()
        domain.release()
    assert not supervisor.failures


def outcome(rig, action, **goal):
    return rig.wait.attempt(action, **goal).outcome.code


@pytest.mark.parametrize(("name", "kind"), PUBLISHED.items())
def test_topics_have_the_same_type_and_qos(rig, name, kind):
    def publishers():
        found = rig.node.get_publishers_info_by_topic(name)
        return [each for each in found if each.node_name in {"plant", "gantry"}]

    rig.wait.until(publishers, name, PATIENCE)
    for publisher in publishers():
        assert publisher.topic_type == kind
        assert publisher.qos_profile.reliability == ReliabilityPolicy.RELIABLE
        assert publisher.qos_profile.durability == DurabilityPolicy.TRANSIENT_LOCAL


def test_it_starts_disabled_and_refuses_to_move(rig):
    sample = rig.client.sample()
    assert (sample.state, sample.fault, sample.motor_force) == (BoardState.DISABLED, 0, 0)
    assert sample.leg_length == pytest.approx(0.215 + 0.13, abs=2e-4)
    assert sample.force_z == pytest.approx(-0.15 * 9.81, abs=3.0)
    assert outcome(rig, topics.HOME) in {Outcome.NOT_ARMED, Outcome.NO_SAMPLES}
    assert not rig.gantry[-1].homed


def test_the_actions_are_the_same(rig):
    served = dict(get_action_names_and_types(rig.node))
    assert sorted(kind for (kind,) in served.values()) == [f"hop_msgs/action/{a}" for a in ACTIONS]


def test_diagnostics_have_the_same_names(rig):
    wanted = {"link", "loop timing", "saturation", "faults", "gantry"}
    rig.wait.until(lambda: {name.partition(": ")[2] for name in rig.health} >= wanted, "health", 30)
    assert rig.health["/plant: faults"].level == b"\0"


def test_it_must_be_homed_first(rig):
    rig.wait.insist(topics.ARM)
    rig.wait.until(lambda: outcome(rig, topics.FETCH) == Outcome.NOT_HOMED, "a refusal", PATIENCE)
    assert outcome(rig, topics.HOME) == Outcome.DONE


@pytest.mark.parametrize(
    ("action", "goal"),
    [
        (topics.MOVE, {"x": 0.81, "y": 0.0}),
        (topics.MOVE, {"x": 0.0, "y": -0.01}),
        (topics.MOVE, {"x": nan, "y": 0.0}),
        (topics.LIFT, {"clearance": -0.01}),
        (topics.LIFT, {"clearance": 5.0}),
        (topics.INTRUDE, {"depth": 0.2, "speed": 0.01}),
        (topics.INTRUDE, {"depth": 0.01, "speed": 0.5}),
    ],
)
def test_goals_out_of_bounds_are_refused(rig, action, goal):
    assert outcome(rig, action, **goal) == Outcome.OUT_OF_BOUNDS


def test_it_travels_and_finds_the_surface(rig):
    rig.client.move(0.05, 0.02)
    assert rig.client.find_surface() == pytest.approx(0, abs=3e-4)
    rig.wait.until(lambda: not rig.gantry[-1].moving and rig.gantry[-1].x > 0.04, "the status")
    assert (rig.gantry[-1].x, rig.gantry[-1].y) == pytest.approx((0.05, 0.02), abs=1e-4)


def test_an_action_can_be_cancelled_and_gives_feedback(rig):
    feedback = []
    client = rig.wait.action_client(topics.FIND_SURFACE)
    for _ in range(20):  # a fast plant can finish before the request to cancel arrives
        accepted = client.send_goal_async(topics.FIND_SURFACE.type.Goal(), feedback.append)
        rig.wait.until(accepted.done, "the goal")
        accepted.result().cancel_goal_async()
        result = accepted.result().get_result_async()
        rig.wait.until(result.done, "the result", PATIENCE)
        if (code := result.result().result.outcome.code) != Outcome.DONE:
            break
    assert code == Outcome.CANCELLED
    rig.wait.until(lambda: not rig.gantry[-1].moving, "the halt", PATIENCE)
    assert rig.gantry[-1].homed
    rig.wait.until(lambda: outcome(rig, topics.FETCH) == Outcome.DONE, "the next goal", PATIENCE)

    feedback.clear()
    accepted = client.send_goal_async(topics.FIND_SURFACE.type.Goal(), feedback.append)
    rig.wait.until(accepted.done, "the goal")
    rig.wait.until(accepted.result().get_result_async().done, "the result", PATIENCE)
    rig.wait.until(lambda: feedback, "feedback")
    assert feedback[0].feedback.status.gripping


def test_a_drop_gives_the_maps_hop(rig):
    hop = rig.client.drop(0.046)
    assert hop.flags == 0
    # The table of the model: 1.15 J at touchdown gives 1.189 J.
    assert hop.touchdown_energy == pytest.approx(1.15, rel=0.02)
    assert hop.next_energy == pytest.approx(1.189, abs=0.015 * 3.66)


def test_a_standing_robot_blocks_travel_and_blower(rig):
    assert outcome(rig, topics.MOVE, x=0.0, y=0.0) == Outcome.FOOT_IN_BED
    assert outcome(rig, topics.FLUIDIZE) == Outcome.FOOT_IN_BED
    assert outcome(rig, topics.RELEASE) == Outcome.NO_GRIP


def test_a_fetched_robot_allows_the_blower(rig):
    assert outcome(rig, topics.FETCH) == Outcome.DONE
    assert outcome(rig, topics.FLUIDIZE) == Outcome.DONE


def test_it_presses_into_the_bed_and_draws_back(rig):
    assert outcome(rig, topics.INTRUDE, depth=0.002, speed=0.02) == Outcome.DONE
    sample = rig.client.sample()
    assert sample.body_height - sample.leg_length > 0.02


def test_the_emergency_stop_stays_until_reset(rig):
    assert rig.wait.call(topics.EMERGENCY_STOP).success
    rig.wait.until(lambda: rig.client.sample().fault == Fault.EMERGENCY_STOP, "the stop", PATIENCE)
    rig.wait.until(lambda: "emergency" in rig.gantry[-1].problem, "the gantry", PATIENCE)
    assert outcome(rig, topics.MOVE, x=0.0, y=0.0) == Outcome.EMERGENCY_STOP
    assert outcome(rig, topics.FLUIDIZE) == Outcome.EMERGENCY_STOP
    refusal = rig.wait.call(topics.ARM)
    assert not refusal.success
    assert "emergency stop" in refusal.message

    rig.wait.until(lambda: rig.wait.pause(0.2) or rig.wait.call(topics.RESET).success, "it", 90)
    rig.wait.until(lambda: not rig.client.sample().fault, "the reset", PATIENCE)
    assert rig.client.sample().state == BoardState.DISABLED
