"""`hop calibrate intrude`."""

from typing import Annotated

import typer

from hop_bringup.cli.calibrate.ground_report import GroundReport, require_within
from hop_bringup.cli.calibrate.rig_update import RigUpdate, WriteOption
from hop_bringup.cli.file_options import PlotOption
from hop_bringup.cli.option_groups import with_option_groups
from hop_bringup.cli.output import JsonOption, Terminal, print_json
from hop_bringup.cli.plant_options import PlantOptions
from hop_bringup.options import Script
from hop_bringup.signals import StopRequest
from hop_model.errors import InputError, RigError

_TABLE = "intrusion.csv"
_SHORT = 1e-3  # m, by which a press may miss its depth without a word


@with_option_groups
def intrude(
    setup: PlantOptions,
    depth: Annotated[
        float | None, typer.Option(metavar="M", help="How deep, in m. Default: as deep as is safe.")
    ] = None,
    speed: Annotated[float, typer.Option(metavar="M/S", help="Of the lift, in m/s.")] = 0.01,
    write: WriteOption = False,
    plot: PlotOption = True,
    json: JsonOption = False,
) -> None:
    """Press the foot slowly into the bed, record force against depth, and fit it. The rig moves."""
    stop = StopRequest()
    from hop_bringup.cli.calibrate.scripted_run import record_script
    from hop_model.gantry.press import FASTEST_PRESS, SHALLOWEST_PRESS, SLOWEST_PRESS

    update = RigUpdate(setup.rig, write=write)
    chosen = setup.load_rig()
    require_within("--depth", depth, SHALLOWEST_PRESS, chosen.bed.depth, "m")
    require_within("--speed", speed, SLOWEST_PRESS, FASTEST_PRESS, "m/s")
    goal = {"depth": depth or chosen.bed.depth, "speed": speed}
    script = Script("hop_controller.experiments.intrude_node", goal)
    terminal = Terminal(stderr=json)
    bag = record_script(script, chosen, setup, terminal, stop, task="a press into the bed")

    from hop_analysis.calibration.ground.fit import fit_ground
    from hop_analysis.calibration.ground.press import write_press
    from hop_analysis.calibration.ground.recorded import recorded_press

    table = bag.with_name(_TABLE)
    try:
        press = recorded_press(bag)
        write_press(press, table)
        terminal.say(f"Table:   {table}")
        fit = fit_ground(press)
    except OSError as error:
        raise RigError(f"cannot write {table}: {error.strerror}") from error
    except InputError as error:  # the rig's doing, not the user's
        raise RigError(str(error)) from error
    if depth and press.position.max() < depth - _SHORT:
        terminal.say("The press turned back before --depth, at a limit of the rig.", "yellow")
    terminal.say()
    report = GroundReport(terminal, press, fit, chosen.robot.foot_area)
    report.show()
    if plot:
        report.plot(table.parent, table.stem)
    report.offer(update)
    if json:
        files = {"bag": str(bag), "table": str(table)}
        print_json({**report.values, "plant": setup.plant.value, **files})
