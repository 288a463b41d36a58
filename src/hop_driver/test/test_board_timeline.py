from itertools import accumulate

from hypothesis import given, settings
from hypothesis import strategies as st

from hop_driver.board.timeline import Timeline
from hop_driver.wire import RawSample


def raw(sequence, time):
    return RawSample(sequence % 2**16, time % 2**32, 0, 0, (0,) * 6, 0.0, 0, 0, 0, 0, 0, 0, 0)


@settings(derandomize=True, max_examples=100, deadline=None, database=None)
@given(
    st.integers(0, 2**16),
    st.integers(0, 2**32),
    st.lists(st.sampled_from([1, 2, 2**15, 2**16]) | st.integers(1, 3_600_000), max_size=20),
)
def test_gaps_of_up_to_an_hour_are_counted_exactly(sequence, time, gaps):
    timeline = Timeline(raw(sequence, time))
    for ticks in accumulate(gaps):
        timeline.advance(raw(sequence + ticks, time + 1000 * ticks))
        assert (timeline.sequence, timeline.time) == (ticks, ticks * 1e-3)


def test_counters_that_start_again_leave_a_short_gap():
    timeline = Timeline(raw(5000, 5_000_000))
    timeline.advance(raw(2, 2000))
    assert timeline.sequence == 6
    assert timeline.on_board(6) == 2
