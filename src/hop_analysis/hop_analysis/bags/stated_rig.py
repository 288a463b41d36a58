"""The rig that a bag states, as a user may correct it."""

from pathlib import Path

import yaml

from hop_analysis.bags.bag import Bag
from hop_model import settings_file
from hop_model.rig import Rig
from hop_model.rig_file import parse_rig


def stated_rig(bag: Bag, rig_file: Path | None) -> Rig | None:
    """Return the bag's rig with the file laid over it, or None if there is neither."""
    rig = bag.run.rig if bag.run else None
    if rig_file is not None:
        changes = settings_file.parse(settings_file.read_text(rig_file), str(rig_file))
        values = settings_file.merge(rig.model_dump(mode="json") if rig else {}, changes)
        rig = parse_rig(yaml.safe_dump(values), str(rig_file))
    return rig.without_simulation() if rig else None
