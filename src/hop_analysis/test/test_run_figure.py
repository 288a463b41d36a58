import math

import numpy as np
import pytest

from hop_analysis.estimator import Spot
from hop_analysis.plots.run import MAX_HOPS_SHOWN, Heights, run_figure
from hop_model.records import GroundEstimate, HopFlag, HopSummary
from hop_model.rig_file import load_rig

HEIGHTS = Heights(np.array([0.0, 1.0]), np.array([0.25, 0.2]), np.array([0.05, -0.01]))


def draw(count, truth=(4800.0,), high=5000.0, bed_map=()):
    controls = {"injected_energy": 3.66, "force_ratio": 1.5, "leg_stiffness": 1296.0}
    numbers = range(1, count + 1)
    hops = [HopSummary(n, 0.5 * n, 1.19, 1.19, **controls) for n in numbers]
    estimates = [GroundEstimate(n, True, "", n, 4800.0, 4600.0, high, 4700.0) for n in numbers]
    return run_figure(load_rig(), HEIGHTS, hops, estimates, truth, bed_map=bed_map)


def line(figure, label):
    lines = [line for axes in figure.axes for line in axes.lines]
    (found,) = (line for line in lines if line.get_label().startswith(label))
    return found.get_data()


def test_the_drawn_map_passes_through_the_steady_hop_of_the_papers_rig():
    assert np.interp(1.19, *line(draw(3), "last hop's map")) == pytest.approx(1.19, abs=0.01)


def test_only_a_simulated_run_is_labelled_so():
    assert draw(1).get_suptitle() == "Simulated run of 1 hop"
    assert draw(2, truth=()).get_suptitle() == "Run of 2 hops"


def test_a_long_run_is_thinned_and_says_so():
    figure = draw(20_000)
    numbers, _ = line(figure, "from the energy map")
    assert (len(numbers), numbers[0], numbers[-1]) == (MAX_HOPS_SHOWN, 1, 20_000)
    assert f"{MAX_HOPS_SHOWN} of them shown" in figure.get_suptitle()


def test_an_interval_without_an_upper_end_fills_the_axes_to_the_top():
    axes = draw(2, high=math.inf).axes[-1]
    (band,) = axes.collections
    assert band.get_paths()[0].vertices[:, 1].max() == axes.get_ylim()[1]


def test_the_bed_is_drawn_only_with_several_spots():
    spots = [Spot(0.0, 0.0, 4800.0, 4700.0, 4900.0, 1), Spot(0.2, 0.0, 14e3, 13e3, math.inf, 2)]
    assert len(draw(2, bed_map=spots[:1]).axes) == 3
    texts = [text for axes in draw(2, bed_map=spots).axes for text in axes.texts]
    assert [(text.get_position(), text.get_text()) for text in texts] == [
        ((0.0, 0.0), "4800"),
        ((0.2, 0.0), "above\n13000"),
    ]


@pytest.mark.filterwarnings("error")
def test_a_run_with_nothing_measured_still_gives_a_picture(tmp_path):
    nothing = Heights(*np.empty((3, 0)))
    hops = [HopSummary(1, flags=HopFlag.FAILED)]
    run_figure(load_rig(), nothing, hops, [GroundEstimate(1)], (4800.0,)).savefig(
        tmp_path / "a.png"
    )
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
