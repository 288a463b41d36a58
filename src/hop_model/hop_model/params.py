"""The dimensionless numbers that, with the touchdown energy, decide a hop."""

from dataclasses import dataclass, fields
from numbers import Integral, Real

from hop_model.errors import InputError

MAX_ENERGY = 1e12
"""The largest touchdown or injected energy accepted."""

Case = tuple[float, float, float, float, float]
"""ε_inj, φ, κ_c, μ and f. A φ of 0 selects the fixed spring, and κ_e then replaces ε_inj."""

# Far wider than any rig, and narrow enough that nothing overflows.
_LIMITS = {
    "injected": (0.0, MAX_ENERGY),
    "force_ratio": (1e-3, 1e3),
    "stiffness_ratio": (1e-6, 1e6),
    "extension_ratio": (1e-6, 1e6),
}
_MASS_RATIO_LIMITS = (1e-9, 1e3)


@dataclass(frozen=True)
class Params:
    """The controls and the robot, in the units that the robot's weight and the ground set.

    Attributes:
        injected: ε_inj, the energy put into the leg's spring at the switch.
        force_ratio: φ, the load on the ground just after the switch over the load it can bear.
        stiffness_ratio: κ_c, the leg's stiffness in compression over the ground's.
        mass_ratio: μ, the foot's mass over the body's. 0 selects the massless foot.
        friction: f, the rail's Coulomb force on the body over the robot's weight.

    Raises:
        InputError: A value is not a number, or is outside its limits.
    """

    injected: float
    force_ratio: float
    stiffness_ratio: float
    mass_ratio: float = 0.0
    friction: float = 0.0

    def __post_init__(self) -> None:
        _check(self)


@dataclass(frozen=True)
class FixedSpring:
    """The controller of Roberts and Koditschek: at the switch the leg only becomes stiffer.

    The energy that this injects grows with the leg's compression, so it varies from hop to hop.

    Attributes:
        extension_ratio: κ_e, the leg's stiffness in extension over the ground's; above κ_c.
        stiffness_ratio: κ_c, as in `Params`.
        mass_ratio: μ, as in `Params`.
        friction: f, as in `Params`.

    Raises:
        InputError: A value is not a number, or is outside its limits.
    """

    extension_ratio: float
    stiffness_ratio: float
    mass_ratio: float = 0.0
    friction: float = 0.0

    def __post_init__(self) -> None:
        _check(self)
        if self.extension_ratio <= self.stiffness_ratio:
            raise InputError(
                f"extension_ratio is {self.extension_ratio!r}, but must be above "
                f"stiffness_ratio ({self.stiffness_ratio!r}), or the leg adds no energy"
            )


AnyParams = Params | FixedSpring
"""The parameters of either controller."""


def to_case(params: AnyParams) -> Case:
    """Return the numbers as compiled code takes them."""
    stiffness, mass, friction = params.stiffness_ratio, params.mass_ratio, params.friction
    if isinstance(params, Params):
        return params.injected, params.force_ratio, stiffness, mass, friction
    return params.extension_ratio, 0.0, stiffness, mass, friction


def from_case(first: float, force_ratio: float, *robot: float) -> AnyParams:
    """Return the parameters whose `Case` is these five numbers."""
    return Params(first, force_ratio, *robot) if force_ratio else FixedSpring(first, *robot)


def _check(params: AnyParams) -> None:
    for field in fields(params):
        value = as_number(field.name, getattr(params, field.name))
        object.__setattr__(params, field.name, value)
    for name, (low, high) in _LIMITS.items():
        value = getattr(params, name, low)
        if not low <= value <= high:
            raise InputError(f"{name} is {value!r}, but must be from {low:g} to {high:g}")
    low, high = _MASS_RATIO_LIMITS
    if params.mass_ratio != 0.0 and not low <= params.mass_ratio <= high:
        raise InputError(
            f"mass_ratio is {params.mass_ratio!r}, but must be 0 (a massless foot) "
            f"or from {low:g} to {high:g}"
        )
    if not 0.0 <= params.friction < 1.0:
        raise InputError(
            f"friction is {params.friction!r}, but must be at least 0 and below 1 "
            "(the robot's weight)"
        )
    if params.friction > 0.0 and params.mass_ratio == 0.0:
        raise InputError(
            f"friction is {params.friction!r}, but the model of a massless foot has none: "
            "give the foot a mass (mass_ratio above 0)"
        )


def as_energy(value: object, name: str = "energy") -> float:
    """Return a touchdown energy as a float, and refuse one outside the model."""
    energy = as_number(name, value)
    if not 0.0 <= energy <= MAX_ENERGY:
        raise InputError(f"{name} is {energy!r}, but must be from 0 to {MAX_ENERGY:g}")
    return energy


def as_count(name: str, value: object, low: int, high: int) -> int:
    """Return a whole number within limits as an int, and refuse anything else by name."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"{name} is {value!r}, but must be a whole number from {low} to {high:,}")
    return int(value)


def as_number(name: str, value: object) -> float:
    """Return a real number as a float, and refuse anything else by name."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{name} is {value!r}, but must be a number")
    try:
        return float(value)
    except OverflowError:
        raise InputError(f"{name} is too large for a floating-point number") from None
