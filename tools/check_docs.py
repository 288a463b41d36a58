"""Run the commands that pages of the manual show, as written.

A page's `sh` blocks run in one `bash -e`, in a scratch folder of links to the checkout, with this
Python's environment on the PATH. Its `python` blocks continue one script. Blocks of any other
kind, such as `console`, are not run.
"""

import argparse
import os
import shlex
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from markdown_it import MarkdownIt

CHECKOUT = Path(__file__).resolve().parents[1]
LINKED = (".venv", "Makefile", "pyproject.toml", "benchmarks", "examples", "launch", "src", "tools")
TIME_TO_END = 15.0  # s, in which a run lands the robot and closes its bag


@dataclass(frozen=True)
class Command:
    """Its line on the page, its first line without any comment, and what the shell is given."""

    line: int
    title: str
    text: str


def read_commands(page: Path) -> Iterator[Command]:
    """Yield the page's commands in order. Python blocks with no shell between them make one."""
    blocks = [
        (token.info.strip(), token.map[0] + 2, token.content.splitlines())
        for token in MarkdownIt().parse(page.read_text(encoding="utf-8"))
        if token.type == "fence" and token.map and token.info.strip() in {"sh", "python"}
    ]
    script: list[str] = []
    for language, group in groupby(blocks, key=lambda block: block[0]):
        neighbours = list(group)
        for _, first, lines in neighbours:
            if language == "sh":
                yield from split_shell(first, lines)
            else:  # padded, so that a traceback gives the page's line
                script += [""] * (first - 1 - len(script)) + lines
        if language == "python":
            source = shlex.quote("\n".join(script))
            text = f"printf %s {source} >.page.py && python .page.py"
            yield Command(neighbours[0][1], "python", text)


def split_shell(first: int, lines: list[str]) -> Iterator[Command]:
    """Yield the commands of a block. One goes on until bash finds it complete."""
    pending: list[str] = []
    for number, line in enumerate(lines, first):
        if not pending and line.strip()[:1] in {"", "#"}:
            continue
        pending.append(line)
        text = "\n".join(pending)
        complaint = subprocess.run(["bash", "-nc", text], capture_output=True, check=False).stderr
        if not (complaint or line.endswith("\\")) or number == first + len(lines) - 1:
            yield Command(number + 1 - len(pending), pending[0].partition(" #")[0].strip(), text)
            pending = []


def run_page(page: Path, commands: list[Command], limit: float) -> None:
    """Run the commands, and exit with the output of the first that fails."""
    with tempfile.TemporaryDirectory() as scratch:
        folder, log, script = (Path(scratch, name) for name in ("checkout", "log", "page.sh"))
        folder.mkdir()
        for name in LINKED:
            (folder / name).symlink_to(CHECKOUT / name)
        # After each command the shell reports a line. `-e` alone lets `false && true` pass.
        ending = f"\n}} >{shlex.quote(str(log))} 2>&1\n[ $? = 0 ]\necho\n"
        script.write_text("".join(f"{{ {c.text}{ending}" for c in commands), encoding="utf-8")
        log.touch()
        deadline = time.monotonic() + limit
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        with subprocess.Popen(
            ["bash", "-e", script],
            cwd=folder,
            env=os.environ | {"PATH": path, "MPLBACKEND": "Agg"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            start_new_session=True,
        ) as shell:
            failed = follow(shell, page, commands, limit)
        if failed:
            why = f"passed the limit of {limit:g} s" if time.monotonic() > deadline else "failed"
            output = log.read_text(encoding="utf-8", errors="replace")
            sys.exit(f"{output}{page}:{failed.line}: `{failed.title}` {why}")


def follow(
    shell: "subprocess.Popen[bytes]", page: Path, commands: list[Command], limit: float
) -> Command | None:
    """Print each command as it ends, and return the one that failed. Leave no process behind."""
    assert shell.stdout
    timer = threading.Timer(limit, end_processes, [shell])
    timer.start()
    try:
        for command in commands:
            start = time.monotonic()
            if not shell.stdout.readline():
                return command
            took = time.monotonic() - start
            print(f"{took:6.1f} s  {page}:{command.line}  {command.title}", flush=True)
        return None
    finally:
        timer.cancel()
        end_processes(shell)


def end_processes(shell: "subprocess.Popen[bytes]") -> None:
    """Ask the shell and all that it started to end, and kill what then stays."""
    deadline = time.monotonic() + TIME_TO_END
    with suppress(ProcessLookupError):
        os.killpg(shell.pid, signal.SIGTERM)
        while time.monotonic() < deadline:
            shell.poll()
            os.killpg(shell.pid, 0)
            time.sleep(0.05)
        os.killpg(shell.pid, signal.SIGKILL)


def require_install() -> None:
    """Exit if `make` would install, which from a scratch folder would tie .venv to that folder."""
    if subprocess.run(["make", "--question", "install"], cwd=CHECKOUT, check=False).returncode:
        sys.exit("The install is out of date. Run `make install` first.")


def main() -> None:
    """Check the pages on the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="+", type=Path, metavar="PAGE")
    parser.add_argument("--skip", action="append", default=[], help="a command to leave out")
    parser.add_argument("--limit", type=float, default=300.0, help="the most for a page, in s")
    options = parser.parse_args()
    for page in options.pages:
        if not page.is_file():
            parser.error(f"there is no page {page}")
        commands = []
        for command in read_commands(page):
            if command.title in options.skip:
                print(f" skipped  {page}:{command.line}  {command.title}", flush=True)
            else:
                commands.append(command)
        if not commands:
            sys.exit(f"{page} has no command to run")
        if any("make" in command.text.split() for command in commands):
            require_install()
        run_page(page, commands, options.limit)


if __name__ == "__main__":
    main()
