"""Each package.xml names what its package imports, and nothing else."""

import ast
import re
import sys
from importlib.metadata import requires
from pathlib import Path
from xml.etree import ElementTree as ET

import pytest

ROOT = Path(__file__).resolve().parents[3]
PACKAGES = sorted(manifest.parent for manifest in ROOT.glob("src/*/package.xml"))

# The modules whose rosdep key is not their own name, as in ros/rosdistro's rosdep/python.yaml.
FROM_APT = "hypothesis jinja2 matplotlib numba numpy pydantic pytest rich scipy serial typer yaml"
KEYS = {name: f"python3-{name}" for name in FROM_APT.split()} | {
    "cobs": "python-cobs-pip",
    "hop_msgs_py": "hop_msgs",
    "rosbags": "python3-rosbags-pip",
}
WITHOUT_A_KEY = {"llvmlite", "lz4", "mcap", "viser", "zstandard"}
NOT_IMPORTED = {"hop_bringup": {"ros2launch"}, "hop_msgs": {"rosidl_default_runtime"}}


def imported(package, pattern):
    names = set()
    for path in package.glob(pattern):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                names.add(node.module)
    modules = {name.partition(".")[0] for name in names} - sys.stdlib_module_names
    return {KEYS.get(module, module) for module in modules} - {package.name}


@pytest.mark.parametrize("package", PACKAGES, ids=lambda package: package.name)
def test_the_manifest_names_the_imports(package):
    manifest = ET.parse(package / "package.xml")
    to_run, to_test = ({e.text for e in manifest.iter(f"{x}_depend")} for x in ("exec", "test"))
    needed = imported(package, "hop_*/**/*.py") | NOT_IMPORTED.get(package.name, set())
    assert to_run == needed - WITHOUT_A_KEY
    # Tests also import the packages above their own, which colcon would refuse as a cycle.
    libraries = {key for key in imported(package, "test/*.py") if key.startswith("python")}
    assert to_test == libraries - to_run


def test_the_pip_line_for_a_system_ros_has_the_wheels_libraries():
    page = (ROOT / "docs/install.md").read_text(encoding="utf-8")
    line = re.search(r"pip install 'numpy<2'(.*\\\n)*.*", page)[0]
    lowest = {}
    for requirement in requires("hopstack"):
        if found := re.fullmatch(r"([\w-]+)(?:<[\d.]+,)?(>=[\d.]+)(?:,<[\d.]+)?", requirement):
            lowest[found[1]] = found[2]
    del lowest["numpy"]
    assert lowest
    assert not [name for name, bound in lowest.items() if f"'{name}{bound}" not in line]
    assert not [name for name in WITHOUT_A_KEY if f"`{name}`" not in page]
