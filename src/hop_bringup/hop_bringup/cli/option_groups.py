"""Lets subcommands share options: an argument that is a dataclass stands for all its fields."""

import functools
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from inspect import Parameter, signature
from typing import Any


def with_option_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Return the command as Typer must see it, with one argument for each field."""
    groups: dict[str, Any] = {}
    options: list[Parameter] = []
    for name, argument in signature(command).parameters.items():
        if is_dataclass(argument.annotation):
            groups[name] = argument.annotation
            options += signature(groups[name]).parameters.values()
        else:
            options.append(argument)
    options = [option.replace(kind=Parameter.KEYWORD_ONLY) for option in options]

    @functools.wraps(command)
    def spread(**values: Any) -> None:
        for name, group in groups.items():
            values[name] = group(**{field.name: values.pop(field.name) for field in fields(group)})
        command(**values)

    spread.__signature__ = signature(command).replace(parameters=options)  # type: ignore[attr-defined]
    spread.__annotations__ = {option.name: option.annotation for option in options}
    return spread
