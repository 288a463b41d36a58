"""Make the ROS wheels of this Python environment fit to build against.

Run as a script, it does so in place, for colcon.
"""

import re
import sysconfig
from importlib.metadata import distribution
from pathlib import Path

# The wheels' CMake exports name the include folders of the machine that built them.
_PYTHON_INCLUDE = re.compile(r'/opt/python/[^/";]+/include/python[^/";]+')
_NUMPY_INCLUDE = re.compile(r'/opt/python/[^";]+/numpy/_?core/include')


def installed_file(package: str, ending: str) -> Path:
    """Find a file of an installed package; pip's build environments lie outside sys.prefix."""
    for file in distribution(package).files or []:
        if file.as_posix().endswith(ending):
            return Path(file.locate()).resolve()
    raise FileNotFoundError(f"{package} is installed without {ending}")


def prepare_prefix() -> Path:
    """Point the wheels' CMake exports at this Python's headers, and return their prefix."""
    import numpy as np

    prefix = installed_file("ros-std-msgs", "share/std_msgs/package.xml").parents[2]
    python_include = sysconfig.get_path("include")
    for path in prefix.glob("share/*/cmake/*.cmake"):
        original = path.read_text(encoding="utf-8")
        text = _NUMPY_INCLUDE.sub(lambda _: np.get_include(), original)
        text = _PYTHON_INCLUDE.sub(lambda _: python_include, text)
        if text != original:
            path.unlink()  # An installer may have hard-linked it to its cache.
            path.write_text(text, encoding="utf-8")
    return prefix


if __name__ == "__main__":
    prepare_prefix()
