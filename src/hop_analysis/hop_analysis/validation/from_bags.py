"""Evidence from one bag, or from the bags of a campaign that was resumed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf, nan
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hop_analysis.bags.bag import Bag, find_bags, open_bag, require_hops
from hop_analysis.bags.stated_rig import stated_rig
from hop_analysis.validation.dynamics import Dynamics
from hop_analysis.validation.evidence import Evidence, Pair
from hop_analysis.validation.recording import Attempt, Campaign, Recording, read_recording
from hop_model.errors import InputError
from hop_model.records import HopFlag, HopSummary, describe_flags
from hop_model.rig import Rig

_SAME_TOUCHDOWN = 0.05  # s
_AS_COMMANDED = 0.03  # of the injected energy
_CONTROLS = ("injected_energy", "force_ratio", "leg_stiffness")
# Which springs were due, where the surface should have been, and whether a jump was broken off.
_ONLY_KNOWN_LIVE = (
    HopFlag.LATE_COMMAND | HopFlag.EARLY_TOUCHDOWN | HopFlag.DISTURBED_GROUND | HopFlag.FAILED
)


def evidence_from_bags(path: Path, rig_file: Path | None = None, *, hops: bool = True) -> Evidence:
    """Measure the bag at ``path``, or all below it, with ``rig_file`` laid over their rig.

    Raises:
        InputError: They have no hops although ``hops`` are needed, or no rig, or different rigs.
    """
    bags = [open_bag(found) for found in find_bags(path)]
    rigs: list[Rig] = []
    pairs: list[Pair] = []
    dynamics: list[Dynamics] = []
    notes: list[str] = []
    kept: dict[Campaign, dict[int | None, int]] = {}
    simulated = False
    for bag in bags:
        name = str(bag.path.relative_to(path)) if path in bag.path.parents else bag.path.name
        rig = stated_rig(bag, rig_file)
        if rig is None and bag.count("hops"):
            raise InputError(f"{bag.path} does not state its rig: give --rig FILE")
        recording = read_recording(bag, rig, jumps_only=hops) if rig else Recording()
        notes += [f"{name}: {note}" for note in _notes(bag, rig, recording)]
        if rig is None or not (recording.dynamics or recording.summaries):
            continue
        if rigs and (rig.robot, rig.gravity) != (rigs[0].robot, rigs[0].gravity):
            raise InputError(
                f"{bag.path} states another robot than the bags before it: take them one by one, "
                "or state the robot with --rig FILE"
            )
        rigs.append(rig)
        simulated |= bag.run is not None and bag.run.plant != "hardware"
        dynamics += recording.dynamics
        for pair, counts in _pairs(name, rig, recording):
            if counts and recording.campaigns:
                places = kept.setdefault(recording.campaigns[0], {})
                if (earlier := places.get(pair.drop)) is not None:
                    pairs[earlier] = replace(pairs[earlier], reason="the drop was done again later")
                places[pair.drop] = len(pairs)
            pairs.append(pair)
    if hops or not rigs:
        require_hops(*bags)
    if not rigs:
        raise InputError(f"no hop in {path} can be read. {' '.join(notes[:3])}")
    notes += [
        f"The campaign has {len(places)} of its {campaign.drops} drops."
        for campaign, places in kept.items()
        if len(places) < campaign.drops
    ]
    return Evidence(rigs[0], tuple(pairs), tuple(dynamics), tuple(notes), simulated)


def evidence_from_run(rig: Rig, samples: NDArray[Any], hops: Sequence[HopSummary]) -> Evidence:
    """Measure a simulated run that was not recorded, from its samples and its summaries."""
    recording = Recording(summaries=list(hops))
    recording.measure(rig, [samples], jumps_only=True)
    pairs = tuple(pair for pair, _ in _pairs("simulation", rig, recording))
    return Evidence(rig, pairs, tuple(recording.dynamics), simulated=True)


def _notes(bag: Bag, rig: Rig | None, recording: Recording) -> Iterator[str]:
    yield from bag.warnings
    if rig is None or not recording.summaries:
        yield "It has no hops."
    elif bag.run is None:
        yield "It does not state its rig, so what --rig leaves out is as on the default rig."
    elif bag.run.rig.motor.force_constant != rig.motor.force_constant:
        yield "The motor ran on the recorded motor.force_constant; --rig cannot change that."


def _pairs(source: str, rig: Rig, recording: Recording) -> Iterator[tuple[Pair, bool]]:
    """Yield each hop and attempt, and whether a campaign kept it as the result of its drop."""
    attempts = {attempt.hop: attempt for attempt in recording.attempts}
    for hop, problem in _hops(rig, recording):
        attempt = attempts.get(hop.hop) if hop.hop else None
        if attempt is not None:
            yield _attempted(source, attempt, hop, problem), attempt.kept
        elif recording.campaigns or recording.attempts:
            yield Pair(source, hop, problem or "the run ended before the drop was judged"), False
        else:
            stated = rig.controls.injected_energy
            as_stated = abs(hop.injected_energy / stated - 1) < _AS_COMMANDED
            yield Pair(source, hop, problem, stated if as_stated else nan), False
    numbers = {summary.hop for summary in recording.summaries}
    for attempt in recording.attempts:
        if attempt.hop not in numbers:
            hop = HopSummary(attempt.hop)
            yield _attempted(source, attempt, hop, "no hop was recorded"), attempt.kept


def _attempted(source: str, attempt: Attempt, hop: HopSummary, problem: str) -> Pair:
    if not attempt.kept:
        problem = f"the attempt was not kept: {attempt.reason or problem or 'no reason given'}"
    return Pair(source, hop, problem, attempt.injected_energy, attempt.drop, attempt.attempt)


def _hops(rig: Rig, recording: Recording) -> Iterator[tuple[HopSummary, str]]:
    """Yield each measured hop with its recorded controls, and why it cannot be fitted."""
    times = np.array([*(jump.hop.summary.time for jump in recording.jumps), inf])
    unclaimed = dict(enumerate(recording.jumps))
    for summary in recording.summaries:
        index = int(np.abs(times - summary.time).argmin())
        if abs(times[index] - summary.time) < _SAME_TOUCHDOWN and index in unclaimed:
            hop, problem = unclaimed.pop(index).with_controls(rig, summary), ""
        else:
            controls = {name: getattr(summary, name) for name in _CONTROLS}
            lost = summary.flags & HopFlag.SAMPLES_LOST
            hop = HopSummary(summary.hop, summary.time, flags=lost, **controls)
            problem = "its samples show no jump"
        hop = replace(hop, flags=int(hop.flags | summary.flags & _ONLY_KNOWN_LIVE))
        yield hop, describe_flags(hop.flags) or problem
    for jump in unclaimed.values():
        yield jump.hop.summary, "its controls were not recorded"
