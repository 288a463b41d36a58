"""What a script hears of a rig in trouble, or behind a pulled network cable."""

import time

import pytest
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus

from hop_bringup.isolation import Domain
from hop_controller.experiments import rig_client
from hop_model.board import BoardState
from hop_model.errors import RigError
from hop_model.rig_file import load_rig
from hop_msgs.msg import GantryStatus, Sample, SampleBatch
from hop_msgs_py import topics

LIMIT = 1.0  # s


@pytest.fixture
def armed(join, monkeypatch):
    """A client of an armed rig, the timer that makes the rig's messages, and their node."""
    monkeypatch.setattr(rig_client, "_SILENCE_LIMIT", LIMIT)
    domain = Domain({})
    with join(domain.number) as node:
        samples, statuses = node.advertise(topics.SAMPLES), node.advertise(topics.GANTRY_STATUS)

        def report():
            samples.publish(SampleBatch(samples=[Sample(state=BoardState.ACTIVE)]))
            statuses.publish(GantryStatus())

        timer = node.create_timer(0.05, report)
        client = rig_client.RigClient(node, load_rig().without_simulation())
        client.arm(by_operator=True)
        yield client, timer, node
    domain.release()


def test_only_the_rigs_own_silence_ends_a_wait(armed):
    client, timer, _ = armed
    client.pause(1.2 * LIMIT)
    time.sleep(1.2 * LIMIT)  # a script that is busy with something else
    client.pause(0.1)
    timer.cancel()
    with pytest.raises(RigError, match="the rig has been silent for 1 s"):
        client.move(0.1, 0.1)


def test_a_devices_reason_is_given_once(armed):
    client, _, node = armed
    status = DiagnosticStatus(
        level=DiagnosticStatus.ERROR, name="plant: faults", message="hot: wait"
    )
    node.advertise(topics.DIAGNOSTICS).publish(DiagnosticArray(status=[status]))
    with pytest.raises(RigError, match="hot: wait"):
        client.pause(60)
    for seen, told in [
        ("hot", "hot: wait"),
        ("hot: wait", "hot: wait"),
        ("lift failed: hot", "lift failed: hot: wait"),
        ("lift failed: no force", "lift failed: no force (hot: wait)"),
    ]:
        assert client.explain(RigError(seen)) == told
