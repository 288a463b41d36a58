"""Builds the firmware for this computer, once for each version of its sources."""

import ctypes
import hashlib
import os
import platform
import shlex
import subprocess
import tempfile
from functools import cache
from pathlib import Path

from hop_model.errors import RigError
from hop_sim.cache import cache_folder

# Without fused multiply-adds, the forces are the same on every processor.
_FLAGS = ("-std=c99", "-O2", "-ffp-contract=off", "-shared", "-fPIC")


def firmware_folder() -> Path:
    """Return where the firmware's sources are: in the checkout, or in the installed prefix."""
    above = Path(__file__).resolve().parents
    checkout = [folder / "firmware" for folder in above[4:5]]
    for folder in (*checkout, *(prefix / "share/hop_sim/firmware" for prefix in above[:7])):
        if (folder / "hop_board.c").is_file():
            return folder
    raise RigError("the firmware's sources are missing from this installation: install it again")


@cache
def load_firmware() -> ctypes.CDLL:
    """Return the core with its emulator's port, from the user's cache if it is there."""
    sources = sorted(firmware_folder().glob("*.[ch]"))
    recipe = (_FLAGS, platform.machine(), platform.libc_ver(), [s.read_bytes() for s in sources])
    name = f"firmware-{hashlib.sha256(repr(recipe).encode()).hexdigest()[:16]}.so"
    try:
        return _load(sources, cache_folder() / name)
    except (OSError, RuntimeError):  # no home, a cache that is read-only, or a damaged library
        with tempfile.TemporaryDirectory(prefix="hopstack-") as scratch:
            return _load(sources, Path(scratch, name))


def _load(sources: list[Path], library: Path) -> ctypes.CDLL:
    if not library.exists():
        library.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=library.parent) as scratch:
            _compile(sources, Path(scratch, library.name)).replace(library)
    return ctypes.CDLL(str(library))


def _compile(sources: list[Path], library: Path) -> Path:
    compiler = shlex.split(os.environ.get("CC") or "cc")
    units = [str(source) for source in sources if source.suffix == ".c"]
    command = [*compiler, *_FLAGS, *units, "-o", str(library)]
    try:
        subprocess.run(command, check=True, capture_output=True, text=True)
    except OSError as error:
        raise RigError(
            f"the emulator needs a C compiler, and cannot run '{command[0]}': "
            "install gcc, or name another in CC"
        ) from error
    except subprocess.CalledProcessError as error:
        raise RigError(f"the firmware does not compile:\n{error.stderr}") from error
    return library
