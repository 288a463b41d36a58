"""Loads and writes rig files."""

from collections.abc import Mapping
from importlib import resources
from pathlib import Path
from typing import Any

import yaml

from hop_model import settings_file
from hop_model.errors import InputError
from hop_model.rig import Rig, RigFile

FORMAT_VERSION = 1


def default_rig_text() -> str:
    """Return the default rig file, with its comments."""
    return resources.files("hop_model").joinpath("default_rig.yaml").read_text(encoding="utf-8")


def load_rig(path: str | Path | None = None, changes: Mapping[str, Any] | None = None) -> RigFile:
    """Return the default rig, with the file at ``path`` and then ``changes`` laid over it."""
    if path is None:
        rig = parse_rig("")
    else:
        rig = parse_rig(settings_file.read_text(Path(path)), str(path))
    if not changes:
        return rig
    return settings_file.validate(
        RigFile, settings_file.merge(rig.model_dump(), changes), "options"
    )


def parse_rig(text: str, source: str = "rig") -> RigFile:
    """Return the default rig with the YAML in ``text`` laid over it. Errors name ``source``."""
    values = settings_file.parse(text, source)
    version = values.pop("version", FORMAT_VERSION)
    if str(version) not in {"1", "1.0"}:
        raise InputError(
            f"{source}: version is {version!r:.40}, but this Hopstack reads rig files of "
            f"version {FORMAT_VERSION}"
        )
    defaults = yaml.safe_load(default_rig_text())
    return settings_file.validate(RigFile, settings_file.merge(defaults, values), source)


def dump_rig(rig: Rig) -> str:
    """Return every value of ``rig`` as YAML that `parse_rig` reads back."""
    return yaml.safe_dump(rig.model_dump(mode="json"), sort_keys=False)
