"""The version of Hopstack that is installed."""

from importlib import metadata


def software_version() -> str:
    """Return the version of the wheel or, in a colcon workspace, of this package."""
    try:
        return metadata.version("hop_bringup")
    except metadata.PackageNotFoundError:
        return metadata.version("hopstack")
