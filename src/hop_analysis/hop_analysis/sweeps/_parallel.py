"""Spread a long job over the cores that this process may use."""

import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

Progress = Callable[[int, int], object]
"""Called in the caller's thread with the number of points done, and their total."""

_CHUNK_SECONDS = 0.02  # Long beside Python's share of a chunk, and short beside a keypress.
_LARGEST_CHUNK = 16_384  # Bounds the memory that a chunk's arguments take.
_REPORT_SECONDS = 0.1


class _Job:
    """The points still to do. Each thread helps itself, so none waits for the caller's thread."""

    def __init__(self, work: Callable[[slice], None], total: int, cores: int) -> None:
        self._work, self._total, self._cores = work, total, cores
        self._lock = threading.Lock()
        self._begun = self.done = 0
        self.cancelled = False

    def do_chunk(self, size: int) -> int:
        """Do up to this many points, and return how many that was."""
        with self._lock:
            start, left = self._begun, self._total - self._begun
            # Chunks shrink towards the end, so that the cores finish together.
            count = min(size, 1 + left // (2 * self._cores), left)
            self._begun += count
        if count:
            self._work(slice(start, start + count))
        with self._lock:
            self.done += count
        return count

    def run(self) -> None:
        """Do chunks, each sized from the last one's time: a point takes nanoseconds or seconds."""
        size, start = 1, time.perf_counter()
        while not self.cancelled and (count := self.do_chunk(size)):
            now = time.perf_counter()
            fitting = int(count * _CHUNK_SECONDS / max(now - start, 1e-9))
            size, start = max(1, min(fitting, 4 * count, _LARGEST_CHUNK)), now


def run_in_chunks(work: Callable[[slice], None], total: int, progress: Progress | None) -> None:
    """Call ``work`` on slices that cover ``range(total)``. It should release the GIL.

    An exception from ``work``, from ``progress`` or from Ctrl-C waits only for the chunks begun.
    """
    report = progress or (lambda _done, _total: None)
    cores = len(os.sched_getaffinity(0))
    job = _Job(work, total, cores)
    report(0, total)
    job.do_chunk(1)  # Compilation happens here, where Ctrl-C can stop it.
    with ThreadPoolExecutor(cores, thread_name_prefix="sweep") as pool:
        try:
            running = {pool.submit(job.run) for _ in range(min(cores, total - 1))}
            while running:
                report(job.done, total)
                ended, running = wait(running, _REPORT_SECONDS, FIRST_EXCEPTION)
                for thread in ended:
                    thread.result()
        finally:
            job.cancelled = True
    report(total, total)
