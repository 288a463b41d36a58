"""Print every name that users may rely on, one to a line (docs/compatibility.md).

A line goes away only if a program that used it would break, so the tests hold the lines of a
release to those printed now.
"""

import ast
import inspect
import re
from collections.abc import Iterator
from enum import Enum
from importlib import import_module
from pathlib import Path
from typing import Any

import typer
from pydantic import BaseModel

from hop_bringup.cli.app import app
from hop_controller.campaign.schema import Campaign
from hop_model import RigFile
from hop_msgs_py import topics

CHECKOUT = Path(__file__).resolve().parents[1]
MODULES = (
    "hop_analysis.bags",
    "hop_analysis.design",
    "hop_analysis.estimator",
    "hop_analysis.plots",
    "hop_analysis.sweeps",
    "hop_bringup",
    "hop_controller",
    "hop_model",
    "hop_model.gaits",
)
_MADE_FOR_USERS = ("Law", "Part", "Robot")  # so their constructors are not public


def commands(command: Any, name: str) -> Iterator[str]:
    """Yield a command with its options, and so for each command below it."""
    yield name
    for parameter in command.params:
        if parameter.param_type_name == "option":
            yield from (f"{name} {flag}" for flag in parameter.opts + parameter.secondary_opts)
    for word, below in getattr(command, "commands", {}).items():
        yield from commands(below, f"{name} {word}")


def launch_arguments() -> Iterator[str]:
    """Yield each launch file's arguments, which are the only single words that it quotes."""
    for path in CHECKOUT.glob("launch/*.launch.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Constant) and str(node.value).isidentifier():
                yield f"launch {path.name} {node.value}"


def ros_interface() -> Iterator[str]:
    """Yield the topics, services and actions, and the fields and constants of their types."""
    for entry in vars(topics).values():
        if isinstance(entry, topics.Topic | topics.Service):
            package, kind, *_ = entry.type.__module__.split(".")
            yield f"ros {entry.name} {package}/{kind}/{entry.type.__name__}"
    for pattern in ("*.msg", "*.srv", "*.action"):
        for path in CHECKOUT.glob(f"src/hop_msgs/*/{pattern}"):
            for field in re.findall(r"^([\w/\[\]]+) +(\S+)", path.read_text("utf-8"), re.MULTILINE):
                yield f"ros {path.name} {' '.join(field)}"


def keys(model: type[BaseModel], prefix: str) -> Iterator[str]:
    """Yield the keys of a settings file."""
    for name, field in model.model_fields.items():
        kinds = [field.annotation]
        for kind in kinds:  # grows, to reach a section within a list
            kinds += getattr(kind, "__args__", ())
        sections = [k for k in kinds if isinstance(k, type) and issubclass(k, BaseModel)]
        yield from keys(sections[0], f"{prefix}{name}.") if sections else [prefix + name]


def arguments(function: Any, name: str) -> Iterator[str]:
    """Yield a function's arguments. One that can be given by position has its number."""
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for place, each in enumerate(parameters, 1):
        if each.kind is each.POSITIONAL_OR_KEYWORD and not each.name.startswith("_"):
            yield f"{name}({place}: {each.name})"
        elif each.kind is each.KEYWORD_ONLY and not each.name.startswith("_"):
            yield f"{name}({each.name})"


def members(cls: type, name: str) -> Iterator[str]:
    """Yield what a class of ours offers, without what it inherits from a library."""
    if issubclass(cls, Enum):
        yield from (f"{name}.{member}" for member in cls.__members__)
    elif issubclass(cls, BaseModel):
        yield from (f"{name}.{field}" for field in cls.model_fields)
    elif cls.__name__ not in _MADE_FOR_USERS and not issubclass(cls, Exception):
        yield from arguments(cls, name)
    for base in cls.__mro__:
        ours = vars(base) if base.__module__.startswith("hop_") else {}
        for member, value in ours.items():
            if member.startswith(("_", "model_")) or member in inspect.get_annotations(base):
                continue
            yield f"{name}.{member}"
            if inspect.isfunction(value):
                yield from arguments(value, f"{name}.{member}")


def python_names() -> Iterator[str]:
    """Yield what the public modules export."""
    for module in map(import_module, MODULES):
        for word in module.__all__:
            value, name = getattr(module, word), f"python {module.__name__}.{word}"
            yield name
            if inspect.isclass(value):
                yield from members(value, name)
            elif inspect.isfunction(value):
                yield from arguments(value, name)


def public_names() -> set[str]:
    """Return all the lines."""
    return {
        *commands(typer.main.get_command(app), "hop"),
        *launch_arguments(),
        *ros_interface(),
        *keys(RigFile, "rig "),
        *keys(Campaign, "campaign "),
        *python_names(),
    }


if __name__ == "__main__":
    print(*sorted(public_names()), sep="\n")
