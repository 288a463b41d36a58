"""What a campaign is to do, in SI units. `paper.yaml` explains every value."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, product
from math import prod
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, ValidationError, model_validator

from hop_model.rig import LOWEST_DROP
from hop_model.section import Count, Number, OneOrMore, Section
from hop_model.settings_file import describe

MAX_DROPS = 100_000
MAX_VALUES = 1000
"""In any one list."""


class _Steps(Section):
    first: Number
    last: Number
    step: Number = Field(gt=0)


def _spell_out(value: Any) -> Any:
    """Return the values that a mapping of ``first``, ``last`` and ``step`` stands for."""
    if not isinstance(value, dict):
        return value
    try:
        steps = _Steps.model_validate(value)
    except ValidationError as error:
        raise ValueError(f"needs first, last and step ({describe(error, _Steps)})") from error
    gaps = (steps.last - steps.first) / steps.step
    if not 0 <= gaps < MAX_VALUES or abs(gaps - round(gaps)) > 1e-6:
        raise ValueError(f"should rise from first to last in under {MAX_VALUES} whole steps")
    return [round(steps.first + index * steps.step, 12) for index in range(round(gaps) + 1)]


_STEPS = BeforeValidator(_spell_out)
_SOME = Field(min_length=1, max_length=MAX_VALUES)
_Values = Annotated[tuple[Number, ...], _SOME, OneOrMore, _STEPS]
_Clearance = Annotated[Number, Field(ge=LOWEST_DROP, le=1)]


class ControlValues(Section):
    """The values that each control takes."""

    injected_energy: _Values
    force_ratio: _Values
    leg_stiffness: _Values

    def combinations(self) -> Iterator[tuple[float, float, float]]:
        """Yield the three controls, with the leg's stiffness changing fastest."""
        return product(self.injected_energy, self.force_ratio, self.leg_stiffness)


@dataclass(frozen=True)
class Drop:
    """One drop of a campaign. Numbers count from 1."""

    number: int
    clearance: float
    injected_energy: float
    force_ratio: float
    leg_stiffness: float

    @property
    def controls(self) -> dict[str, float]:
        """The controller's parameters for this drop."""
        return {name: getattr(self, name) for name in ControlValues.model_fields}


class Campaign(Section):
    """A whole campaign file."""

    version: Literal[1]
    controls: ControlValues
    clearances: Annotated[tuple[_Clearance, ...], _SOME, OneOrMore, _STEPS]
    repeats: Count = Field(ge=1, le=MAX_DROPS)
    spots: tuple[tuple[Number, Number], ...] = Field(min_length=1, max_length=MAX_VALUES)
    fluidize_every: Count = Field(ge=1, le=MAX_DROPS)
    attempts: Count = Field(ge=1, le=10)

    @property
    def size(self) -> int:
        """The count of drops."""
        combinations = prod(len(values) for _, values in self.controls)
        return combinations * len(self.clearances) * self.repeats

    def drops(self) -> Iterator[Drop]:
        """Yield the drops in order: for each combination of controls, each clearance, repeated."""
        numbers = count(1)
        for controls, clearance in product(self.controls.combinations(), self.clearances):
            for _ in range(self.repeats):
                yield Drop(next(numbers), clearance, *controls)

    @model_validator(mode="after")
    def _check_the_size(self) -> "Campaign":
        if self.size > MAX_DROPS:
            raise ValueError(f"that makes {self.size} drops, but the most is {MAX_DROPS}")
        return self
