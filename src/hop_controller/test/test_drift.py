from math import inf

import pytest

from hop_controller.planning.drift import Drift
from hop_model.records import GroundEstimate


def after(stiffnesses, hops=(1, 2, 3), width=1.01):
    drift = Drift()
    for hop, one in zip(hops, stiffnesses, strict=True):
        estimate = GroundEstimate(hop, True, "", hop, one, one / 1.01, one * width)
        ahead = drift.ahead(estimate)
        assert drift.ahead(estimate) == ahead
    return ahead


def test_a_steady_change_is_carried_on_and_the_interval_holds_both_grounds():
    up, down = after([4000, 4400, 4840]), after([5000, 4500, 3825])
    assert (up.stiffness, down.stiffness) == pytest.approx((5324, 3442.5))
    assert (up.stiffness_low, up.stiffness_high) == pytest.approx((4840 / 1.01, 5324 * 1.01))
    assert down.stiffness_high == pytest.approx(3825 * 1.01)


@pytest.mark.parametrize("before", [(4950, 4975), (4000, 5500), (3000, 3100), (5000, 5000)])
def test_noise_swings_and_steps_are_not_carried_on(before):
    assert after([*before, 5000]).stiffness == 5000


def test_neither_a_gap_nor_a_lower_bound_is_carried_on():
    assert after([4000, 4400, 4840], hops=(1, 2, 4)).stiffness == 4840
    assert after([4000, 4400, 4840], width=inf).stiffness == 4840
