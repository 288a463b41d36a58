from itertools import accumulate

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hop_driver.board.timeline import Timeline
from hop_driver.wire import Parser, RawSample, encode
from hop_model.board import Spring, SpringCommand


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


def test_an_outage_longer_than_the_clocks_wrap_leaves_a_short_gap():
    timeline, ticks = Timeline(raw(0, 0)), 2 * 3_600_000
    timeline.advance(raw(ticks, 1000 * ticks))
    assert timeline.sequence == 4


def test_after_fifty_days_time_is_exact_and_commands_are_still_told_apart():
    timeline = Timeline(raw(0, 0))
    for ticks in (*range(3_600_000, 2**32, 3_600_000), *range(2**32 - 8, 2**32 + 9), 2**32 + 10**6):
        command = SpringCommand(timeline.on_board(ticks - 4), 0, Spring(0.0, 0.0))
        (heard,) = Parser().feed(encode(command))
        timeline.advance(raw(ticks, 1000 * ticks)._replace(command=heard.sequence))
        assert (timeline.sequence, timeline.command) == (ticks, ticks - 4)
        assert timeline.time == pytest.approx(ticks / 1000, rel=0, abs=1e-9)


def test_counters_that_start_again_leave_a_short_gap():
    timeline = Timeline(raw(5000, 5_000_000))
    timeline.advance(raw(2, 2000))
    assert timeline.sequence == 6
    assert timeline.on_board(6) == 2
