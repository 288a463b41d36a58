from hop_bringup.graph import describe
from hop_bringup.options import Plant, RunOptions, choose_rig
from hop_bringup.run_folder import RunFolder


def test_only_the_plant_and_the_recorder_are_told_the_true_ground():
    nodes = describe(RunOptions(choose_rig(None, "7321, 5e3")))
    assert {node.name for node in nodes if "7321" in str(node.parameters)} == {"plant", "recorder"}


def test_the_control_loop_comes_first_except_in_lockstep():
    for fast, wanted in ((False, {"emulator", "plant", "controller"}), (True, set())):
        nodes = describe(RunOptions(choose_rig(None), Plant.EMULATOR, fast=fast))
        assert {node.name for node in nodes if node.parameters.get("priority")} == wanted


def test_runs_within_one_second_get_folders_of_their_own(tmp_path):
    rig = choose_rig(None)
    assert len({RunFolder.create(tmp_path / "new", rig).path for _ in range(5)}) == 5
