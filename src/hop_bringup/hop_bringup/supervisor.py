"""Starts the processes of a run, notices when one ends, and leaves none behind."""

import ctypes
import os
import re
import signal
import subprocess
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from hop_bringup.graph import LINGER, NodeSpec
from hop_bringup.run_folder import RunFolder
from hop_bringup.signals import NODE_ENDINGS

_PR_SET_PDEATHSIG = 1
_LOG_TAIL = 2000  # bytes
_LOGGED_ERROR = re.compile(r"\[ERROR\] \[[\d.]+\] \[[\w.]+\]: (.+)")


@dataclass(frozen=True)
class Failure:
    """A node that did not end as it should, and a sentence that says so."""

    node: NodeSpec
    text: str


@dataclass(frozen=True)
class _Child:
    node: NodeSpec
    process: "subprocess.Popen[bytes]"
    log: Path


class Supervisor:
    """The processes of one run. ``failures`` lists what went wrong, in the order noticed."""

    def __init__(self, folder: RunFolder, environment: Mapping[str, str]) -> None:
        self.failures: list[Failure] = []
        self._folder = folder
        self._environment = environment
        self._running: dict[str, _Child] = {}
        self._closing = False

    def start(self, node: NodeSpec) -> None:
        """Start a node. Call it from the main thread, before any other thread exists."""
        parameters = node.write_parameters(self._folder).relative_to(self._folder.path)
        log = self._folder.logs / f"{node.name}.log"
        arguments = ["--ros-args", "--params-file", str(parameters), "--disable-external-lib-logs"]
        if node.namespace:
            arguments += ["--remap", f"__ns:={node.namespace}"]
        with log.open("xb") as output:
            process = subprocess.Popen(
                [*node.command, *arguments],
                cwd=self._folder.path,
                env=self._environment,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
                preexec_fn=_tie_to(os.getpid()),  # noqa: PLW1509 - there are no threads yet
            )
        self._running[node.name] = _Child(node, process, log)

    def any_ended(self) -> bool:
        """Return whether a node has exited since the last call, and note it if it should not."""
        ended = [child for child in self._running.values() if child.process.poll() is not None]
        for child in ended:
            del self._running[child.node.name]
            if child.node.optional:
                continue
            if child.process.returncode != 0 or not (self._closing or child.node.leads):
                self.failures.append(Failure(child.node, _describe_exit(child)))
        return any(not child.node.optional for child in ended)

    def kill(self, name: str, reason: str) -> None:
        """End a node that hangs."""
        child = self._running.pop(name)
        child.process.kill()
        child.process.wait()
        if not child.node.optional:
            self.failures.append(Failure(child.node, f"the {name} node {reason}, and was killed"))

    def close(self, wait: Callable[[], object] = lambda: time.sleep(0.02)) -> None:
        """Ask all the nodes to end, and call ``wait`` until they have."""
        self._closing = True
        for child in self._running.values():
            child.process.terminate()
        deadline = time.monotonic() + LINGER
        while self._running and time.monotonic() < deadline:
            wait()
            self.any_ended()
        for name in list(self._running):
            self.kill(name, f"hung: it did not end within {LINGER:g} s")


def _tie_to(parent: int) -> Callable[[], None]:
    """Return what a child does before exec. Both settings last through any further exec."""
    prctl = ctypes.CDLL(None).prctl

    def prepare() -> None:
        # The node lets the signals through once it has imported its modules and can handle them.
        signal.pthread_sigmask(signal.SIG_BLOCK, NODE_ENDINGS)
        prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGTERM))
        if os.getppid() != parent:
            os._exit(1)

    return prepare


def describe_status(name: str, status: int) -> str:
    """Return how a node ended, from its exit status or the negative number of a signal."""
    if status < 0:
        return f"the {name} node died of signal {-status} ({signal.strsignal(-status)})"
    return f"the {name} node " + (f"failed with status {status}" if status else "ended early")


def _describe_exit(child: _Child) -> str:
    text = describe_status(child.node.name, child.process.returncode)
    if child.process.returncode <= 0:
        return text
    try:
        with child.log.open("rb") as log:
            log.seek(max(0, child.log.stat().st_size - _LOG_TAIL))
            last_line = log.read().decode(errors="replace").strip().rpartition("\n")[2]
    except OSError:
        return text
    # An experiment's last status can be lost as it exits, but it has logged the same words.
    if child.node.leads and (logged := _LOGGED_ERROR.fullmatch(last_line)):
        return logged[1]
    return f"{text}: {last_line.removeprefix('error: ')}" if last_line else text
