"""LAMMPS as a child process that takes commands through a pipe.

Its library is not loaded into this one: it is built against one Python and one C++ runtime, which
need not be those of ROS.
"""

import os
import shutil
import subprocess
import sys
import weakref
from contextlib import suppress
from pathlib import Path

from hop_model.errors import InputError, RigError

_ANSWER = "hopstack-answer:"
# One core; and a build with Open MPI starts no daemon.
_ENVIRONMENT = {"OMP_NUM_THREADS": "1", "OMPI_MCA_ess_singleton_isolated": "1"}
_ENVIRONMENT |= {"OMPI_MCA_btl": "self", "OMPI_MCA_pml": "ob1"}


def find_lammps() -> Path:
    """Return the program `lmp` of this Python's environment, or else the one on the PATH.

    Raises:
        InputError: There is none.
    """
    if found := shutil.which("lmp", path=Path(sys.prefix, "bin")) or shutil.which("lmp"):
        return Path(found).absolute()
    raise InputError(
        "simulation.physics: grains needs LAMMPS, which is not installed: run 'make grains' in "
        "Hopstack's checkout, or put its program 'lmp' on the PATH"
    )


class LammpsProcess:
    """One LAMMPS. It also ends when this process dies, since its input then closes."""

    def __init__(self, program: Path | None = None) -> None:
        self._program = program or find_lammps()
        self._file = os.memfd_create("lammps")
        self.file_name = f"/dev/fd/{self._file}"
        """How commands name the one file that both processes share. It is in memory."""
        try:
            self._process = subprocess.Popen(
                [self._program, "-log", "none", "-nocite"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                env=os.environ | _ENVIRONMENT,
                pass_fds=[self._file],
                start_new_session=True,  # Ctrl-C is for the parent to handle
                encoding="utf-8",
                errors="replace",
            )
        except OSError as error:
            os.close(self._file)
            raise RigError(f"cannot start {self._program}: {error.strerror}") from error
        self._end = weakref.finalize(self, _end, self._process, self._file)

    def run(self, commands: str, *formulas: str) -> list[float]:
        """Carry out ``commands``, and return the values that LAMMPS's ``formulas`` then have.

        Raises:
            RigError: LAMMPS has ended, as it does on any error.
        """
        values = " ".join(f"$({formula}:%.17g)" for formula in formulas)
        # LAMMPS buffers its screen, but closes a file that it has appended to.
        request = f'{commands}\nprint "{_ANSWER} {values}" append /dev/stdout screen no\n'
        to_lammps, from_lammps = self._process.stdin, self._process.stdout
        assert to_lammps and from_lammps  # both are pipes  # noqa: PT018
        with suppress(BrokenPipeError):  # its last output says why
            to_lammps.write(request)
            to_lammps.flush()
        error = last = ""
        for line in from_lammps:
            if _ANSWER in line and "print" not in line:
                return [float(word) for word in line.partition(_ANSWER)[2].split()]
            last = line.strip() or last
            error = error or (last if "ERROR" in line else "")
        ending = f"LAMMPS ({self._program}) ended with status {self._process.wait()}"
        raise RigError(f"{ending}: {error or last}" if last else ending)

    def write_file(self, contents: bytes) -> None:
        """Replace the contents of the shared file."""
        Path(self.file_name).write_bytes(contents)

    def read_file(self) -> bytes:
        """Return the contents of the shared file."""
        return Path(self.file_name).read_bytes()

    def close(self) -> None:
        """End LAMMPS at once."""
        self._end()


def _end(process: "subprocess.Popen[str]", file: int) -> None:
    with suppress(BrokenPipeError), process:
        process.kill()
    os.close(file)
