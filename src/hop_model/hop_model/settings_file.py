"""Reads a YAML settings file as people really save and type it, and words its errors."""

import codecs
import difflib
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from hop_model.errors import InputError

_MAX_BYTES = 256 * 1024
_MAX_NODES = 50_000  # aliases can make a small file stand for a huge one
_UNPRINTABLE = re.compile("[\x1a\x80-\xa0]")

_Model = TypeVar("_Model", bound=BaseModel)


def read_text(path: Path) -> str:
    """Return the text of a settings file, whatever its encoding."""
    return read_text_and_encoding(path)[0]


def read_text_and_encoding(path: Path) -> tuple[str, str]:
    """Return the text of a settings file, and the encoding that writes it back."""
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    if len(data) > _MAX_BYTES:
        raise InputError(f"{path} is larger than {_MAX_BYTES // 1024} KiB: not a settings file")
    return decode(data)


def decode(data: bytes) -> tuple[str, str]:
    """Return the text in a file's bytes, and the encoding that writes it back."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif data[:4].count(0) == 3:
        encoding = "utf-32-be" if data[0] == 0 else "utf-32-le"
    elif b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8-sig" if data.startswith(codecs.BOM_UTF8) else "utf-8"
    try:
        return data.decode(encoding), encoding
    except UnicodeDecodeError:
        # Keys and numbers are ASCII, so the wrong code page can only garble other words.
        return data.decode("latin-1"), "latin-1"


def tidy(text: str) -> str:
    """Return ``text`` without what editors put in and YAML refuses. Nothing moves in it."""
    return _UNPRINTABLE.sub(" ", text.replace("\u2212", "-"))


def tidy_key(key: object) -> str:
    """Return a key in lower case, with underscores between its words."""
    return re.sub(r"[\s-]+", "_", str(key).strip().lower())


def parse(text: str, source: str) -> dict[str, Any]:
    """Return the YAML mapping in ``text``, with keys in lower case and scalars as text.

    Scalars stay text for the model to convert: YAML 1.1 would read ``010`` as 8, ``1:30`` as 90,
    and ``1e3`` as no number at all.
    """
    text = tidy(text).expandtabs(2)
    try:
        root = yaml.compose(text, Loader=yaml.SafeLoader)
        values = {} if root is None else _plain(root, source, iter(range(_MAX_NODES)))
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{source}{line}: not valid YAML: {error.problem}") from error
    except (yaml.YAMLError, RecursionError) as error:
        raise InputError(f"{source} is not a YAML text file") from error
    if not isinstance(values, dict):
        raise InputError(f"{source} should hold lines of the form 'key: value'")
    return values


def take_version(values: dict[str, Any], known: int, kind: str, source: str) -> None:
    """Remove the format's version from ``values``, and refuse any but the ``known`` one."""
    version = values.pop("version", known)
    if str(version) in {f"{known}", f"{known}.0"}:
        return
    is_newer = re.fullmatch(r"[0-9]+(\.[0-9]+)?", str(version)) and float(version) > known
    raise InputError(
        f"{source}: version is {version!r:.40}, but this Hopstack reads {kind} files of "
        f"version {known}{': update Hopstack' if is_newer else ''}"
    )


def merge(defaults: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Return ``defaults`` with ``changes`` laid over them, section by section."""
    merged = dict(defaults)
    for key, value in changes.items():
        default = defaults.get(key)
        if isinstance(default, Mapping) and (value is None or isinstance(value, Mapping)):
            merged[key] = merge(default, value or {})
        else:
            merged[key] = value
    return merged


def validate(model: type[_Model], values: Mapping[str, Any], source: str) -> _Model:
    """Return ``values`` as a ``model``, or raise an `InputError` that names each wrong key."""
    try:
        return model.model_validate(values)
    except ValidationError as error:
        raise InputError(f"{source}: {describe(error, model)}") from error


def describe(error: ValidationError, model: type[BaseModel]) -> str:
    """Return one line that names each wrong key, its value and what is wrong with it."""
    problems: dict[str, str] = {}
    for problem in error.errors():
        key = ".".join(part for part in problem["loc"] if isinstance(part, str))
        reason = problem["msg"].removeprefix("Value error, ").removeprefix("Input ")
        value = problem["input"]
        if problem["type"] == "extra_forbidden":
            text = f"unknown key {key!r}{_suggestion(key, model)}"
        elif problem["type"] == "missing":
            text = f"{key} is missing"
        elif not key:
            text = reason
        elif value is None:
            text = f"{key} has no value"
        elif problem["type"] == "model_type":
            text = f"{key} should be a section, with its keys indented below it"
        elif problem["type"] == "float_parsing":
            text = f"{key} is {value!r:.40}, but should be a number with a decimal point, no unit"
        else:
            text = f"{key} is {value!r:.40}, but {reason[0].lower()}{reason[1:]}"
        problems.setdefault(key, text)
    return "; ".join(list(problems.values())[:5])


def _plain(node: yaml.Node, source: str, budget: Iterator[int]) -> Any:
    if next(budget, None) is None:
        raise InputError(f"{source} has more than {_MAX_NODES} values")
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item, source, budget) for item in node.value]
    if not isinstance(node, yaml.MappingNode):
        return None if node.tag.endswith(":null") else node.value
    values = {}
    for key_node, value_node in node.value:
        key = tidy_key(key_node.value)
        if key in values:
            raise InputError(f"{source}, line {key_node.start_mark.line + 1}: {key!r} stands twice")
        values[key] = _plain(value_node, source, budget)
    return values


def _keys(model: type[BaseModel], prefix: str = "") -> Iterator[str]:
    for name, field in model.model_fields.items():
        yield prefix + name
        if isinstance(field.annotation, type) and issubclass(field.annotation, BaseModel):
            yield from _keys(field.annotation, f"{prefix}{name}.")


def _suggestion(key: str, model: type[BaseModel]) -> str:
    known = list(_keys(model))
    misplaced = [name for name in known if name.split(".")[-1] == key.rsplit(".", maxsplit=1)[-1]]
    close = misplaced or difflib.get_close_matches(key, known, n=1, cutoff=0.7)
    return f" (did you mean {close[0]!r}?)" if close else ""
