from hop_bringup.graph import describe
from hop_bringup.options import RunOptions, choose_rig
from hop_bringup.run_folder import RunFolder


def test_only_the_plant_and_the_recorder_are_told_the_true_ground():
    nodes = describe(RunOptions(choose_rig(None, "7321, 5e3")))
    assert {node.name for node in nodes if "7321" in str(node.parameters)} == {"plant", "recorder"}


def test_runs_within_one_second_get_folders_of_their_own(tmp_path):
    rig = choose_rig(None)
    assert len({RunFolder.create(tmp_path / "new", rig).path for _ in range(5)}) == 5
