"""What users wrote against a release, and what they stored with it, still works.

Nothing under released/ may be edited. Its recordings are simulated.
"""

import json
import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest
import yaml
from typer.testing import CliRunner

from hop_analysis.bags import open_bag
from hop_bringup.cli.app import app
from hop_controller.campaign.file import load_campaign
from hop_model import load_rig

HERE = Path(__file__).resolve().parent
FIRST = HERE / "released/0.1.0"


def answer(*arguments):
    result = CliRunner().invoke(app, [*map(str, arguments), "--json"], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def within(old, new):
    """Return ``new`` without the keys that ``old`` lacks, and with lists for tuples."""
    if isinstance(old, dict):
        return {key: within(old[key], new[key]) for key in old}
    if isinstance(old, list):
        return [within(*pair) for pair in zip(old, new, strict=True)]
    return new


def test_no_released_name_is_gone():
    now = runpy.run_path(HERE.parents[2] / "tools/public_names.py")["public_names"]()
    lists = list(HERE.glob("released/*/public_names.txt"))
    assert lists
    for path in lists:
        assert set(path.read_text().splitlines()) - now == set()


def test_a_full_rig_file_keeps_every_value():
    written = yaml.safe_load((FIRST / "run/rig.yaml").read_text())
    assert within(written, load_rig(FIRST / "run/rig.yaml").model_dump(mode="json")) == written


def test_a_short_rig_file_gets_the_defaults_that_it_was_written_for():
    short = load_rig(FIRST / "rig.yaml", changes={"controls": {"target_height": 0.04}})
    assert short == load_rig(FIRST / "run/rig.yaml")


def test_a_campaign_file_gives_the_same_drops():
    campaign = load_campaign(str(FIRST / "campaign.yaml"), load_rig(FIRST / "rig.yaml"))
    fixed = {"force_ratio": 1.4, "leg_stiffness": 1300}
    assert [(drop.clearance, drop.controls) for drop in campaign.drops()] == [
        (clearance, {"injected_energy": energy, **fixed})
        for energy in (3, 4)
        for clearance in (0.02, 0.04, 0.06)
    ]
    assert campaign.spots == ((0, 0), (0.2, 0), (0.2, 0.2))
    assert (campaign.fluidize_every, campaign.attempts) == (3, 2)


@pytest.mark.parametrize("path", ["run/bag", "campaign/first/bag"])
def test_a_bag_opens_whole(path, read_bag):
    bag, recorded = open_bag(FIRST / path), read_bag(FIRST / path)
    assert {topic: sum(1 for _ in bag.messages(topic)) for topic in recorded} == {
        topic: len(messages) for topic, messages in recorded.items()
    }
    forces = [sample.force_z for batch in recorded["/samples"] for sample in batch.samples]
    assert np.concatenate(list(bag.sample_chunks()))["force_z"].tolist() == forces
    assert (bag.run.plant, bag.run.rig.robot.foot_mass, bag.warnings) == ("sim", 0.45, [])


def test_a_bag_replays_to_what_the_run_reported():
    reported = json.loads((FIRST / "run/hops.json").read_text())
    for old, new in zip(reported, answer("replay", FIRST / "run")["hops"], strict=True):
        assert new.keys() >= old.keys()
        for key in ("hop", "touchdown_energy", "next_energy", "height", "flags"):
            assert new[key] == old[key]
        assert new["stiffness"] == pytest.approx(old["stiffness"], rel=0.01)


def test_a_campaign_validates(tmp_path):
    result = answer("validate", FIRST / "campaign", "--out", tmp_path)
    assert (result["hops"], result["stiffness"]) == (3, pytest.approx(5500, rel=0.02))


def test_a_campaign_goes_on_where_it_stopped(tmp_path):
    shutil.copytree(FIRST / "campaign", tmp_path / "campaign")
    options = ("--rig", FIRST / "rig.yaml", "--out", tmp_path, "--dry-run")
    preview = answer("campaign", FIRST / "campaign.yaml", *options)
    assert (preview["drops"], preview["drops_to_do"]) == (3, 3)
