"""Lets the loose grains fall into a level bed, and keeps that in the user's cache."""

import hashlib
import platform
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from hop_model.errors import InputError
from hop_sim.cache import cache_folder
from hop_sim.physics.grains import recipe
from hop_sim.physics.grains.lammps_process import LammpsProcess

OnProgress = Callable[[int, int], None]
"""Hears how many parts of the settling are done, and how many there are. It may raise to stop."""

_RUN = "run 100 pre no post no"
_DIGEST = hashlib.sha256().digest_size


def settled_bed(on_progress: OnProgress = lambda _done, _total: None) -> bytes:
    """Return the bed as a restart file of LAMMPS. Settle it first, unless it is in the cache.

    Two runs at once both settle the same bed, and each replaces the file in one step.

    Raises:
        InputError: LAMMPS is missing, or the cache cannot be written.
        RigError: LAMMPS failed.
    """
    with closing(LammpsProcess()) as lammps:
        path = cached_bed_path(lammps.run("", "version")[0])
        if (bed := read_cached_bed(path)) is not None:
            return bed
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            TemporaryDirectory(dir=path.parent).cleanup()  # to fail before the work, not after it
            bed = _settle(lammps, on_progress)
            write_cached_bed(path, bed)
        except OSError as error:
            raise InputError(
                f"cannot keep the bed of grains in {path.parent}: {error.strerror}; "
                "name another folder in XDG_CACHE_HOME"
            ) from error
        return bed


def cached_bed_path(lammps_version: float) -> Path:
    """Return the bed's place in the cache, which is named for all that shapes it."""
    shape = (recipe.data_file(), _script("FILE"), lammps_version, platform.machine())
    return cache_folder() / f"grains-{hashlib.sha256(repr(shape).encode()).hexdigest()[:16]}.bed"


def read_cached_bed(path: Path) -> bytes | None:
    """Return the bed in this file, or None if the file is missing or damaged."""
    try:
        contents = path.read_bytes()
    except OSError:
        return None
    digest, bed = contents[:_DIGEST], contents[_DIGEST:]
    return bed if hashlib.sha256(bed).digest() == digest else None


def write_cached_bed(path: Path, bed: bytes) -> None:
    """Store the bed behind its checksum. The file appears whole or not at all."""
    with TemporaryDirectory(dir=path.parent) as scratch:
        draft = Path(scratch, path.name)
        draft.write_bytes(hashlib.sha256(bed).digest() + bed)
        draft.replace(path)


def _settle(lammps: LammpsProcess, on_progress: OnProgress) -> bytes:
    lammps.write_file(recipe.data_file().encode())
    script = _script(lammps.file_name)
    for done, part in enumerate(script):
        on_progress(done, len(script))
        lammps.run(part)
    on_progress(len(script), len(script))
    return lammps.read_file()


def _script(file: str) -> list[str]:
    """Return the commands in parts of a fraction of a second. They read and write ``file``."""
    pour = f"""
        units si
        atom_style sphere
        boundary p p f
        newton off
        read_data {file}
        group grains type 1
        group foot type 2
        group bottom type 1
        {recipe.forces(skin=0.002)}
        run 0 post no
    """
    strike_off = f"""
        fix radius all store/state 0 radius
        variable too_high atom "type == 1 && z + f_radius > {recipe.SURFACE}"
        group too_high variable too_high
        delete_atoms group too_high
        group too_high delete
        unfix radius
        run 0 post no
    """
    # Only the lowest grains need be tested against the floor from now on.
    store = f"""
        velocity all set 0 0 0
        group bottom clear
        {recipe.NOTE_BOTTOM}
        write_restart {file}
    """
    return [pour, *[_RUN] * 36, strike_off, *[_RUN] * 14, store]
