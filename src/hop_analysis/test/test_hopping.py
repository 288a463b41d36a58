import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

from hop_analysis.plots.cobweb import broken_at_jumps, draw_cobweb
from hop_analysis.sweeps import follow_hops, trace_cobweb
from hop_model import Params
from hop_model.hop import Domain


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(
    st.floats(0, 30),
    st.floats(1, 40),
    st.floats(0.5, 3),
    st.floats(0.05, 2),
    st.one_of(st.just((0, 0)), st.tuples(st.floats(0.02, 0.5), st.floats(0, 0.3))),
)
def test_spans_are_the_solvers_domains_end_to_end(energy, injected, force, stiffness, robot):
    hopping = follow_hops(energy, Params(injected, force, stiffness, *robot), 3)
    domains = [domain for hop in hopping.hops for domain in hop.domains]
    assert [span.domain for span in hopping.spans] == domains
    starts, ends = np.array([span[2:] for span in hopping.spans]).T
    assert starts[1:] == pytest.approx(ends[:-1])


def test_each_flight_lands_on_the_surface_with_the_next_energy():
    hopping = follow_hops(5.0, Params(20.3, 1.5, 0.27, 0.2, 0.15), 3)
    flights = [index for index, span in enumerate(hopping.spans) if span.domain is Domain.F]
    for index, hop in zip(flights, hopping.hops, strict=True):
        samples, motion = hopping.span_of_sample == index, hopping.motion
        assert motion.foot[samples][-1] == pytest.approx(0, abs=1e-12)
        assert motion.body_velocity[samples][-1] ** 2 / 2 == pytest.approx(hop.next_energy)
        assert motion.foot[samples].max() * 0.85 == pytest.approx(hop.next_energy)


def test_the_cobweb_is_drawn_over_the_failing_interval():
    axes = Figure().subplots()
    draw_cobweb(axes, trace_cobweb(Params(19, 2.235, 0.1)))
    drawn = dict(zip(*reversed(axes.get_legend_handles_labels()), strict=True))
    (band,) = drawn["fails at once"].get_paths()
    assert band.get_extents().intervalx == pytest.approx([5.855, 25.904], abs=1e-3)
    assert drawn["stable gait"].get_xdata() == pytest.approx([1.03647], abs=1e-5)


def test_a_curve_is_broken_at_a_jump_but_not_at_a_kink():
    x = np.linspace(0, 1, 101)
    _, y = broken_at_jumps(x, np.abs(x - 0.3) + (x > 0.705))
    assert np.flatnonzero(np.isnan(y)).tolist() == [71]
