"""The folder of a campaign: what it is to do, and a folder for each of its runs."""

import json
import uuid
from dataclasses import dataclass
from pathlib import Path

from hop_bringup.options import Plant
from hop_bringup.run_folder import RunFolder, make_dated_folder, writing_to
from hop_controller.campaign.file import dump_campaign, parse_campaign
from hop_controller.campaign.schema import Campaign
from hop_model.errors import InputError
from hop_model.rig import RigFile
from hop_model.rig_file import dump_rig, parse_rig

FORMAT_VERSION = 1
_RECORD = "campaign.json"
_PREFIX = "campaign_"


@dataclass(frozen=True)
class Setup:
    """All that must be the same for a run to go on with a campaign."""

    campaign: Campaign
    rig: RigFile
    plant: Plant

    def differences(self, other: "Setup") -> list[str]:
        """Return the names of the parts that differ."""
        return [name for name, part in vars(self).items() if part != getattr(other, name)]


@dataclass(frozen=True)
class CampaignFolder:
    """A campaign on disk. Its ``number`` counts those begun beside it; the clock may step."""

    path: Path
    id: str
    number: int
    setup: Setup

    @classmethod
    def create(cls, parent: Path, number: int, setup: Setup) -> "CampaignFolder":
        """Make the folder of a new campaign in ``parent``."""
        with writing_to(parent):
            folder = cls(make_dated_folder(parent, _PREFIX), uuid.uuid4().hex, number, setup)
            record = {
                "format_version": FORMAT_VERSION,
                "id": folder.id,
                "number": number,
                "plant": setup.plant.value,
                "rig": dump_rig(setup.rig),
                "campaign": dump_campaign(setup.campaign),
            }
            draft = folder.path / f"{_RECORD}.new"
            draft.write_text(json.dumps(record, indent=2), encoding="utf-8")
            draft.replace(folder.path / _RECORD)
        return folder

    @classmethod
    def all_in(cls, parent: Path) -> list["CampaignFolder"]:
        """Return the campaigns in ``parent``, oldest first."""
        folders = map(cls._read, sorted(parent.glob(f"*/{_RECORD}")))
        return sorted(folders, key=lambda folder: folder.number)

    @classmethod
    def _read(cls, path: Path) -> "CampaignFolder":
        try:
            record = json.loads(path.read_bytes())
            if record["format_version"] != FORMAT_VERSION:
                raise InputError(f"its format version is not {FORMAT_VERSION}")
            rig = parse_rig(record["rig"])
            setup = Setup(parse_campaign(record["campaign"], rig), rig, Plant(record["plant"]))
            return cls(path.parent, str(record["id"]), int(record["number"]), setup)
        except (OSError, ValueError, LookupError, TypeError, AttributeError) as error:
            raise InputError(
                f"cannot read {path} ({error}): move that campaign away, or choose another --out"
            ) from error

    @property
    def runs(self) -> list[RunFolder]:
        """The runs so far, by the names of their folders."""
        paths = sorted(path for path in self.path.iterdir() if path.is_dir())
        return [run for run in map(RunFolder, paths) if run.logs.is_dir() or run.bag.is_dir()]
