"""Runs the stack for a long time, or on busy cores, and checks what it recorded.

python benchmarks/soak.py real-time   # 30 minutes on the emulators
python benchmarks/soak.py fast        # 10,000 hops in lockstep
python benchmarks/soak.py loaded      # real time, while other work takes every core

Further options go to `hop run`. The exit status is 1 if a check fails.
"""

import argparse
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from rosbags.highlevel import AnyReader

WARM_UP = 0.1  # of the run; the topics' histories fill
MOST_GROWTH = 0.05  # of a process's memory, from the warm-up to the end
LOADS = (1, 8)  # busy processes for each core
AT_REST = 0.002  # m of the body's travel over the last samples


@dataclass(frozen=True)
class Soak:
    """What `hop run` reported, and each process's resident memory in MB, once a second."""

    report: dict[str, Any]
    memory: dict[str, list[float]]
    seconds: float


def processes(pid: int) -> dict[str, Path]:
    """Return the folder in /proc of `hop`, and of each node that it started."""
    found = {"hop": Path(f"/proc/{pid}")}
    for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
        if node := re.search(r"logs/(\w+)\.yaml", Path(f"/proc/{child}/cmdline").read_text()):
            found[node[1]] = Path(f"/proc/{child}")
    return found


def resident_memory(pid: int) -> dict[str, float]:
    """Return the MB of each process of a run; nothing once it is ending."""
    with suppress(OSError):
        pages = {name: (at / "statm").read_text().split()[1] for name, at in processes(pid).items()}
        if "experiment" in pages:
            return {name: int(n) * os.sysconf("SC_PAGESIZE") / 1e6 for name, n in pages.items()}
    return {}


def take_priority_away(pid: int) -> None:
    """Schedule the driver and the controller as for a user who may not have real-time priority."""
    with suppress(OSError, KeyError):  # the run may have ended
        for name in ("plant", "controller"):
            for thread in (processes(pid)[name] / "task").iterdir():
                os.sched_setscheduler(int(thread.name), os.SCHED_OTHER, os.sched_param(0))


def soak(
    options: list[str],
    folder: Path,
    seconds: float = np.inf,
    *,
    load: int = 0,
    priority: bool = True,
) -> Soak:
    """Run `hop run`. After its first hop, load the cores, wait this long, and press Ctrl-C."""
    command = [Path(sys.executable).with_name("hop"), "run", "--json", "--no-plot", "--out", folder]
    memory, report, log = defaultdict(list), folder / "report.json", folder / "output.log"
    with report.open("w") as stdout, log.open("w") as stderr:
        run = subprocess.Popen([*command, *options], stdout=stdout, stderr=stderr)
    while run.poll() is None and not re.search(r"^ +1 ", log.read_text(), re.MULTILINE):
        time.sleep(0.1)
    if not priority:
        take_priority_away(run.pid)
    began = time.monotonic()
    with busy_cores(load):
        while run.poll() is None and time.monotonic() - began < seconds:
            for name, size in resident_memory(run.pid).items():
                memory[name].append(size)
            time.sleep(1)
        lasted = time.monotonic() - began
        run.send_signal(signal.SIGINT)
        if run.wait() not in {0, 1}:
            sys.exit(log.read_text())
    return Soak(json.loads(report.read_text()), memory, lasted)


def check_recording(report: dict[str, Any], *, gapless: bool = True) -> bool:
    """Read the bag with rosbags alone. It must hold every hop, and end at rest."""
    numbers, samples, gaps, jumps, last, tail = defaultdict(list), 0, 0, 0, None, []
    with AnyReader([Path(report["bag"])]) as reader:
        topics = {"/samples", "/hops", "/ground_estimate"}
        wanted = [connection for connection in reader.connections if connection.topic in topics]
        for connection, _, data in reader.messages(wanted):
            message = reader.deserialize(data, connection.msgtype)
            if connection.topic != "/samples":
                numbers[connection.topic] += [message.hop] if message.hop else []
                continue
            for sample in message.samples:
                gaps += sample.sequence != (last.sequence + 1 if last else 0)
                jumps += (sample.switches - last.switches) % 256 if last else 0
                samples, last = samples + 1, sample
            tail = [*tail[-50:], *(sample.body_height for sample in message.samples)]
    numbers["report"] = [hop["hop"] for hop in report["hops"]]
    # In a run that failed, the last jump may lack its apex, or the last hop its jump.
    cut_short = report["outcome"] == "failed" and abs(len(numbers["/hops"]) - jumps) == 1
    hops = len(numbers["/hops"]) if cut_short else jumps
    counted = [numbers[name] for name in ("/hops", "/ground_estimate", "report")]
    whole = counted == 3 * [list(range(1, hops + 1))]
    landed = np.ptp(tail) < AT_REST and last.body_height < last.leg_length
    flags = Counter(hop["flagged"] for hop in report["hops"] if hop["flags"])
    size = sum(file.stat().st_size for file in Path(report["bag"]).iterdir())
    print(f"samples: {samples:,}, with {gaps} gaps, in a bag of {size / 1e6:.0f} MB")
    print(f"hops: {jumps:,} by the board's count;", {k: len(v) for k, v in numbers.items()})
    print(f"flagged: {dict(flags) or 'none'}; ends at rest on the ground: {landed}")
    return bool(whole and landed and not (gapless and gaps))


