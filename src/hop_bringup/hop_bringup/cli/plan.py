"""`hop plan`."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from hop_bringup.cli.file_options import RigOption
from hop_bringup.cli.output import JsonOption, Terminal, print_json
from hop_bringup.cli.plant_options import ONE_GROUND_HELP, StyleOption, TargetOption
from hop_bringup.options import with_target
from hop_model.errors import InputError

if TYPE_CHECKING:
    from hop_controller.planning.plan import Plan
    from hop_model.records import GroundEstimate

_INTERVAL = 1.01  # times either way, as the estimator's after a few hops


def plan(
    target_height: TargetOption = None,
    ground_stiffness: Annotated[
        float | None, typer.Option(metavar="K", help=ONE_GROUND_HELP)
    ] = None,
    rig: RigOption = None,
    style: StyleOption = None,
    from_height: Annotated[
        float | None,
        typer.Option(metavar="M", help="The fall before the hop, in m. Default: the gait's own."),
    ] = None,
    json: JsonOption = False,
) -> None:
    """Choose the controls that hold a hop height, as 'hop run --target-height' does."""
    from hop_model.rig import HIGHEST_DROP, LOWEST_DROP
    from hop_model.rig_file import load_rig

    ground = {} if ground_stiffness is None else {"ground_stiffness": repr(ground_stiffness)}
    chosen = load_rig(rig and rig.expanduser(), changes={"simulation": ground})
    chosen = with_target(chosen, target_height, style)
    controls = chosen.controls
    if not controls.target_height:
        raise InputError("give a --target-height above 0, in m, such as 0.04")
    if from_height is not None and not LOWEST_DROP <= from_height <= HIGHEST_DROP:
        raise InputError(
            f"--from-height is {from_height:g}, but should be from {LOWEST_DROP:g} to "
            f"{HIGHEST_DROP:g} m"
        )
    from hop_controller.planning.planner import Planner

    estimate = _known(chosen.simulation.ground_stiffness[0])
    planner = Planner(chosen.without_simulation())
    answer = planner.plan(controls.target_height, controls.style, estimate, from_height)
    if json:
        print_json({name: value for name, value in asdict(answer).items() if name != "hop"})
    else:
        _show(answer, answer.height if from_height is None else from_height)


def _known(stiffness: float) -> "GroundEstimate":
    from hop_model.records import GroundEstimate

    low, high = stiffness / _INTERVAL, stiffness * _INTERVAL
    return GroundEstimate(stiffness=stiffness, stiffness_low=low, stiffness_high=high)


def _show(plan: "Plan", start: float) -> None:
    say = Terminal().say
    if plan.reason:
        say(plan.shortfall, "yellow")
    say(f"The {plan.style} gait at {100 * plan.height:.2f} cm on {plan.stiffness:.0f} N/m", "bold")
    say(f"  injected energy  {plan.steady_energy:.3f} J")
    say(f"  efficiency       {plan.efficiency:.3f}")
    say(f"  eigenvalue       {plan.eigenvalue:.3f}")
    say(f"The hop from {100 * start:.2f} cm to {100 * plan.next_height:.2f} cm", "bold")
    say(f"  injected energy  {plan.injected_energy:.3f} J")
    say(f"  force ratio      {plan.force_ratio:g}")
    say(f"  leg stiffness    {plan.leg_stiffness:.0f} N/m")
