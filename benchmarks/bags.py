"""Time reading a bag's samples by Hopstack and by rosbags, in one run on one core.

Run ``python benchmarks/bags.py BAG``. The exit status is 1 if the target is missed.
"""

import resource
import sys
import time
from pathlib import Path

from rosbags.highlevel import AnyReader

from hop_analysis.bags import open_bag

TARGET = 0.5  # of the time that rosbags takes


def by_hopstack(path: Path) -> int:
    """Decode the samples, and return their number."""
    return sum(map(len, open_bag(path).sample_chunks()))


def by_rosbags(path: Path) -> int:
    """Decode the samples, and return their number."""
    with AnyReader([path]) as bag:
        wanted = [connection for connection in bag.connections if connection.topic == "/samples"]
        batches = (bag.deserialize(data, each.msgtype) for each, _, data in bag.messages(wanted))
        return sum(len(batch.samples) for batch in batches)


def main(path: Path) -> int:
    """Print both times, and return the exit status."""
    seconds, counts = [], set()
    for name, read in (("Hopstack", by_hopstack), ("rosbags", by_rosbags)):
        start = time.process_time()
        counts.add(count := read(path))
        seconds.append(time.process_time() - start)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(f"{name:<9} {count} samples in {seconds[-1]:.2f} s; peak so far {peak:.0f} MB")
    ratio = seconds[0] / seconds[1]
    print(f"ratio {ratio:.3f}, target {TARGET}")
    return int(ratio > TARGET or len(counts) > 1)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