def check_logs(report: dict[str, Any]) -> bool:
    """The emulator knows the truth: the leg must never have struck an end stop."""
    logs = "".join(log.read_text() for log in Path(report["folder"], "logs").glob("*.log"))
    if "no real-time priority" in logs:
        print("this user may not have real-time priority")
    if truth := re.search("final state: .*", logs):
        print(f"the emulator's {truth[0]}")
    return report["plant"] != "emulator" or bool(truth and "hit_end_stop=no" in truth[0])


def check_memory(memory: dict[str, list[float]]) -> bool:
    """Print each process's memory through the run. None may have grown after the warm-up."""
    marks, flat = (WARM_UP, 0.25, 0.5, 0.75, 1.0), bool(memory)
    print(f"{'peak MB by':12}" + "".join(f"{mark:8.0%}" for mark in marks) + "  growth")
    for name, sizes in memory.items():
        peaks = [max(sizes[: 1 + int(mark * len(sizes))]) for mark in marks]
        growth = peaks[-1] / peaks[0] - 1
        flat &= growth <= MOST_GROWTH
        print(f"{name:12}" + "".join(f"{peak:8.1f}" for peak in peaks) + f"{growth:8.1%}")
    return flat


@contextmanager
def busy_cores(per_core: int) -> Iterator[None]:
    """Keep every core busy with this many processes, each in its own session like a node."""
    spin = [sys.executable, "-c", f"import os\nwhile os.getppid() == {os.getpid()}: pass"]
    count = per_core * len(os.sched_getaffinity(0))
    hogs = [subprocess.Popen(spin, start_new_session=True) for _ in range(count)]
    try:
        yield
    finally:
        for hog in hogs:
            hog.kill()
            hog.wait()


def judge(title: str, result: Soak, *, loaded: bool = False, priority: bool = True) -> bool:
    """Print what the run came to.

    Only a loaded one may fail, and its memory is not judged. Without priority it may lose samples.
    """
    report = result.report
    ending = report["problem"] or report["outcome"]
    print(f"\n{title} (simulated), after {result.seconds:.0f} s: {ending}", flush=True)
    passed = bool(report["bag"]) and check_recording(report, gapless=priority) & check_logs(report)
    if not loaded:
        passed &= check_memory(result.memory) and not report["problem"]
    print("passed" if passed else "FAILED", flush=True)
    return passed


def main() -> int:
    """Run the soak that the command line names."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter, allow_abbrev=False
    )
    parser.add_argument("kind", choices=("real-time", "fast", "loaded"))
    parser.add_argument("--minutes", type=float, help="30; for each loaded run, 0.5")
    parser.add_argument("--hops", default="10000", help="of the fast soak")
    parser.add_argument("--out", type=Path, help="keep the runs in this folder")
    chosen, options = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = chosen.out or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        if chosen.kind == "fast":
            result = soak(["--fast", "--hops", chosen.hops, *options], folder)
            return not judge("In lockstep", result)
        options = ["--plant", "emulator", "--hops", "0", *options]
        if chosen.kind == "real-time":
            return not judge("In real time", soak(options, folder, 60 * (chosen.minutes or 30)))
        passed, seconds = [], 60 * (chosen.minutes or 0.5)
        for priority, load in product((True, False), LOADS):
            result = soak(options, folder, seconds, load=load, priority=priority)
            title = f"With {load} busy for each core{'' if priority else ', and no priority'}"
            passed.append(judge(title, result, loaded=True, priority=priority))
        return not all(passed)


if __name__ == "__main__":
    sys.exit(main())
