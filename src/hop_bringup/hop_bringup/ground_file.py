"""Reads `simulation.ground_file` into the rig, so that no node and no recording needs the file."""

from pathlib import Path

from hop_model.errors import InputError
from hop_model.rig import RigFile
from hop_model.rig_file import change_rig


def with_ground_curve(rig: RigFile) -> RigFile:
    """Return ``rig`` with the curve of its ground file in `simulation.ground_curve`.

    Raises:
        InputError: The file cannot be read, or holds no press.
    """
    file = rig.simulation.ground_file
    if not file or file == rig.simulation.ground_curve.source:
        return rig

    from hop_analysis.calibration.ground.curve import loading_curve
    from hop_analysis.calibration.ground.press import read_press

    try:
        points, warnings = loading_curve(read_press(Path(file), area=rig.robot.foot_area))
    except InputError as error:
        # The options that it may name are those of `hop calibrate ground`.
        hint = ". A rig file has no such options: head the columns as in depth_mm,force_N"
        raise InputError(
            f"simulation.ground_file: {error}" + hint * (" --" in str(error))
        ) from error
    curve = {"source": file, "points": points, "warnings": warnings}
    return change_rig(rig, {"simulation": {"ground_curve": curve}}, file)
