"""`hop design`."""

from enum import Enum
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hop_bringup.cli.analysis.ranges import RANGE, Range, check_count, parse_ranges
from hop_bringup.cli.analysis.reply import OutputOptions, Reply, as_rows
from hop_bringup.cli.analysis.robot_options import RobotOptions, choose_subject
from hop_bringup.cli.analysis.subject import Subject
from hop_bringup.cli.option_groups import with_option_groups
from hop_bringup.cli.plant_options import TargetOption
from hop_model.errors import InputError
from hop_model.params import as_energy

if TYPE_CHECKING:
    from hop_bringup.cli.analysis.design_answers import Answer


class Question(str, Enum):
    """What `hop design` can be asked."""

    LEAST = "least"
    CONTROLS = "controls"
    SURFACE = "surface"
    CURVE = "curve"
    BOUNDARY = "boundary"
    TRADEOFF = "tradeoff"


_FORCE = Range("force_ratio", 0.5, 3.0, 51)
_STIFFNESS = Range("stiffness_ratio", 0.05, 5.0, 41, log=True)
_RANGES = {
    Question.LEAST: (),
    Question.CONTROLS: (),
    Question.SURFACE: (_FORCE, _STIFFNESS),
    Question.CURVE: (_STIFFNESS,),
    Question.BOUNDARY: (_STIFFNESS,),
    Question.TRADEOFF: (_FORCE, _STIFFNESS),
}


@with_option_groups
def design(
    robot: RobotOptions,
    output: OutputOptions,
    question: Annotated[Question, typer.Argument(metavar="QUESTION")] = Question.LEAST,
    target_energy: Annotated[
        float | None, typer.Option(metavar="E", help="The gait's energy to hold, dimensionless.")
    ] = None,
    target_height: TargetOption = None,
    eigenvalue: Annotated[
        float | None, typer.Option(metavar="L", help="The one wanted, for 'curve'. Default: 0.")
    ] = None,
    over: Annotated[
        list[str] | None,
        typer.Option(metavar=RANGE, help="The force-ratio or stiffness-ratio values to try."),
    ] = None,
    fixed_spring: Annotated[
        bool, typer.Option("--fixed-spring", help="Ask it of the fixed spring.")
    ] = False,
) -> None:
    """Find the controls that give the gait you want.

    least: the least injected energy that has a stable gait.
    controls: the injected energy for the wanted gait.
    surface: the same, over force ratio and stiffness ratio.
    curve: the controls that also give the wanted eigenvalue.
    boundary: the force ratio above which its basin is no longer global.
    tradeoff: the controls that none beats in both efficiency and margin.
    """
    reply = Reply("design", output)
    _check_options(question, robot, eigenvalue, fixed_spring=fixed_spring)
    ranges = {
        each.name: each for each in _RANGES[question] if not fixed_spring or each is _STIFFNESS
    }
    typed = parse_ranges(over or [], ranges, [_STIFFNESS.count] * len(ranges))
    ranges |= {each.name: each for each in typed}
    check_count(ranges.values())
    sought = ["injected", *["force_ratio"] * (bool(ranges) or fixed_spring), *ranges]
    subject = choose_subject(robot, dict.fromkeys(sought, 1.0))
    target = (target_energy, target_height)
    if question is Question.LEAST and target != (None, None):
        raise InputError("'least' takes any gait: for one that you name, ask for 'controls'")
    wanted = None if question is Question.LEAST else _wanted_energy(subject, *target)

    from hop_bringup.cli.analysis import design_answers as answers

    grid = [each.values() for each in ranges.values()]
    if wanted is None:
        answer = answers.least(subject, fixed_spring=fixed_spring)
    elif fixed_spring:
        answer = answers.springs(subject, wanted, *grid)
    elif question is Question.CURVE:
        answer = answers.curve(subject, wanted, eigenvalue or 0.0, *grid)
    else:
        answer = getattr(answers, question.value)(subject, wanted, *grid)
    _show(reply, subject, answer)

    def values() -> dict[str, Any]:
        designs = as_rows(answer.columns)
        return {
            **subject.as_json(),
            "question": question.value,
            "target_energy": wanted,
            "designs": designs,
        }

    reply.finish(values, answer.columns, partial(answers.figure, subject, answer))


def _check_options(
    question: Question, robot: RobotOptions, eigenvalue: float | None, *, fixed_spring: bool
) -> None:
    if robot.extension_ratio is not None:
        raise InputError(
            "--extension-ratio is what 'hop design' finds: give --fixed-spring instead"
        )
    if eigenvalue is not None and question is not Question.CURVE:
        raise InputError(f"--eigenvalue is for 'curve', not for '{question.value}'")
    if fixed_spring and question not in {Question.LEAST, Question.CONTROLS, Question.SURFACE}:
        raise InputError(
            "the fixed spring has one control, which the gait decides: with --fixed-spring, "
            "ask for 'least', 'controls' or 'surface'"
        )


def _wanted_energy(subject: Subject, energy: float | None, height: float | None) -> float:
    if energy is not None and height is not None:
        raise InputError("give --target-energy or --target-height, not both")
    if energy is not None:
        return as_energy(energy, "--target-energy")
    if subject.units is None:
        cause = "--target-height is in m, and needs a rig"
        if height is None:
            cause = "--target-energy is missing"
        raise InputError(f"{cause}: give the wanted gait's dimensionless --target-energy")
    if height is None:
        controls = subject.units.rig.controls
        height = controls.target_height or controls.drop_height
    if not 0.0 <= height <= 100.0:
        raise InputError(f"--target-height is {height!r}, but must be from 0 to 100 m")
    return height / subject.units.length * (1.0 - subject.params.friction)


def _show(reply: Reply, subject: Subject, answer: "Answer") -> None:
    reply.introduce(subject)
    reply.say(f"{answer.title}:")
    reply.table(answer.columns)
    if not len(answer.columns["stiffness_ratio"]):
        reply.say("There are no such controls among those tried.", "yellow")
