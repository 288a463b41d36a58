"""`--plant hardware`, with an emulator of the test's own at the other end of its ports."""

import os
import sys
from contextlib import suppress
from pathlib import Path

import pytest
import yaml

from hop_bringup.isolation import Domain
from hop_model.board import BoardState


@pytest.fixture
def rig_file(start, tmp_path, quick_rig):
    parameters = tmp_path / "emulator.yaml"
    rig = quick_rig(board={"port": f"{tmp_path}/board"}, gantry={"port": f"{tmp_path}/gantry"})
    values = {"rig": rig.read_text(), "lockstep": True}
    parameters.write_text(yaml.safe_dump({"/**": {"ros__parameters": values}}))
    domain = Domain(os.environ)
    emulator = start(
        *(sys.executable, "-m", "hop_sim.emulator.node", "--ros-args", "--params-file", parameters),
        environment=domain.environment(tmp_path),
    )
    emulator.wait_until(lambda: (tmp_path / "board").exists() and (tmp_path / "gantry").exists())
    yield rig
    emulator.press_ctrl_c()
    emulator.finish()
    domain.release()


def assert_only_loopback_udp(pid):
    """With shared memory, a tool that joins the run could stall it past the board's watchdog."""
    assert "/dev/shm/fastrtps" not in Path(f"/proc/{pid}/maps").read_text()
    files = set()
    for link in Path(f"/proc/{pid}/fd").iterdir():
        with suppress(OSError):
            files.add(link.readlink().name)
    rows = map(str.split, Path("/proc/net/udp").read_text().splitlines()[1:])
    assert {row[1][:8] for row in rows if f"socket:[{row[9]}]" in files} == {"0100007F"}


def test_it_waits_for_the_operator_chains_drops_and_stops(hop, rig_file, read_bag):
    run = hop("run", "--plant=hardware", "--rig", rig_file, "--hops=0", "--json")
    run.wait_for("run 'hop arm'")
    hop("arm", "--domain", run.domain).finish()
    run.wait_for("\n   2 ")
    for pid in run.processes():
        assert_only_loopback_udp(pid)
    hop("stop", "--domain", run.domain).finish()

    report = run.finish(1).report
    assert "emergency stop" in report["problem"]
    assert report["hops"][1]["stiffness"] == pytest.approx(4800, rel=0.05)
    assert report["hops"][1]["next_energy"] == pytest.approx(1.19, rel=0.03)
    assert "simulat" not in run.stderr
    bag = read_bag(run.bag)
    assert bag["/run_info"][0].plant == "hardware"
    assert max(status.x for status in bag["/gantry/status"] if status.homed) >= 0.199

    def seconds(message):
        return message.header.stamp.sec + 1e-9 * message.header.stamp.nanosec

    armed = next(b for b in bag["/samples"] if b.samples[-1].state == BoardState.ACTIVE)
    asked = next(status for status in bag["/experiment/status"] if "hop arm" in status.text)
    assert seconds(asked) < seconds(armed)
    assert not any(s.moving for s in bag["/gantry/status"] if seconds(s) < seconds(armed))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [((), "sets board.port"), (("--seed=1",), "seed is for a simulated plant")],
)
def test_hardware_needs_ports_and_takes_no_simulated_options(hop, arguments, cause):
    assert cause in hop("run", "--plant=hardware", *arguments).finish(2).stderr
