"""A topic's message type, as the bag defines it."""

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from rosbags.interfaces import Nodetype
from rosbags.serde import SerdeError
from rosbags.typesys import get_types_from_idl, get_types_from_msg
from rosbags.typesys.store import Typestore

from hop_analysis.bags.block import Channel
from hop_model.errors import InputError

FieldPath = tuple[str | int, ...]
"""Field names and array indices, from the message down to one value."""

_ENCAPSULATION = 4  # bytes before the first field, from which alignment is counted
_BYTE_ORDERS = {b"\0\0": ">", b"\0\1": "<"}
_ALIASES = {"byte": "uint8", "octet": "uint8", "char": "uint8"}
_IDL_SEPARATOR = re.compile(r"^=+\nIDL: .*\n", re.MULTILINE)


@dataclass
class Layout:
    """Where one message keeps its numbers.

    Every message of the same size that has the same bytes at ``shaping`` keeps them there too.
    """

    numbers: dict[FieldPath, tuple[int, np.dtype[Any]]] = field(default_factory=dict)
    lengths: dict[FieldPath, int] = field(default_factory=dict)
    shaping: list[int] = field(default_factory=lambda: [0, 1])


class Definition:
    """Decodes the CDR messages of one channel. Those that do not fit raise `ValueError`."""

    def __init__(self, channel: Channel) -> None:
        self._type = channel.type
        self._store = Typestore()
        self._where = f"{channel.name} ({channel.type})"
        if channel.serialization != "cdr":
            raise InputError(f"{self._where} is serialized as {channel.serialization!r}, not CDR")
        if not channel.definition or channel.definition_format not in {"ros2msg", "ros2idl"}:
            raise InputError(f"the definition of {self._where} is not stored, so it cannot be read")
        try:
            if channel.definition_format == "ros2msg":
                types = get_types_from_msg(channel.definition, channel.type)
            else:
                texts = filter(str.strip, _IDL_SEPARATOR.split(channel.definition))
                types = {k: v for text in texts for k, v in get_types_from_idl(text).items()}
            self._store.register(types)
            self._store.get_msgdef(channel.type)
        except Exception as error:  # rosbags compiles the definition, which can fail in any way
            raise InputError(f"the stored definition of {self._where} is damaged") from error

    def decode(self, message: bytes) -> Any:
        """Return the message as an object."""
        try:
            return self._store.deserialize_cdr(message, self._type)
        except (SerdeError, IndexError, AssertionError) as error:
            raise ValueError(error) from error

    def has(self, name: str) -> bool:
        """Return whether the message has a field of this name."""
        return name in dict(self._store.fielddefs[self._type][1])

    def require(self, path: tuple[str, ...], kind: str, *, within: str = "") -> None:
        """Refuse unless the field at ``path`` holds one value of this NumPy ``kind``.

        With ``within``, the path begins at an element of the array of that name.
        """
        node: Any = (Nodetype.NAME, self._type)
        if within:
            node = self._field(node, within, within)
            if node[0] not in {Nodetype.ARRAY, Nodetype.SEQUENCE}:
                raise InputError(f"the field {within!r} of {self._where} is not an array")
            node = node[1][0]
        name = ".".join(filter(None, (within, *path)))
        for step in path:
            node = self._field(node, step, name)
        stored = node[1][0] if node[0] == Nodetype.BASE else "a message or an array"
        if _kind(stored) != kind:
            wanted = {"f": "a float", "i": "an integer", "b": "a bool", "U": "a string"}[kind]
            raise InputError(f"the field {name!r} of {self._where} is {stored}, not {wanted}")

    def layout(self, message: bytes) -> Layout:
        """Return the layout of this message."""
        if message[:2] not in _BYTE_ORDERS:
            raise ValueError("not plain CDR")
        walk = _Walk(message, self._store.fielddefs)
        try:
            walk.step((Nodetype.NAME, self._type), ())
        except struct.error as error:
            raise ValueError("too short") from error
        if len(message) - walk.position > 3:  # more than padding
            raise ValueError("too long")
        return walk.layout

    def _field(self, node: Any, name: str, shown: str) -> Any:
        fields = dict(self._store.fielddefs[node[1]][1]) if node[0] == Nodetype.NAME else {}
        if name not in fields:
            raise InputError(f"{self._where} has no field {shown!r}")
        return fields[name]


definition_of = lru_cache(maxsize=64)(Definition)


def leaves(dtype: np.dtype[Any]) -> Iterator[tuple[tuple[str, ...], str]]:
    """Yield the path and the kind of every plain field of a structured type."""
    if dtype.names is None:
        yield (), dtype.kind
    for name in dtype.names or ():
        yield from (((name, *path), kind) for path, kind in leaves(dtype[name]))


def _kind(stored: str) -> str:
    for prefix, kind in (("float", "f"), ("bool", "b"), ("string", "U"), ("int", "i")):
        if _ALIASES.get(stored, stored).removeprefix("u").startswith(prefix):
            return kind
    return ""


class _Walk:
    """Steps through a message by CDR's rules: each number is aligned to its own size."""

    def __init__(self, message: bytes, types: Any) -> None:
        self.layout = Layout()
        self.position = _ENCAPSULATION
        self._message = message
        self._order = _BYTE_ORDERS[message[:2]]
        self._types = types

    def step(self, node: Any, path: FieldPath) -> None:
        kind, detail = node
        if kind == Nodetype.NAME:
            for name, inner in self._types[detail][1]:
                self.step(inner, (*path, name))
        elif kind != Nodetype.BASE:
            count = self.layout.lengths[path] = (
                detail[1] if kind == Nodetype.ARRAY else self._count()
            )
            for index in range(count):
                self.step(detail[0], (*path, index))
        elif detail[0] == "string":
            self._take(self._count(), 1)
        else:
            dtype = np.dtype(_ALIASES.get(detail[0], detail[0])).newbyteorder(self._order)  # type: ignore[arg-type]
            self.layout.numbers[path] = (self._take(dtype.itemsize, dtype.itemsize), dtype)

    def _count(self) -> int:
        start = self._take(4, 4)
        self.layout.shaping += range(start, start + 4)
        return int(struct.unpack_from(f"{self._order}I", self._message, start)[0])

    def _take(self, size: int, alignment: int) -> int:
        start = self.position + (_ENCAPSULATION - self.position) % alignment
        self.position = start + size
        if self.position > len(self._message):
            raise ValueError("too short")
        return start
