"""Loads a class that a rig file names as ``module:Class``. Doing so runs the user's code."""

from importlib import import_module
from typing import Any

from hop_model.errors import InputError


def import_class(name: str) -> Any:
    """Return the class called ``module:Class``. Its module may raise anything, or exit."""
    module, attribute = name.split(":")
    return getattr(import_module(module), attribute)


def loading_error(what: str, error: BaseException) -> InputError:
    """Return the error to raise when ``what``, such as "the law a:B", could not be loaded."""
    hint = ". Is its folder in PYTHONPATH, as an absolute path?"
    return InputError(
        f"{what} cannot be loaded: {describe_error(error)}"
        + hint * isinstance(error, ModuleNotFoundError)
    )


def describe_error(error: BaseException) -> str:
    """Return the kind and the start of the message of an exception from a user's code."""
    return f"{type(error).__name__}: {error!s:.200}"
