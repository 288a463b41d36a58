"""Copies fields of the same name between messages and plain dataclasses."""

from dataclasses import fields
from typing import Any, TypeVar

_Value = TypeVar("_Value")


def to_message(message_type: Any, value: Any) -> Any:
    """Return a message with the fields of the dataclass ``value``."""
    message = message_type()
    for field in fields(value):
        # The message's C side aborts the process on an int where it expects a float.
        kind = type(getattr(message, field.name))
        setattr(message, field.name, kind(getattr(value, field.name)))
    return message


def from_message(value_type: type[_Value], message: Any) -> _Value:
    """Return a dataclass of ``value_type`` with its fields taken from ``message``."""
    names = [field.name for field in fields(value_type)]  # type: ignore[arg-type]
    return value_type(**{name: getattr(message, name) for name in names})
