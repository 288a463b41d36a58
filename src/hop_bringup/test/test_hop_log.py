import resource
import signal
import tracemalloc

from hop_bringup.hop_log import PAGE, HopLog
from hop_bringup.report import Hop
from hop_model.records import GroundEstimate, HopSummary


def hop(number):
    return Hop(HopSummary(number, time=number / 3), GroundEstimate(number, stiffness=number / 7))


def contents(hops):
    return [(each.summary.hop, each.summary.time, each.estimate.stiffness) for each in hops]


def test_many_hops_come_back_whole_and_take_no_memory_meanwhile(tmp_path):
    log, count = HopLog(tmp_path), 10 * PAGE + 3
    tracemalloc.start()
    for number in range(count):
        log.add(hop(number))
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 20 * count  # bytes; a hop takes several hundred
    assert not list(tmp_path.iterdir())
    assert contents(log.close()) == [(n, n / 3, n / 7) for n in range(count)]


def test_a_disk_that_fills_and_is_freed_loses_no_hop(tmp_path):
    log, limits = HopLog(tmp_path), resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (250 * PAGE, limits[1]))
    try:
        for number in range(5 * PAGE):
            log.add(hop(number))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    for number in range(5 * PAGE, 7 * PAGE):
        log.add(hop(number))
    assert contents(log.close()) == [(n, n / 3, n / 7) for n in range(7 * PAGE)]


def test_a_folder_that_is_gone_loses_no_hop(tmp_path):
    log = HopLog(tmp_path / "gone")
    for number in range(PAGE + 1):
        log.add(hop(number))
    assert len(log.close()) == PAGE + 1
