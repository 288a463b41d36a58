"""The law of Roberts and Koditschek, and laws of one's own."""

import sys
from pathlib import Path

import pytest

from hop_analysis.estimator import GroundEstimator
from hop_controller.controller import Controller
from hop_model import hop_map
from hop_model.board import BoardState
from hop_model.errors import InputError
from hop_model.params import FixedSpring
from hop_model.rig_file import change_rig, dump_rig, load_rig, parse_rig
from hop_model.units import Units

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"


@pytest.fixture
def hop(loop):
    def hop(rig, hops):
        return loop(hops, rig=change_rig(rig, {"controls": {"drop_height": 0.04}})).finish()

    return hop


def estimate(run):
    estimator = GroundEstimator(run.rig.without_simulation())
    return [estimator.update(one) for one in run.hops][-1].stiffness


@pytest.fixture
def rig_with_law(tmp_path, monkeypatch):
    def write(body, head=""):
        (tmp_path / "my_law.py").write_text(
            f"from hop_model.board import Spring\n{head}\nclass Mine:\n"
            f"    def __init__(self, rig): pass\n    def extension(self, switch): {body}\n"
        )
        monkeypatch.syspath_prepend(tmp_path)
        return load_rig(changes={"extension": {"law": "my_law:Mine"}})

    yield write
    sys.modules.pop("my_law", None)


def test_the_fixed_spring_follows_its_exact_map_and_feeds_the_estimator(hop):
    law = {"law": "fixed_spring", "stiffness": 1150}
    changes = {"controls": {"leg_stiffness": 600}, "simulation": {"ground_stiffness": 9000}}
    run = hop(load_rig(changes={**changes, "extension": law}), 3)
    unit, params = Units(run.rig, 9000).energy, FixedSpring(1150 / 9000, 600 / 9000, 0.2, 0.15)
    assert [one.flags for one in run.hops] == [0] * 3
    for one in run.hops:
        exact = hop_map(one.touchdown_energy / unit, params) * unit
        assert one.next_energy == pytest.approx(exact, abs=0.01 * one.injected_energy)
    assert estimate(run) == pytest.approx(9000, rel=0.03)


def test_the_example_law_pushes_with_its_force_and_feeds_the_estimator(hop, monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)
    run = hop(load_rig(EXAMPLES / "own_law.yaml"), 3)
    assert [one.flags for one in run.hops] == [0] * 3
    for one in run.hops:
        assert one.force_ratio * one.peak_force == pytest.approx(120 + 0.5 * 9.81, rel=0.002)
        assert one.injected_energy == pytest.approx(3.66, rel=0.002)
    assert estimate(run) == pytest.approx(4800, rel=0.02)


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("1 / 0", "raised ZeroDivisionError"),
        ("raise SystemExit(3)", "raised SystemExit"),
        ("return 2000.0", "should return a Spring"),
        ("return Spring('2000', 0.3)", "should return a Spring"),
        ("return Spring(float('nan'), 0.3)", "the stiffness should be"),
        ("return Spring(1e6, 0.3)", "at most 37500 N/m"),
        ("return Spring(2000, float('inf'))", "the rest length should be"),
        ("return Spring(2000, 0.01)", "so that it pushes"),
        ("return Spring(2000, 0.3, -5)", "the damping should be 0"),
    ],
)
def test_a_bad_law_lands_the_robot_with_a_message(hop, rig_with_law, body, said):
    run = hop(rig_with_law(body), 5)
    assert "the law my_law:Mine" in run.controller.status.problem
    assert said in run.controller.status.problem
    plant = run.simulator.plant
    assert (plant.at_rest, plant.board.state, plant.board.switches) == (True, BoardState.ACTIVE, 0)


def test_a_law_that_never_switches_fails_its_hop_and_lands(hop, rig_with_law):
    run = hop(rig_with_law("return None"), 5)
    assert "hop 1 failed" in run.controller.status.problem


def test_only_the_controller_imports_the_law(rig_with_law, tmp_path):
    mark = tmp_path / "imported"
    rig = parse_rig(dump_rig(rig_with_law("pass", f"open({str(mark)!r}, 'w').close()")))
    GroundEstimator(rig.without_simulation())
    assert not mark.exists()
    Controller(rig)
    assert mark.exists()


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"extension": {"law": "absent_law:Mine"}}, "cannot be loaded.*PYTHONPATH"),
        ({"extension": {"law": "hop_controller.laws:Absent"}}, "cannot be loaded: AttributeError"),
        ({"extension": {"law": "my_law.py"}}, "extension.law is 'my_law.py'.*module:Class"),
        ({"extension": {"law": "fixed_spring", "stiffness": 1000}}, "adds no energy"),
        (
            {"extension": {"law": "fixed_spring"}, "controls": {"target_height": 0.04}},
            "a target height needs the law fixed_energy",
        ),
    ],
)
def test_a_law_that_cannot_work_is_refused(changes, said):
    with pytest.raises(InputError, match=said):
        Controller(load_rig(changes=changes))
