"""One copy of the solver's machine code, which all the analysis calls by name.

Numba would otherwise copy the solver into every caller and optimise it there again, at a cost of
seconds each.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import binding, ir
from numba.extending import intrinsic

from hop_model._solver import jit
from hop_model._solver.kernel import STALLED, probe_hop
from hop_model.params import Case

__all__ = ["STALLED", "cached", "probe"]

_Function = TypeVar("_Function", bound=Callable[..., Any])

_SOURCES = jit.fingerprint(*sorted(Path(__file__).parent.glob("*.py")))
_SYMBOL = "hop_model_probe"
_RESULT = numba.typeof((0.0, 0, 0.0))  # type: ignore[no-untyped-call]
_CASE = numba.typeof((0.0,) * 5)  # type: ignore[no-untyped-call]


def cached(function: _Function) -> _Function:
    """Compile a caller of this package, and keep its machine code until either changes."""
    return jit.cached(function, _SOURCES)


def _load_solver() -> Any:
    def solver(
        energy: float, first: float, force: float, stiffness: float, mass: float, friction: float
    ) -> tuple[float, int, float]:
        return probe_hop(energy, first, force, stiffness, mass, friction)

    solver.__qualname__ = f"solver_{jit.fingerprint()}"
    signature = _RESULT(*[numba.float64] * 6)
    options = {name: value for name, value in jit.OPTIONS.items() if name != "nogil"}
    try:
        return numba.cfunc(signature, cache=True, **options)(solver)
    except RuntimeError:  # No directory is writable.
        return numba.cfunc(signature, **options)(solver)


def _call_solver(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
    energy, case = arguments
    values = [energy, *(builder.extract_value(case, i) for i in range(len(_CASE)))]
    kind = ir.FunctionType(context.get_value_type(_RESULT), [value.type for value in values])
    solver = builder.module.globals.get(_SYMBOL) or ir.Function(builder.module, kind, _SYMBOL)
    return builder.call(solver, values)


def _declare(_context: Any, _energy: Any, _case: Any) -> Any:
    return _RESULT(numba.float64, _CASE), _call_solver


_SOLVER = _load_solver()
binding.add_symbol(_SYMBOL, _SOLVER.address)

probe = cast(Callable[[float, Case], tuple[float, int, float]], intrinsic(_declare))
"""`probe_hop` of an energy and a case. Only compiled code can call it."""
