"""`hop arm`, `hop stop` and `hop reset`: the operator's buttons for a run under way."""

from typing import Annotated

import typer

from hop_bringup.cli.output import Terminal
from hop_model.errors import InputError, RigError

DomainOption = Annotated[
    int | None,
    typer.Option(metavar="N", min=0, max=232, help="The run's ROS domain, if there are several."),
]


def arm(domain: DomainOption = None) -> None:
    """Enable the motor of the run that waits for it. The rig then starts to move."""
    _press("ARM", _the_only_run(domain), "Armed")


def stop(domain: DomainOption = None) -> None:
    """Emergency stop: halt motor, gantry and blower of every run here, until they are reset."""
    problems = []
    for number in _runs(domain):
        try:
            _press("EMERGENCY_STOP", number, "Stopped")
        except RigError as error:  # noqa: PERF203 - the other runs must still be stopped
            problems.append(str(error))
    if problems:
        raise RigError("; ".join(problems))


def reset(domain: DomainOption = None) -> None:
    """Clear a latched fault or emergency stop. The motor stays disabled."""
    _press("RESET", _the_only_run(domain), "Reset")


def _runs(domain: int | None) -> list[int]:
    from hop_bringup.isolation import claimed_domains

    if domain is not None:
        return [domain]
    if runs := claimed_domains():
        return runs
    raise InputError("no run is under way on this computer; for nodes of your own, give --domain")


def _the_only_run(domain: int | None) -> int:
    first, *others = runs = _runs(domain)
    if others:
        raise InputError(f"several runs are under way: give --domain, one of {runs}")
    return first


def _press(service: str, domain: int, done: str) -> None:
    from hop_bringup.remote import trigger
    from hop_msgs_py import topics

    message = trigger(getattr(topics, service), domain)
    Terminal().say(f"{done} on ROS_DOMAIN_ID={domain}. {message}".strip())
