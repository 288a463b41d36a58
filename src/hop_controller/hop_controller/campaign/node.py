"""The experiment of `hop campaign`."""

from functools import partial
from pathlib import Path
from typing import Any

from hop_controller.campaign.disk import require_room
from hop_controller.campaign.file import dump_campaign, parse_campaign
from hop_controller.campaign.progress import Progress
from hop_controller.campaign.runner import Attempt, Runner
from hop_controller.campaign.spans import parse_numbers
from hop_controller.experiments.hopper import Hopper
from hop_controller.experiments.script_node import PARTING, ScriptNode
from hop_model.errors import HopError
from hop_msgs.msg import CampaignInfo, DropRecord, ExperimentStatus
from hop_msgs_py import topics
from hop_msgs_py.node import run_node


class CampaignNode(ScriptNode):
    """Does those drops of a campaign that earlier runs have left."""

    client: Hopper

    def __init__(self) -> None:
        super().__init__()
        text = self.setting("campaign", "", "The campaign file's text")
        self._campaign = parse_campaign(text, self.rig)
        self._id = self.setting("id", "", "The same in every run of one campaign")
        self._done_before = self.setting("done_before", 0, "Count of the drops of earlier runs")
        self._to_do = parse_numbers(self.setting("to_do", "", "This run's drops, as in 3-3,7-950"))
        self._infos = self.advertise(topics.CAMPAIGN_INFO)
        self._records = self.advertise(topics.CAMPAIGN_DROPS)
        self.client = Hopper(self, self.rig)

    def script(self) -> None:
        """Drop after drop, with a record of each attempt."""
        goal = self._done_before + len(self._to_do)
        text = dump_campaign(self._campaign)
        info = CampaignInfo(id=self._id, campaign=text, drops=goal, done_before=self._done_before)
        self.send(self._infos, info)
        require_room(Path.cwd())
        self.client.prepare(level_bed=self.hardware)
        tell = partial(self.report, ExperimentStatus.RUNNING)
        progress = Progress(self._done_before, goal)
        drops = (drop for drop in self._campaign.drops() if drop.number in self._to_do)
        for attempt in Runner(self._campaign, self.client, tell).attempts(drops):
            self.send(self._records, _record(attempt))
            tell(progress.note(attempt, self.client.estimate))
            require_room(Path.cwd())
        if self.hardware:
            self.client.fetch()

    def wind_down(self) -> None:
        """Land."""
        self.client.land()

    def close(self) -> None:
        """Let the last record reach the bag too."""
        super().close()
        self.flush(self._records, PARTING)


def _record(attempt: Attempt) -> Any:
    return DropRecord(
        drop=attempt.drop.number,
        attempt=attempt.number,
        hop=attempt.hop.hop,
        kept=attempt.kept,
        reason=attempt.reason,
        x=attempt.spot[0],
        y=attempt.spot[1],
        clearance=attempt.drop.clearance,
        **attempt.drop.controls,
    )


def main() -> None:
    """Run the campaign."""
    run_node(CampaignNode, HopError)


if __name__ == "__main__":
    main()
