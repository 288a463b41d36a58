"""Which files make up a bag, and what its `metadata.yaml` claims of them."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import yaml

from hop_model.errors import InputError

METADATA = "metadata.yaml"

_MAX_METADATA_BYTES = 16 << 20
_ROOT_KEY = "rosbag2_bagfile_information"
_FILE_NAME = re.compile(
    r"(?!\._)(.+?)(?:_(\d{1,9}))?(?:\.(?:mcap|db3)(?:\.zstd)?|\.zstd)", re.IGNORECASE
)


@dataclass(frozen=True)
class Claims:
    """What `metadata.yaml` says. It serves to tell what is missing, and is never relied on."""

    files: tuple[str, ...] = ()
    types: Mapping[str, str] = field(default_factory=dict)
    messages: int = 0
    start: int = 0  # ns


@dataclass(frozen=True)
class Contents:
    """A bag's files in order, and what is wrong with the set."""

    files: tuple[Path, ...]
    claims: Claims = field(default_factory=Claims)
    warnings: tuple[str, ...] = ()


def bag_paths(path: Path) -> list[Path]:
    """Return the bag at ``path``, or those below it, by name. Refuse if there are none."""
    try:
        if path.is_file() and path.name == METADATA:
            return [path.parent]
        if path.is_file() and _FILE_NAME.fullmatch(path.name):
            return [path]
        path.stat()
        found = list(_walk(path))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    if not found:
        verdict = "holds no bag" if path.is_dir() else "is not a bag"
        raise InputError(f"{path} {verdict}: a bag is a folder of .mcap or .db3 files, or one file")
    return found


def contents(bag: Path) -> Contents:
    """Return the contents of one of the `bag_paths`."""
    if not bag.is_dir():
        return Contents((bag,))
    claims, warnings = _claims(bag / METADATA)
    present = {_plain(name): name for name in sorted(_storage(os.listdir(bag)), reverse=True)}  # noqa: PTH208
    listed = {_plain(name) for name in _storage(claims.files)}
    warnings += [f"{name} is missing." for name in sorted(listed - set(present), key=_order)]
    # A recorder that was killed leaves files that its metadata does not list yet.
    series = {_order(name)[0] for name in listed & set(present)}
    names = sorted(present.values(), key=_order)
    strangers = [name for name in names if series and _order(name)[0] not in series]
    warnings += [f"{name} is left out, as {METADATA} does not list it." for name in strangers]
    names = [name for name in names if name not in strangers]
    numbers = {_order(name)[1] for name in names}
    if not listed and (gaps := max(numbers, default=-1) + 1 - len(numbers)) > 0:
        warnings.append(f"The numbers in the files' names show that the bag lacks {gaps} of them.")
    return Contents(tuple(bag / name for name in names), claims, tuple(warnings))


def _walk(top: Path) -> Iterator[Path]:
    seen = set()
    for place, folders, files in os.walk(top, followlinks=True):
        folder = Path(place)
        if (real := folder.resolve()) in seen:
            folders.clear()
            continue
        seen.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        names = sorted(_storage(files), key=_order)
        described = METADATA in files and (names or _claims(folder / METADATA)[0].files)
        if described or len({_order(name)[0] for name in names}) == 1:
            yield folder
        else:
            yield from (folder / name for name in names)


def _storage(names: Iterable[str]) -> list[str]:
    return [name for name in names if _FILE_NAME.fullmatch(name)]


def _plain(name: str) -> str:
    return name.removesuffix(".zstd") if name.count(".") > 1 else name


def _order(name: str) -> tuple[str, int]:
    """Return the series and the number of a file such as `bag_12.mcap`."""
    match = _FILE_NAME.fullmatch(name)
    return (match[1], int(match[2] or 0)) if match else (name, 0)


def _claims(path: Path) -> tuple[Claims, list[str]]:
    try:
        with path.open("rb") as file:
            text = file.read(_MAX_METADATA_BYTES)
        stated = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))[_ROOT_KEY]
        topics = [topic["topic_metadata"] for topic in stated["topics_with_message_count"] or ()]
        start = int(stated["starting_time"]["nanoseconds_since_epoch"])
        claims = Claims(
            tuple(Path(name.replace("\\", "/")).name for name in stated["relative_file_paths"]),
            {topic["name"].strip(): topic["type"].strip() for topic in topics},
            int(stated["message_count"]),
            start if 0 < start < 1 << 63 else 0,
        )
    except FileNotFoundError:
        problem = "is missing"
    except (OSError, yaml.YAMLError, LookupError, TypeError, ValueError, AttributeError):
        problem = "is damaged"
    else:
        return claims, []
    return Claims(), [f"{METADATA} {problem}, so whether the bag is complete cannot be told."]
