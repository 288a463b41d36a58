"""Which folder a campaign goes on in, and its dry run. No node is started."""

import pytest

from hop_bringup.campaign.preview import forecast
from hop_bringup.campaign.sitting import Request, take_up
from hop_bringup.options import RunOptions, choose_rig
from hop_bringup.run_folder import RunFolder
from hop_model.errors import InputError


def request(out, *, limit=None, fresh=False, **rig):
    return Request.read("paper", RunOptions(choose_rig(None, **rig)), out, limit, fresh=fresh)


def sit(out, **options):
    with take_up(request(out, **options)) as sitting:
        RunFolder.create(sitting.folder.path, sitting.options.rig)
        return sitting


def test_the_same_request_goes_on_with_new_noise(tmp_path):
    sittings = [sit(tmp_path, limit=limit, seed=7) for limit in (5, 9, None)]
    assert len({sitting.folder for sitting in sittings}) == 1
    seeds = [sitting.options.rig.simulation.seed for sitting in sittings]
    assert seeds[0] == 7
    assert len(set(seeds)) == 3
    assert all(sitting.options.rig.bed.keeps_craters for sitting in sittings)


def test_another_rig_or_fresh_begins_another_folder(tmp_path):
    first, other = sit(tmp_path), sit(tmp_path, ground_stiffness="6000")
    assert other.note == f"This is a new campaign: {first.folder.path} has another rig."
    assert sit(tmp_path).folder == first.folder
    fresh = sit(tmp_path, fresh=True)
    assert len({first.folder.id, other.folder.id, fresh.folder.id}) == 3
    assert sit(tmp_path).folder == fresh.folder


def test_a_campaign_is_taken_up_by_one_at_a_time(tmp_path):
    with take_up(request(tmp_path)):
        with pytest.raises(InputError, match="in use by another 'hop campaign'"):
            sit(tmp_path)
        sit(tmp_path, seed=1)
    sit(tmp_path)


def test_a_damaged_record_is_refused_and_not_passed_over(tmp_path):
    (sit(tmp_path).folder.path / "campaign.json").write_text("{")
    with pytest.raises(InputError, match=r"cannot read .*campaign\.json"):
        sit(tmp_path)


def test_the_limit_counts_the_drops_of_all_runs_and_gaps_come_first(tmp_path):
    assert request(tmp_path, limit=5).to_do(frozenset({1, 3, 4})) == [2, 5]
    assert request(tmp_path, limit=2).to_do(frozenset({1, 2, 3})) == []
    assert request(tmp_path, limit=10**30).to_do(frozenset(range(1, 950))) == [950]
    with pytest.raises(InputError, match="limit is 0"):
        request(tmp_path, limit=0)


def test_about_a_quarter_of_the_papers_drops_saturate_the_default_motor(tmp_path):
    setup = request(tmp_path).setup
    rows = forecast(setup.rig, setup.campaign.drops())
    assert sum(row.saturated for row in rows) / 950 == pytest.approx(0.25, abs=0.03)
    assert not any(row.failed for row in rows)


def test_a_dry_run_writes_nothing(hop):
    run = hop("campaign", "paper", "--dry-run", "--limit=30", "--json").finish()
    assert (run.report["drops_to_do"], run.report["drops_planned"]) == (30, 950)
    assert not (run.folder / "runs").exists()
