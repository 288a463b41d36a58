"""One of the paper's numbers or claims, beside what Hopstack computes."""

from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Comparison:
    """``paper`` is as the paper gives it. ``note`` says why the two differ, or what they show."""

    quantity: str
    paper: str
    ours: float | str
    note: str = ""
    tolerance: float | None = None
    """Half a unit of the paper's last digit, unless it is given."""

    @property
    def agrees(self) -> bool:
        """Whether ours is the paper's, as far as the paper gives it."""
        if isinstance(self.ours, str):
            return self.ours == self.paper
        last_digit = 10.0 ** int(Decimal(self.paper).as_tuple().exponent)
        tolerance = 0.5 * last_digit if self.tolerance is None else self.tolerance
        return bool(abs(self.ours - float(self.paper)) <= tolerance)
