"""Keeps a run's hops for its report, without growing in memory while the robot hops."""

import pickle
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import IO

from hop_bringup.report import Hop

PAGE = 200
"""How many hops go to the disk at a time."""


class HopLog:
    """Pages of hops in a nameless file in ``folder``. What the disk refuses stays in memory."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._file: IO[bytes] | None = None
        self._pages = 0
        self._end = 0
        self._newest: list[Hop] = []

    def add(self, hop: Hop) -> None:
        """Keep one more hop."""
        self._newest.append(hop)
        if len(self._newest) % PAGE == 0:
            with suppress(OSError):
                self._write_page()

    def close(self) -> list[Hop]:
        """Return all the hops in the order given, and give up the file."""
        if self._file is None:
            return self._newest
        with self._file as file:
            file.seek(0)
            return [hop for _ in range(self._pages) for hop in pickle.load(file)] + self._newest

    def _write_page(self) -> None:
        if self._file is None:
            self._file = tempfile.TemporaryFile(dir=self._folder, buffering=0)  # noqa: SIM115
        page = pickle.dumps(self._newest)
        self._file.seek(self._end)
        if self._file.write(page) == len(page):
            self._pages += 1
            self._end += len(page)
            self._newest = []
