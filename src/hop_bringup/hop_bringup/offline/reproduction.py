"""Draws figures of the paper into a folder, several at a time. It imports little until it works."""

import multiprocessing
import os
import signal
from collections.abc import Collection
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from pathlib import Path
from threading import Thread

from hop_analysis.paper import FIGURES, FROM_EXPERIMENT, POINTS, Comparison, figure_module
from hop_model.errors import HopError

# Slowest first. Figures 2 and 3 share one simulation, which runs while the solver compiles.
_JOBS = (FROM_EXPERIMENT, (5,), (4,), (7,), (8,), (10,), (6,), (1,), (9,))
_MOST_WORKERS = 4  # each imports for itself, and the simulation takes as long as three others


@dataclass(frozen=True)
class Reproduced:
    """A figure's number, its file, and the paper's numbers that belong to it."""

    number: int
    path: Path
    comparisons: list[Comparison]


def reproduce_figures(numbers: Collection[int], folder: Path, suffix: str) -> list[Reproduced]:
    """Write a new file for each of these figures, and return them in the paper's order.

    This forks, so call it before any thread has been started.
    """
    jobs = [wanted for job in _JOBS if (wanted := [n for n in job if n in numbers])]
    workers = min(len(jobs), len(os.sched_getaffinity(0)), _MOST_WORKERS)
    with ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _start_worker) as pool:
        futures = [pool.submit(_draw, job, folder, suffix) for job in jobs]
        try:
            done = [figure for future in futures for figure in future.result()]
        except BrokenProcessPool:
            raise HopError("a process that was drawing figures has been ended") from None
        finally:
            pool.shutdown(cancel_futures=True)
    return sorted(done, key=lambda figure: figure.number)


def _start_worker() -> None:
    """End without a word at Ctrl-C, and whenever the command has ended."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if (parent := multiprocessing.parent_process()) is not None:
        parent.join()
        os._exit(1)


def _draw(numbers: list[int], folder: Path, suffix: str) -> list[Reproduced]:
    from hop_analysis.paper.sheet import save

    source: object = POINTS
    if numbers[0] in FROM_EXPERIMENT:
        from hop_bringup.offline.paper_experiment import simulate_experiment

        source = simulate_experiment()
    done = []
    for number in numbers:
        module = figure_module(number)
        result = module.compute(source)
        path = folder / f"{number:02}_{FIGURES[number]}.{suffix}"
        save(module.draw(result), path)
        done.append(Reproduced(number, path, module.compare(result)))
    return done
