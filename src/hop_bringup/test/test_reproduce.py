import json
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

from hop_analysis.paper import FIGURES, figure_module
from hop_bringup.cli.app import app
from hop_bringup.offline import reproduction
from hop_bringup.offline.paper_experiment import simulate_experiment
from hop_model.errors import InputError
from hop_model.records import HopFlag


@pytest.fixture(scope="module")
def experiment():
    return simulate_experiment(every=6)


@pytest.mark.parametrize(("number", "differing"), [(2, []), (3, ["Drops"])])
def test_simulated_figures_find_the_paper_s_rig_and_say_they_are_simulated(
    experiment, number, differing
):
    module = figure_module(number)
    result = module.compute(experiment)
    assert [row.quantity for row in module.compare(result) if not row.agrees] == differing
    figure = module.draw(result)
    figure.draw_without_rendering()
    assert "simulated data" in figure.get_suptitle()


def test_the_motor_saturates_in_the_highest_drops_only(experiment):
    hops = sorted((drop.hop for drop in experiment.drops), key=lambda hop: hop.touchdown_energy)
    assert (hops[0].flags, hops[-1].flags) == (0, HopFlag.SATURATED)


def test_the_sensed_stance_follows_the_exact_one(experiment):
    result = figure_module(2).compute(experiment)
    assert (result.hop.energy, result.hop.params.injected) == pytest.approx((3.8, 20.3), rel=0.02)
    time, body, foot, _ = result.sensed
    exact = result.hop.trajectory(time)
    assert np.abs([body - exact.body, foot - exact.foot]).max() < 0.2


def test_every_figure_has_one_job():
    assert sorted(number for job in reproduction._JOBS for number in job) == list(FIGURES)


def test_a_figure_goes_into_a_new_folder_with_its_numbers(hop):
    run = hop("reproduce", 9, 9, "--format", "svg", "--out", "figures", "--json").finish()
    answer = json.loads(run.stdout)
    (figure,) = answer["figures"]
    assert list(Path(answer["folder"]).iterdir()) == [Path(figure["file"])]
    assert Path(figure["file"]).name == "09_banded_basin.svg"
    assert [row["agrees"] for row in figure["comparisons"]] == [True, True, False, False]
    assert "25.904  differs" in run.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"), [(("1", "11"), "no figure 11"), (("--out", "mine"), "not a folder")]
)
def test_bad_input_is_refused_and_makes_nothing(tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    Path("mine").touch()
    with pytest.raises(InputError, match=cause):
        CliRunner().invoke(app, ["reproduce", *arguments], catch_exceptions=False)
    assert list(Path().iterdir()) == [Path("mine")]
