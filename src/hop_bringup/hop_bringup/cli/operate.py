"""`hop arm`, `hop stop` and `hop reset`: the operator's buttons for a run under way."""

from dataclasses import replace
from typing import Annotated

import typer

from hop_bringup.cli.output import Terminal
from hop_bringup.network import ALONE, Network, choose_network
from hop_model.errors import InputError, RigError

DomainOption = Annotated[
    int | None,
    typer.Option(metavar="N", min=0, max=232, help="The run's ROS domain, if there are several."),
]
WhichNamespaceOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="The run's namespace, if there are several.")
]

_Run = tuple[int, Network]


def arm(domain: DomainOption = None, namespace: WhichNamespaceOption = None) -> None:
    """Enable the motor of the run that waits for it. The rig then starts to move."""
    _press("ARM", _the_only_run(domain, namespace), "Armed")


def stop(domain: DomainOption = None, namespace: WhichNamespaceOption = None) -> None:
    """Emergency stop: halt motor, gantry and blower of every run here, until they are reset."""
    problems = []
    # Runs with peers come last: a broken link must not hold up the stop of the others.
    for run in sorted(_runs(domain, namespace), key=lambda run: bool(run[1].peers)):
        try:
            _press("EMERGENCY_STOP", run, "Stopped")
        except RigError as error:  # noqa: PERF203 - the other runs must still be stopped
            problems.append(str(error))
    if problems:
        raise RigError("; ".join(problems))


def reset(domain: DomainOption = None, namespace: WhichNamespaceOption = None) -> None:
    """Clear a latched fault or emergency stop. The motor stays disabled."""
    _press("RESET", _the_only_run(domain, namespace), "Reset")


def _runs(domain: int | None, namespace: str | None) -> list[_Run]:
    from hop_bringup.isolation import claimed_domains

    # An empty name is no choice, so that an unset shell variable cannot narrow a stop.
    wanted = choose_network(namespace).namespace if namespace else None
    claims = claimed_domains()
    if domain is not None:
        network = claims.get(domain, ALONE)
        return [(domain, network if wanted is None else replace(network, namespace=wanted))]
    if runs := [run for run in claims.items() if wanted in {None, run[1].namespace}]:
        return runs
    if claims:
        raise InputError(
            f"no run here has the namespace {namespace}; there are runs {_list(*claims.items())}"
        )
    raise InputError("no run is under way on this computer; for nodes of your own, give --domain")


def _the_only_run(domain: int | None, namespace: str | None) -> _Run:
    first, *others = runs = _runs(domain, namespace)
    if others:
        raise InputError(
            f"several runs are under way, {_list(*runs)}: give --domain or --namespace"
        )
    return first


def _list(*runs: _Run) -> str:
    return ", ".join(
        f"on ROS_DOMAIN_ID={domain}{network.namespace and ' in '}{network.namespace}"
        for domain, network in runs
    )


def _press(service: str, run: _Run, done: str) -> None:
    from hop_bringup.remote import trigger
    from hop_msgs_py import topics

    message = trigger(getattr(topics, service), *run)
    Terminal().say(f"{done} {_list(run)}. {message}".strip())
