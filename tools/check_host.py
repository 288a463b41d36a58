"""Say what this machine lacks for a build, before the install fails with a longer story."""

import os
import platform
import shlex
import shutil
import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path

PYTHONS = ((3, 10), (3, 11), (3, 12), (3, 13))
OLDEST_GLIBC = (2, 28)


def find_problem() -> str:
    """Describe the first thing that is missing, or return an empty string."""
    libc, libc_version = platform.libc_ver()
    if (platform.system(), platform.machine(), libc) != ("Linux", "x86_64", "glibc") or (
        tuple(map(int, libc_version.split(".")[:2])) < OLDEST_GLIBC
    ):
        return (
            f"the ROS wheels need x86-64 Linux with glibc 2.28 or later, not {platform.platform()}."
            " Build with colcon beside a system ROS 2 Jazzy instead: see docs/install.md."
        )
    if platform.python_implementation() != "CPython" or sys.version_info[:2] not in PYTHONS:
        return (
            f"the ROS wheels need CPython 3.10 to 3.13, not {platform.python_implementation()}"
            f" {platform.python_version()}. Choose another with `make PYTHON=python3.12`."
        )
    for variable, default, language in (("CXX", "c++", "C++"), ("CC", "cc", "C")):
        compiler = shlex.split(os.environ.get(variable, "").strip() or default)[0]
        if not shutil.which(compiler):
            return (
                f"the messages need a {language} compiler, and `{compiler}` was not found."
                f" Install one (Debian, Ubuntu: `apt install g++`) or set {variable}."
            )
    if not find_spec("ensurepip"):
        return "this Python cannot make environments (Debian, Ubuntu: `apt install python3-venv`)."
    if not Path(sysconfig.get_path("include"), "Python.h").exists():
        return "this Python has no C headers (Debian, Ubuntu: `apt install python3-dev`)."
    return ""


if __name__ == "__main__":
    problem = find_problem()
    if problem:
        sys.exit(f"Cannot build Hopstack: {problem}")
