"""Changes one value in a settings file, and keeps its comments, its layout and the old file."""

import itertools
import shutil
import tempfile
from pathlib import Path

import yaml

from hop_model.errors import InputError
from hop_model.settings_file import tidy, tidy_key


def set_value(text: str, section: str, key: str, value: str) -> str:
    """Return the YAML in ``text`` with this value, adding the key or its section if need be."""
    text = text.rstrip("\x1a").expandtabs(2)
    newline = "\r\n" if "\r\n" in text else "\r" if "\r" in text else "\n"
    root = yaml.compose(tidy(text), Loader=yaml.SafeLoader)
    heading, body = _entry(root, section)
    if heading is None or body is None:
        if isinstance(root, yaml.MappingNode) and root.flow_style:
            return _insert(text, root, f"{section}: {{{key}: {value}}}", newline)
        gap = "" if not text or text.endswith(newline) else newline
        indent = " " * root.start_mark.column if isinstance(root, yaml.MappingNode) else ""
        return f"{text}{gap}{indent}{section}:{newline}{indent}  {key}: {value}{newline}"
    if not isinstance(body, yaml.MappingNode):  # a heading with nothing under it
        line = f"{newline}{' ' * heading.start_mark.column}  {key}: {value}"
        return text[: body.start_mark.index] + line + text[body.end_mark.index :]
    _, old = _entry(body, key)
    if old is None:
        return _insert(text, body, f"{key}: {value}", newline)
    return text[: old.start_mark.index] + value + text[old.end_mark.index :]


def replace_file(path: Path, data: bytes) -> Path:
    """Give ``path`` this content, all at once. Return where a copy of the old content is."""
    path = path.resolve()
    copies = (path.with_name(f"{path.name}.{number}.bak") for number in itertools.count(1))
    copy = next(copy for copy in copies if not copy.exists())
    try:
        shutil.copy2(path, copy)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            new = Path(folder, path.name)
            new.write_bytes(data)
            shutil.copymode(path, new)
            new.replace(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
    return copy


def _entry(mapping: yaml.Node | None, key: str) -> tuple[yaml.Node | None, yaml.Node | None]:
    entries = mapping.value if isinstance(mapping, yaml.MappingNode) else ()
    return next((entry for entry in entries if tidy_key(entry[0].value) == key), (None, None))


def _insert(text: str, mapping: yaml.MappingNode, entry: str, newline: str) -> str:
    """Put ``entry`` first in ``mapping``."""
    start = mapping.start_mark
    if mapping.flow_style:
        return f"{text[: start.index + 1]}{entry}, {text[start.index + 1 :]}"
    return f"{text[: start.index]}{entry}{newline}{' ' * start.column}{text[start.index :]}"
