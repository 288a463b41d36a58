"""Spread a long job over the cores that this process may use."""

import os
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

Progress = Callable[[int, int], object]
"""Called in the caller's thread with the number of points done, and their total."""

_CHUNK_SECONDS = 0.02  # Long beside Python's share of a chunk, and short beside a keypress.
_LARGEST_CHUNK = 16_384  # Bounds the memory that a chunk's arguments take.


def run_in_chunks(work: Callable[[slice], None], total: int, progress: Progress | None) -> None:
    """Call ``work`` on slices that cover ``range(total)``. It should release the GIL.

    A point may take nanoseconds or seconds, so each chunk is sized from the last one's time.
    An exception from ``work``, from ``progress`` or from Ctrl-C waits only for the chunks begun.
    """
    if total == 0:
        return
    report = progress or (lambda _done, _total: None)
    report(0, total)
    work(slice(0, 1))  # Any compilation happens here, where Ctrl-C can stop it.
    begun = done = size = 1
    report(done, total)

    def timed(chunk: slice) -> tuple[int, float]:
        start = time.perf_counter()
        work(chunk)
        return chunk.stop - chunk.start, time.perf_counter() - start

    cores = len(os.sched_getaffinity(0))
    pool = ThreadPoolExecutor(cores, thread_name_prefix="sweep")
    pending: set[Future[tuple[int, float]]] = set()
    try:
        while done < total:
            while begun < total and len(pending) < 2 * cores:
                # Chunks shrink towards the end, so that the cores finish together.
                count = max(1, min(size, (total - begun) // (2 * cores)))
                pending.add(pool.submit(timed, slice(begun, begun + count)))
                begun += count
            finished, pending = wait(pending, return_when=FIRST_COMPLETED)
            for future in finished:
                count, seconds = future.result()
                done += count
                fitting = int(count * _CHUNK_SECONDS / max(seconds, 1e-9))
                size = min(fitting, 4 * count, _LARGEST_CHUNK)
            report(done, total)
    finally:
        pool.shutdown(cancel_futures=True)
