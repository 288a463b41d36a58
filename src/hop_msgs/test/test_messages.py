from dataclasses import fields
from pathlib import Path

import pytest

from hop_controller.controller import Mode
from hop_model import board, records
from hop_msgs import msg
from hop_msgs_py.convert import from_message, to_message

PACKAGE = Path(__file__).parents[1]


@pytest.mark.parametrize(
    ("enum", "message"),
    [
        (records.HopEventKind, msg.HopEvent),
        (records.HopFlag, msg.HopSummary),
        (board.BoardState, msg.Sample),
        (Mode, msg.ControllerStatus),
    ],
)
def test_enums_agree_with_the_messages(enum, message):
    for name, member in enum.__members__.items():
        assert getattr(message, name) == member


@pytest.mark.parametrize("name", ["HopEvent", "HopSummary", "GroundEstimate"])
def test_records_have_the_messages_fields(name):
    in_message = set(getattr(msg, name).get_fields_and_field_types()) - {"header"}
    assert {field.name for field in fields(getattr(records, name))} == in_message


def test_a_whole_number_goes_into_a_float_field():
    message = to_message(msg.HopSummary, records.HopSummary(hop=3, injected_energy=2))
    assert isinstance(message.injected_energy, float)
    assert from_message(records.HopSummary, message).hop == 3


def test_every_real_number_states_its_unit():
    lines = [
        line
        for path in PACKAGE.glob("*/*.*")
        if path.suffix in {".msg", ".srv", ".action"}
        for line in path.read_text().splitlines()
        if line.startswith("float")
    ]
    assert lines
    assert [line for line in lines if "#" not in line] == []
