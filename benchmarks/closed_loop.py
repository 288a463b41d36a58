"""Runs the simulated stack over ROS, and compares its hops with the exact map."""

import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
from rosbags.highlevel import AnyReader

from hop_model.rig_file import load_rig
from hop_model.si_map import next_energy

GROUNDS = (3000, 4800, 7000, 10000)  # N/m
HOPS = 30


def run(ground: int, fast: bool, out: str) -> tuple[dict[str, Any], float]:
    """Return the JSON of one run, and the CPU time that all its processes took."""
    command = [str(Path(sys.executable).with_name("hop")), "run", "--json", "--out", out]
    command += ["--hops", str(HOPS), "--ground-stiffness", str(ground), *["--fast"] * fast]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(command, capture_output=True, check=False).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return json.loads(output), after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def pace(bag: str, start: float, end: float) -> tuple[float, int]:
    """Return plant time over wall time between two plant times, and the samples missing in all."""
    sequences, arrivals = [], []
    with AnyReader([Path(bag)]) as reader:
        wanted = [connection for connection in reader.connections if connection.topic == "/samples"]
        for connection, arrival, data in reader.messages(wanted):
            samples = reader.deserialize(data, connection.msgtype).samples
            sequences += [sample.sequence for sample in samples]
            if start <= samples[-1].time <= end:
                arrivals.append(arrival * 1e-9)
    return (end - start) / (arrivals[-1] - arrivals[0]), max(sequences) + 1 - len(set(sequences))


def main() -> int:
    """Print one row for each ground, in real time and in lockstep."""
    rig, failed = load_rig(), False
    print("mode       ground  mean error  worst  flagged  after 3  after 10  pace  lost  cores")
    for fast in (False, True):
        for ground in GROUNDS:
            with tempfile.TemporaryDirectory() as out:
                started = time.monotonic()
                result, cpu = run(ground, fast, out)
                cores = cpu / (time.monotonic() - started)
                hops = result["hops"]
                if result["problem"]:
                    print(f"{ground} N/m failed after {len(hops)} hops: {result['problem']}")
                    failed = True
                    continue
                speed, lost = pace(result["bag"], hops[0]["time"], hops[-1]["time"])
            good = [hop for hop in hops if not hop["flags"]]
            exact = next_energy(rig, [hop["touchdown_energy"] for hop in good], ground)
            errors = abs([hop["next_energy"] for hop in good] - exact)
            errors /= rig.controls.injected_energy
            third, tenth = (hops[n]["stiffness"] / ground - 1 for n in (2, 9))
            print(
                f"{'--fast' if fast else 'real time':9} {ground:7} {np.mean(errors):11.2%} "
                f"{np.max(errors):6.2%} {len(hops) - len(good):8} {third:+8.1%} {tenth:+9.1%} "
                f"{speed:5.2f} {lost:5} {cores:6.2f}",
                flush=True,
            )
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
