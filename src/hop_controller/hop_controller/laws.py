"""The laws that choose the spring for the extension, and the way in for a user's own."""

from dataclasses import dataclass
from numbers import Real
from typing import Protocol

from hop_model.board import Spring
from hop_model.errors import HopError
from hop_model.law import extension_spring
from hop_model.rig import FIXED_ENERGY, FIXED_SPRING, Controls, Rig
from hop_model.user_classes import describe_error, import_class, loading_error

_LONGEST_SPRING = 1000.0  # m; the softest springs that a law asks for reach back tens of metres


class LawError(HopError):
    """A user's law raised an exception, or returned what the motor must not be given."""


@dataclass(frozen=True, kw_only=True)
class Switch:
    """The state that is expected when the leg stops compressing."""

    leg_length: float
    """In m."""
    peak_force: float
    """What the ground can bear at the foot's depth, in N."""
    compression: Spring
    """The spring in force until then."""
    controls: Controls
    """Those of this hop."""


class Law(Protocol):
    """What a law must offer. Its class is called once, with the `Rig`."""

    def extension(self, switch: Switch, /) -> Spring | None:
        """Return the undamped spring to take up at this switch, or None not to switch yet.

        It is called every 4 ms of the compression, and the last answer before the switch counts.
        """


class FixedEnergyLaw:
    """The law of Lynch et al.: a set energy, at a set multiple of what the ground can bear."""

    def __init__(self, rig: Rig) -> None:
        self._foot_weight = rig.robot.foot_mass * rig.gravity

    def extension(self, switch: Switch) -> Spring | None:
        """Return the spring with that force and that much more energy."""
        force = switch.controls.force_ratio * switch.peak_force - self._foot_weight
        if not force > 0:
            return None
        energy = switch.controls.injected_energy + switch.compression.energy(switch.leg_length)
        stiffness, compression = extension_spring(force, energy)
        return Spring(stiffness, switch.leg_length + compression)


class _FixedSpringLaw:
    """The law of Roberts and Koditschek: the leg only becomes stiffer."""

    def __init__(self, rig: Rig) -> None:
        self._stiffness = rig.extension.stiffness

    def extension(self, switch: Switch) -> Spring:
        """Return the stiffer spring, with the same rest length."""
        return Spring(self._stiffness, switch.compression.rest_length)


def load_law(rig: Rig) -> Law:
    """Return the rig's law. This runs a user's code, so only the controller may call it.

    Raises:
        InputError: The law cannot be imported or made.
    """
    if rig.extension.law == FIXED_ENERGY:
        return FixedEnergyLaw(rig)
    return _FixedSpringLaw(rig) if rig.extension.law == FIXED_SPRING else _UsersLaw(rig)


class _UsersLaw:
    """Stands between a user's law and the motor."""

    def __init__(self, rig: Rig) -> None:
        self._name, self._stiffest = rig.extension.law, rig.stiffest_spring
        try:
            self._extension = import_class(self._name)(rig).extension
        except (Exception, SystemExit) as error:
            raise loading_error(f"the law {self._name}", error) from error

    def extension(self, switch: Switch) -> Spring | None:
        try:
            spring = self._extension(switch)
        except (Exception, SystemExit) as error:
            raise LawError(f"the law {self._name} raised {describe_error(error)}") from error
        if spring is None:
            return None
        if problem := self._problem(spring, switch.leg_length):
            raise LawError(f"the law {self._name} returned {spring!r:.100}, but {problem}")
        return Spring(*map(float, spring))

    def _problem(self, spring: object, leg_length: float) -> str:
        if not isinstance(spring, Spring) or not all(isinstance(value, Real) for value in spring):
            return "should return a Spring of numbers, or None"
        if not 0 < spring.stiffness <= self._stiffest:
            return f"the stiffness should be above 0 and at most {self._stiffest:.0f} N/m"
        if not leg_length < spring.rest_length <= _LONGEST_SPRING:
            return (
                f"the rest length should be above the leg's {leg_length:.4f} m, so that it pushes, "
                f"and at most {_LONGEST_SPRING:.0f} m"
            )
        return "" if spring.damping == 0 else "the damping should be 0"
