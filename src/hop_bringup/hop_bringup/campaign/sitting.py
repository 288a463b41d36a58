"""Takes up a campaign where its bags say that it stopped."""

import hashlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from hop_bringup.campaign.folder import CampaignFolder, Setup
from hop_bringup.campaign.ledger import recorded_drops
from hop_bringup.folder_lock import FolderLock
from hop_bringup.graph import LINGER
from hop_bringup.options import RunOptions, Script
from hop_bringup.run_folder import writing_to
from hop_controller.campaign.file import dump_campaign, load_campaign
from hop_controller.campaign.spans import format_numbers
from hop_model.errors import InputError
from hop_model.rig import RigFile
from hop_model.rig_file import change_rig

_OTHER_CAMPAIGN = "another 'hop campaign'"
_CHOOSING = 10.0  # s, that another process may take to choose its folder


@dataclass(frozen=True)
class Request:
    """What the user asks for: at most ``limit`` drops in all, in a new folder if ``fresh``."""

    setup: Setup
    options: RunOptions
    out: Path
    limit: int | None
    fresh: bool

    @classmethod
    def read(
        cls, name: str, options: RunOptions, out: Path, limit: int | None, *, fresh: bool
    ) -> "Request":
        """Load the campaign of this name, for a bed that keeps its craters."""
        if limit is not None and limit < 1:
            raise InputError(f"limit is {limit}, but should be 1 or more")
        rig = change_rig(options.rig, {"bed": {"keeps_craters": True}})
        setup = Setup(load_campaign(name, rig), rig, options.plant)
        return cls(setup, options, out.expanduser().absolute(), limit, fresh)

    def to_do(self, done: frozenset[int]) -> list[int]:
        """Return the numbers of the drops that are still wanted."""
        size = self.setup.campaign.size
        left = (number for number in range(1, size + 1) if number not in done)
        return list(islice(left, max(0, min(size, self.limit or size) - len(done))))

    def choose(self, folders: list[CampaignFolder]) -> CampaignFolder | None:
        """Return the campaign to go on with, if there is one."""
        same = [folder for folder in folders if folder.setup == self.setup]
        return same[-1] if same and not self.fresh else None


@dataclass(frozen=True)
class Sitting:
    """One run's share of a campaign. ``note`` says how it stands to earlier ones."""

    folder: CampaignFolder
    done: frozenset[int]
    to_do: list[int]
    options: RunOptions
    note: str


@contextmanager
def take_up(request: Request) -> Iterator[Sitting]:
    """Find or make the campaign's folder, and keep other processes from it meanwhile."""
    with ExitStack() as held:
        with writing_to(request.out), ExitStack() as choosing:
            choosing.callback(FolderLock(request.out, _OTHER_CAMPAIGN, _CHOOSING).release)
            earlier = CampaignFolder.all_in(request.out)
            number = earlier[-1].number + 1 if earlier else 1
            old = request.choose(earlier)
            folder = old or CampaignFolder.create(request.out, number, request.setup)
            held.callback(FolderLock(folder.path, _OTHER_CAMPAIGN).release)
        for run in folder.runs:
            # After a kill of `hop` alone, its recorder goes on until the robot has landed.
            if run.bag.is_dir():
                FolderLock(run.bag, "the recorder of an earlier run", LINGER).release()
        done = drops_done(folder)
        to_do = request.to_do(done)
        parameters: dict[str, str | int] = {
            "campaign": dump_campaign(folder.setup.campaign),
            "id": folder.id,
            "done_before": len(done),
            "to_do": format_numbers(to_do),
        }
        options = replace(
            request.options,
            rig=_rig_for_the_next_run(folder, len(done)),
            hops=0,
            script=Script("hop_controller.campaign.node", parameters),
        )
        yield Sitting(folder, done, to_do, options, describe_start(request, earlier, len(done)))


def drops_done(folder: CampaignFolder) -> frozenset[int]:
    """Return the numbers of the drops that the campaign's bags hold."""
    return frozenset().union(*(recorded_drops(run.bag, folder.id) for run in folder.runs))


def describe_start(request: Request, earlier: list[CampaignFolder], done: int) -> str:
    """Return which earlier campaign goes on, or why the newest does not."""
    if old := request.choose(earlier):
        return f"Found {done} of {request.setup.campaign.size} drops done in {old.path}."
    if not earlier or request.fresh:
        return ""
    parts = " and ".join(request.setup.differences(earlier[-1].setup))
    return f"This is a new campaign: {earlier[-1].path} has another {parts}."


def _rig_for_the_next_run(folder: CampaignFolder, done: int) -> RigFile:
    """Return the rig with noise that no earlier run had, and the grounds that are still to come."""
    rig, runs = folder.setup.rig, len(folder.runs)
    if not (runs and folder.setup.plant.simulated):
        return rig
    digest = hashlib.sha256(f"{rig.simulation.seed} {runs} {done}".encode()).digest()
    grounds = rig.simulation.ground_stiffness
    simulation = {
        "seed": int.from_bytes(digest[:7], "big"),
        "ground_stiffness": grounds[done:] or grounds[-1:],
    }
    return change_rig(rig, {"simulation": simulation})
