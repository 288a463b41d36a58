"""Print what a colcon build needs from pip: Hopstack's dependencies, without Hopstack."""

import sys
from pathlib import Path

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

COLCON = (
    "colcon-bash>=0.5,<0.6",
    "colcon-core>=0.18,<0.22",
    "colcon-library-path>=0.2,<0.3",
    "colcon-output>=0.2,<0.3",
    "colcon-parallel-executor>=0.3,<0.5",
    "colcon-ros>=0.5,<0.6",
)

if __name__ == "__main__":
    pyproject = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))
    hook = pyproject["tool"]["hatch"]["build"]["targets"]["wheel"]["hooks"]["custom"]
    print(*pyproject["project"]["dependencies"], *hook["dependencies"], *COLCON, sep="\n")
