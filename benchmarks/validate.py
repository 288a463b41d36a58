"""Times `hop validate` on a bag, beside `rosbags` decoding only that bag's samples.

    python benchmarks/validate.py BAG

Each runs as a process of its own, from start to exit. For ten times the data, the bag's files are
linked into ten folders, which are validated as ten runs. All are measured, but a campaign's drops
are still fitted once.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

_COPIES = 10
_PEER = """
import sys
from pathlib import Path
from rosbags.highlevel import AnyReader

count = 0
for bag in sys.argv[1:]:
    with AnyReader([Path(bag)]) as reader:
        wanted = [c for c in reader.connections if c.topic.endswith("/samples")]
        for connection, _, data in reader.messages(wanted) if wanted else ():
            count += len(reader.deserialize(data, connection.msgtype).samples)
print(count)
"""


class Cost(NamedTuple):
    """What one process took, in s and MB, and what it printed."""

    wall: float
    processor: float
    memory: float
    output: str


def run(*command: str | Path) -> Cost:
    """Run a command to its end."""
    start = time.perf_counter()
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        process = subprocess.Popen(command, stdout=output, stderr=errors)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            sys.exit(errors.read())
        return Cost(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output.read())


def main(path: Path) -> None:
    """Print the table."""
    bags = sorted(file.parent.resolve() for file in path.rglob("metadata.yaml"))
    if not bags:
        sys.exit(f"{path} holds no bag with a metadata.yaml")
    hop = Path(sys.executable).with_name("hop")
    with tempfile.TemporaryDirectory() as scratch:
        many, out = Path(scratch, "many"), Path(scratch, "out")
        for number, bag in enumerate(bags * _COPIES):
            (many / str(number)).mkdir(parents=True)
            for file in bag.iterdir():
                (many / str(number) / file.name).symlink_to(file)
        # A new installation compiles the map once.
        run(sys.executable, "-c", "import hop_model as m; m.hop_map([1], m.Params(9, 1, 1, 0.1))")
        peer = run(sys.executable, "-c", _PEER, *bags)
        once, often = (run(hop, "validate", data, "--out", out, "--json") for data in (path, many))
    result = json.loads(once.output)
    print(f"{result['hops'] + result['excluded']} hops, {int(peer.output):,} samples")
    print(f"{'':32}{'wall (s)':>10}{'CPU (s)':>10}{'peak (MB)':>11}")
    for name, cost in (
        ("rosbags, decoding the samples", peer),
        ("hop validate", once),
        (f"hop validate, {_COPIES} times the data", often),
    ):
        print(f"{name:32}{cost.wall:10.1f}{cost.processor:10.1f}{cost.memory:11.0f}")
    print(
        f"hop validate takes {once.wall / peer.wall:.2f} times as long as rosbags "
        f"({once.processor / peer.processor:.2f} in CPU time), and {often.wall / once.wall:.1f} "
        f"times as long for {_COPIES} times the data."
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
