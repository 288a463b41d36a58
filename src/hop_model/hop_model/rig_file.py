"""Loads and writes rig files."""

import os
from collections.abc import Mapping
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Any

import yaml

from hop_model import settings_edit, settings_file
from hop_model.errors import InputError
from hop_model.rig import Rig, RigFile

_FORMAT_VERSION = 1


def default_rig_text() -> str:
    """Return the default rig file, with its comments."""
    return resources.files("hop_model").joinpath("default_rig.yaml").read_text(encoding="utf-8")


def load_rig(
    path: str | Path | None = None, *, changes: Mapping[str, Any] | None = None
) -> RigFile:
    """Return the default rig, with the file at ``path`` and then ``changes`` laid over it.

    ``changes`` has the file's form, such as ``{"robot": {"body_mass": 2.7}}``. A ground file
    that the file names is looked for beside it.

    Raises:
        InputError: The file cannot be read, or a key or a value is wrong.
    """
    if path is None:
        rig = parse_rig("")
    else:
        rig = parse_rig(settings_file.read_text(Path(path)), str(path))
        if file := rig.simulation.ground_file:
            beside = Path(path).absolute().parent / os.path.expanduser(file)  # noqa: PTH111 - never raises
            rig = change_rig(rig, {"simulation": {"ground_file": str(beside)}}, str(path))
    return change_rig(rig, changes) if changes else rig


def change_rig(rig: RigFile, changes: Mapping[str, Any], source: str = "options") -> RigFile:
    """Return ``rig`` with ``changes`` laid over it, section by section. Errors name ``source``."""
    return settings_file.validate(RigFile, settings_file.merge(rig.model_dump(), changes), source)


def update_rig_file(path: Path, changes: Mapping[str, Mapping[str, float]]) -> Path:
    """Write numbers into a rig file's sections, and keep all else. Return the old file's copy."""
    text, encoding = settings_file.read_text_and_encoding(path)
    wanted = change_rig(parse_rig(text, str(path)), changes, f"the new values for {path}")
    for section, values in changes.items():
        for key, value in values.items():
            text = settings_edit.set_value(text, section, key, repr(float(value)))
    try:
        as_wanted = parse_rig(text) == wanted
    except InputError:
        as_wanted = False
    if not as_wanted:  # anchors, for example, can tie one value to another
        raise InputError(f"{path} is laid out in a way that cannot be updated: edit it by hand")
    return settings_edit.replace_file(path, text.encode(encoding))


def parse_rig(text: str, source: str = "rig") -> RigFile:
    """Return the default rig with the YAML in ``text`` laid over it. Errors name ``source``."""
    values = settings_file.parse(text, source)
    settings_file.take_version(values, _FORMAT_VERSION, "rig", source)
    return settings_file.validate(RigFile, settings_file.merge(_defaults(), values), source)


def dump_rig(rig: Rig) -> str:
    """Return every value of ``rig`` as YAML that `parse_rig` reads back."""
    return yaml.safe_dump(rig.model_dump(mode="json"), sort_keys=False)


@cache
def _defaults() -> Any:
    return yaml.safe_load(default_rig_text())
