"""How the solver is compiled, and how its machine code is kept between runs."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Fused multiply-add is the only liberty taken: NaN and infinity keep their meaning.
OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}

_HERE = Path(__file__).parent
_SOURCES = [*sorted(_HERE.glob("*.py")), _HERE.parent / "law.py", _HERE.parent / "massless.py"]


def inlined(function: _Function) -> _Function:
    """Compile a function as a part of its callers. Python cannot call the result."""
    options: dict[str, Any] = {
        "no_cpython_wrapper": True,
        "no_cfunc_wrapper": True,
        "forceinline": True,
    }
    return cast(_Function, numba.njit(**OPTIONS, **options)(function))


def fingerprint(*sources: Path) -> str:
    """Return a hash of the files that go into the solver's machine code, and of these."""
    digest = hashlib.sha256()
    for path in [*_SOURCES, *sources]:
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


def cached(function: _Function, sources: str = fingerprint()) -> _Function:
    """Compile a function on its first call, and keep the machine code on disk.

    Numba watches only the file that defines a function, not the files of those it calls. The
    cache is named after the function, so the `fingerprint` of its sources goes into that name.

    Call the result with one set of argument types only. Numba writes each cache file atomically,
    but two processes that add different signatures at once can pick the same file name.
    """
    function.__qualname__ += f"_{sources}"
    try:
        return cast(_Function, numba.njit(cache=True, **OPTIONS)(function))
    except RuntimeError:  # No directory is writable: compile in every process.
        return cast(_Function, numba.njit(**OPTIONS)(function))
