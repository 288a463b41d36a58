"""Loads and writes campaign files, and checks that a rig can do what they ask."""

import os
from importlib import resources
from itertools import combinations
from math import dist
from pathlib import Path

import yaml

from hop_controller.campaign.schema import MAX_VALUES, Campaign, ControlValues
from hop_model import settings_file
from hop_model.errors import InputError
from hop_model.rig import Rig

FORMAT_VERSION = 1
PAPER = "paper"
"""The name of the built-in campaign."""

_ROUNDING = 1e-9  # m


def paper_text() -> str:
    """Return the built-in campaign's file, with its comments."""
    return resources.files(__package__).joinpath("paper.yaml").read_text(encoding="utf-8")


def load_campaign(name: str, rig: Rig) -> Campaign:
    """Return the built-in campaign, or else the one in the file of this name."""
    path = Path(os.path.expanduser(name))  # noqa: PTH111 (never raises)
    text = paper_text() if name == PAPER else settings_file.read_text(path)
    return parse_campaign(text, rig, name)


def parse_campaign(text: str, rig: Rig, source: str = "campaign") -> Campaign:
    """Return the campaign in ``text``, with what it leaves out taken from ``rig``."""
    values = settings_file.parse(text, source)
    settings_file.take_version(values, FORMAT_VERSION, "campaign", source)
    spots = values.get("spots", rig.bed.spots[:MAX_VALUES])
    if not isinstance(spots, list | tuple) or any(
        not isinstance(spot, list | tuple) or len(spot) != 2 for spot in spots
    ):
        raise InputError(f"{source}: spots should be pairs of x and y, as in [[0, 0], [0.2, 0]]")
    defaults = {
        "version": FORMAT_VERSION,
        "controls": rig.controls.model_dump(include=set(ControlValues.model_fields)),
        "repeats": 1,
        "spots": spots,
        "fluidize_every": max(len(spots), 1),
        "attempts": 3,
    }
    campaign = settings_file.validate(Campaign, settings_file.merge(defaults, values), source)
    _check_controls(campaign.controls, rig, source)
    _check_reach(campaign, rig, source)
    return campaign


def dump_campaign(campaign: Campaign) -> str:
    """Return every value of ``campaign`` as YAML that `parse_campaign` reads back."""
    values = campaign.model_dump(mode="json")
    return yaml.safe_dump(values, sort_keys=False, default_flow_style=None)


def _check_controls(controls: ControlValues, rig: Rig, source: str) -> None:
    for extreme in (min, max):
        changes = {"controls": {name: extreme(values) for name, values in controls}}
        settings_file.validate(type(rig), settings_file.merge(rig.model_dump(), changes), source)


def _check_reach(campaign: Campaign, rig: Rig, source: str) -> None:
    bed, highest = rig.bed, rig.gantry.lift_high - rig.robot.leg_length
    if max(campaign.clearances) > highest:
        raise InputError(
            f"{source}: a clearance is {max(campaign.clearances):g} m, but the lift reaches only "
            f"{highest:g} m"
        )
    for x, y in campaign.spots:
        if not (0 <= x <= bed.length and 0 <= y <= bed.width):
            raise InputError(
                f"{source}: the spot [{x:g}, {y:g}] lies outside the bed, which is "
                f"{bed.length:g} m by {bed.width:g} m"
            )
    for one, other in combinations(campaign.spots, 2):
        if dist(one, other) < bed.spot_spacing - _ROUNDING:
            raise InputError(
                f"{source}: the spots {list(one)} and {list(other)} are closer than the rig's "
                f"bed.spot_spacing, {bed.spot_spacing:g} m"
            )
