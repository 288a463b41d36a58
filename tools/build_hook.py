"""The hatchling hook that generates hop_msgs and lays the wheel out as a ROS prefix."""

import hashlib
import os
import platform
import runpy
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from configparser import ConfigParser
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_INDEX = "share/ament_index/resource_index"
# Shared data gets no shebang from the installer, so the script finds Python from its own place.
_NODE_SCRIPT = '#!/bin/sh\nexec "$(dirname "$0")/../../bin/{python}" -m {module} "$@"\n'
_MESSAGE_SOURCES = (
    "src/hop_msgs/CMakeLists.txt",
    "src/hop_msgs/*/*.msg",
    "src/hop_msgs/*/*.srv",
    "src/hop_msgs/*/*.action",
    "tools/build_hook.py",
)
# Left out: C sources, and the CMake and shell files that only a colcon workspace can use.
_GENERATED_MODULES = ("**/*.py", "**/*.so")
_GENERATED_DATA = (
    "lib/*.so",
    "share/hop_msgs/msg/*",
    "share/hop_msgs/srv/*",
    "share/hop_msgs/action/*",
    f"{_INDEX}/rosidl_interfaces/hop_msgs",
)


class RosBuildHook(BuildHookInterface):
    """Adds everything that is not a plain Python package, to editable and ordinary wheels."""

    def dependencies(self) -> list[str]:
        """Build against exactly the ROS wheels that will be there at run time."""
        return [pin for pin in self.metadata.core.dependencies if pin.startswith("ros-")]

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:  # noqa: ARG002
        """Generate the files and tell hatchling where each belongs."""
        root = Path(self.root)
        self._scratch = tempfile.TemporaryDirectory(prefix="hopstack-")
        scratch = Path(self._scratch.name)
        # Compiling takes most of a build's time, and the messages seldom change.
        generated = root / "build/messages" / _fingerprint(root, self.dependencies())
        if not generated.exists():
            _keep(_generate_messages(root, scratch), generated)
        (package,) = generated.glob("**/*-packages/hop_msgs")
        _stage_packages(root, scratch / "prefix")

        build_data["pure_python"] = False
        build_data["infer_tag"] = True
        build_data["force_include"] |= _files(package, _GENERATED_MODULES, under="hop_msgs")
        build_data["shared_data"] |= _files(generated, _GENERATED_DATA)
        build_data["shared_data"] |= _files(scratch / "prefix", ("**/*",))

    def finalize(self, *_: object) -> None:
        """Remove the scratch files, now that the wheel holds them."""
        self._scratch.cleanup()


def _fingerprint(root: Path, ros_pins: list[str]) -> str:
    """Hash everything that the generated messages depend on."""
    host = (sysconfig.get_config_var("SOABI"), platform.libc_ver(), ros_pins)
    digest = hashlib.sha256(repr(host).encode())
    for path in sorted(path for pattern in _MESSAGE_SOURCES for path in root.glob(pattern)):
        digest.update(repr((path.name, path.read_bytes())).encode())
    return digest.hexdigest()[:16]


def _keep(folder: Path, destination: Path) -> None:
    """Copy a folder so that it appears whole or not at all."""
    with tempfile.TemporaryDirectory(dir=_new_file(destination).parent) as partial:
        copy = shutil.copytree(folder, Path(partial, destination.name))
        if not destination.exists():  # Another build may have got there first.
            copy.rename(destination)


def _generate_messages(root: Path, scratch: Path) -> Path:
    """Run CMake on hop_msgs, and return the prefix it was installed to."""
    wheels = runpy.run_path(str(root / "tools/ros_wheels.py"))
    ros = str(wheels["prepare_prefix"]())
    cmake = wheels["installed_file"]("cmake", "data/bin/cmake")
    ninja = wheels["installed_file"]("ninja", "bin/ninja")
    build, install = scratch / "build", scratch / "install"
    configure = [
        *("-S", root / "src/hop_msgs", "-B", build, "-G", "Ninja"),
        f"-DCMAKE_MAKE_PROGRAM={ninja}",
        f"-DCMAKE_INSTALL_PREFIX={install}",
        f"-DPython3_EXECUTABLE={sys.executable}",
        "-DBUILD_TESTING=OFF",
        # Optimising takes long and gains nothing: a message's time goes into Python objects.
        "-DCMAKE_BUILD_TYPE=None",
        # The ROS wheels put the prefix's lib/ on the library path when Python starts.
        "-DCMAKE_SKIP_RPATH=ON",
    ]
    environment = os.environ | {"AMENT_PREFIX_PATH": ros, "CMAKE_PREFIX_PATH": ros}
    for arguments in (configure, ["--build", build], ["--install", build, "--strip"]):
        subprocess.run([cmake, *arguments], env=environment, check=True)
    return install


def _stage_packages(root: Path, prefix: Path) -> None:
    """Write what `ros2 launch` looks for: index markers, node executables and launch files."""
    for manifest in root.glob("src/*/package.xml"):
        name = manifest.parent.name
        _new_file(prefix / _INDEX / "packages" / name).touch()
        shutil.copyfile(manifest, _new_file(prefix / "share" / name / manifest.name))
        for executable, module in _executables(manifest.with_name("setup.cfg")).items():
            script = _new_file(prefix / "lib" / name / executable)
            python = f"python3.{sys.version_info.minor}"
            script.write_text(_NODE_SCRIPT.format(python=python, module=module), encoding="utf-8")
            script.chmod(0o755)
    for launch in root.glob("launch/*.launch.py"):
        shutil.copyfile(launch, _new_file(prefix / "share/hop_bringup/launch" / launch.name))


def _executables(setup_cfg: Path) -> dict[str, str]:
    """Read the module of each node that colcon installs. `hop` is the wheel's own script."""
    config = ConfigParser()
    config.read(setup_cfg, encoding="utf-8")
    scripts = config.get("options.entry_points", "console_scripts", fallback="")
    pairs = (line.split("=") for line in scripts.replace(" ", "").split())
    return {name: target.partition(":")[0] for name, target in pairs if name != "hop"}


def _new_file(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def _files(folder: Path, patterns: tuple[str, ...], under: str = "") -> dict[str, str]:
    """Map each matching file to its place in the wheel."""
    return {
        str(path): str(under / path.relative_to(folder))
        for pattern in patterns
        for path in folder.glob(pattern)
        if path.is_file()
    }
