"""The five dimensionless numbers that, with the touchdown energy, decide a hop."""

from dataclasses import dataclass, fields
from numbers import Real

from hop_model.errors import InputError

MAX_ENERGY = 1e12
"""The largest touchdown or injected energy accepted."""

# Far wider than any rig, and narrow enough that nothing overflows.
_LIMITS = {
    "injected": (0.0, MAX_ENERGY),
    "force_ratio": (1e-3, 1e3),
    "stiffness_ratio": (1e-6, 1e6),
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
        for field in fields(self):
            value = as_number(field.name, getattr(self, field.name))
            object.__setattr__(self, field.name, value)
        for name, (low, high) in _LIMITS.items():
            value = getattr(self, name)
            if not low <= value <= high:
                raise InputError(f"{name} is {value!r}, but must be from {low:g} to {high:g}")
        low, high = _MASS_RATIO_LIMITS
        if self.mass_ratio != 0.0 and not low <= self.mass_ratio <= high:
            raise InputError(
                f"mass_ratio is {self.mass_ratio!r}, but must be 0 (a massless foot) "
                f"or from {low:g} to {high:g}"
            )
        if not 0.0 <= self.friction < 1.0:
            raise InputError(
                f"friction is {self.friction!r}, but must be at least 0 and below 1 "
                "(the robot's weight)"
            )
        if self.friction > 0.0 and self.mass_ratio == 0.0:
            raise InputError(
                f"friction is {self.friction!r}, but the model of a massless foot has none: "
                "give the foot a mass (mass_ratio above 0)"
            )


def as_number(name: str, value: object) -> float:
    """Return a real number as a float, and refuse anything else by name."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{name} is {value!r}, but must be a number")
    try:
        return float(value)
    except OverflowError:
        raise InputError(f"{name} is too large for a floating-point number") from None
