"""How colcon installs hop_sim. The wheel is built from the root pyproject.toml."""

from pathlib import Path

from setuptools import find_packages, setup

NAME = "hop_sim"
FIRMWARE = sorted(str(path) for path in Path("../../firmware").glob("*.[ch]"))

setup(
    name=NAME,
    version="0.1.0",
    packages=find_packages(include=[NAME, f"{NAME}.*"]),
    package_data={"": ["*"]},
    data_files=[
        ("share/ament_index/resource_index/packages", [f"resource/{NAME}"]),
        (f"share/{NAME}", ["package.xml"]),
        (f"share/{NAME}/firmware", FIRMWARE),
    ],
)
