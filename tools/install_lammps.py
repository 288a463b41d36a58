"""Give this Python's environment a LAMMPS, as `bin/lmp`, for `simulation.physics: grains`.

LAMMPS is under the GPL, and none of it is shipped with Hopstack.
"""

import os
import shutil
import subprocess
import sys
from contextlib import closing
from pathlib import Path

from hop_model.errors import HopError
from hop_sim.physics.grains.lammps_process import LammpsProcess, find_lammps

PACKAGE = "lammps=2024.08.29=cpu*nompi*"
PREFIX = Path(sys.prefix, "lammps")
LINK = Path(sys.prefix, "bin", "lmp")
TRIAL = """
    atom_style sphere
    region box block 0 1 0 1 0 1
    create_box 1 box
    pair_style gran/hooke/history 1 1 1 1 1 0 limit_damping
"""
OTHER_WAYS = (
    "Install LAMMPS with its GRANULAR package as 'lmp' on the PATH (Debian, Ubuntu: "
    "`sudo apt install lammps`), or install micromamba, mamba or conda. Then repeat `make grains`."
)


def check() -> str:
    """Return which LAMMPS the simulator would use. Raise `HopError` unless it can do grains."""
    program = find_lammps()
    with closing(LammpsProcess(program)) as lammps:
        (version,) = lammps.run(TRIAL, "version")
    return f"LAMMPS {version:.0f} is ready: {program}"


def find_conda() -> str | None:
    """Return a program that installs from conda-forge. In a shell it may be only a function."""
    names = (
        "micromamba",
        "mamba",
        os.environ.get("MAMBA_EXE"),
        "conda",
        os.environ.get("CONDA_EXE"),
    )
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


def install(conda: str) -> None:
    """Put conda-forge's build in a folder of its own. It brings its own Python and libraries."""
    print(f"Installing conda-forge's LAMMPS in {PREFIX} (under 2 GB)...", file=sys.stderr)
    LINK.unlink(missing_ok=True)
    shutil.rmtree(PREFIX, ignore_errors=True)  # what an interrupted install has left
    # The ROS wheels have put their libraries there.
    environment = {name: value for name, value in os.environ.items() if name != "LD_LIBRARY_PATH"}
    command = [conda, "create", "--yes", "--quiet", "--prefix", str(PREFIX)]
    command += ["--override-channels", "--channel", "conda-forge", PACKAGE]
    if subprocess.run(command, env=environment, stdout=sys.stderr, check=False).returncode:
        sys.exit(f"{conda} could not install {PACKAGE}. {OTHER_WAYS}")
    LINK.symlink_to(Path("..", PREFIX.name, "bin", "lmp"))


def main() -> None:
    """Keep a LAMMPS that works, or else install one."""
    try:
        print(check())
        return
    except HopError as error:
        if shutil.which("lmp") or LINK.exists():
            print(error, file=sys.stderr)
    if (conda := find_conda()) is None:
        sys.exit(
            f"Cannot install LAMMPS: micromamba, mamba and conda are all missing. {OTHER_WAYS}"
        )
    install(conda)
    try:
        print(check())
    except HopError as error:
        sys.exit(f"The new LAMMPS does not work: {error}")


if __name__ == "__main__":
    main()
