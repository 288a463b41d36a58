import math

import pytest

from hop_model import Params
from hop_model.errors import InputError

GOOD = {"injected": 20, "force_ratio": 1.5, "stiffness_ratio": 0.1, "mass_ratio": 0.1}


@pytest.mark.parametrize("name", [*GOOD, "friction"])
@pytest.mark.parametrize(
    "value", [math.nan, math.inf, -1, pytest.param(10**400, id="huge"), "1", None, True]
)
def test_an_impossible_value_is_refused_by_name(name, value):
    with pytest.raises(InputError, match=f"^{name} is "):
        Params(**GOOD | {name: value})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"stiffness_ratio": 0}, "stiffness_ratio is 0.0, but must be from 1e-06 to 1e"),
        ({"friction": 1}, "below 1"),
        ({"friction": 0.1, "mass_ratio": 0}, "give the foot a mass"),
    ],
)
def test_the_message_gives_the_limits(change, message):
    with pytest.raises(InputError, match=message):
        Params(**GOOD | change)
