"""docs/protocol.md against the code. hop_sim's test_framing.py damages the frames."""

import re
import struct
from pathlib import Path

import pytest

from hop_driver import wire
from hop_model.board import Fault, Refusal

PAGE = (Path(__file__).parents[3] / "docs/protocol.md").read_text(encoding="utf-8")
SIZES = {"u8": 1, "u16": 2, "i16": 2, "u32": 4, "f32": 4, "f64": 8}


def section(title):
    return re.search(rf"^#+ {title}\b.*?(?=^#|\Z)", PAGE, re.MULTILINE | re.DOTALL)[0]


def test_the_worked_frame():
    rows = re.findall(r"^\w+ +((?:\w\w ?)+)$", section("A worked frame"), re.MULTILINE)
    body, crc, frame = map(bytes.fromhex, rows)
    request = wire.Request(7, wire.Action.ARM, 0x12345678, 2)
    assert body == struct.pack("<BHBIHB", 3, *request)
    assert wire.encode(request) == frame
    assert frame.endswith(crc + b"\0")
    assert wire.Parser().feed(frame) == [request]


@pytest.mark.parametrize("kind", wire._LAYOUTS)
def test_the_page_accounts_for_every_byte(kind):
    code, layout = wire._LAYOUTS[kind]
    text, end = section(kind.__name__), 1
    assert f"(0x{code:02X})" in text
    for offset, count, field in re.findall(
        r"^\| (\d+) \| (?:(\d) × )?(\w+) \|", text, re.MULTILINE
    ):
        assert int(offset) == end
        end += int(count or 1) * SIZES[field]
    assert end == 1 + layout.size


@pytest.mark.parametrize(("title", "codes"), [("Faults", Fault), ("Refusals", Refusal)])
def test_the_page_lists_every_code(title, codes):
    listed = re.findall(r"^\| (\d+) \| `(\w+)` \|", section(title), re.MULTILINE)
    assert listed == [(str(code.value), code.name) for code in codes if code]


def test_counters_wrap_both_ways():
    assert wire.difference(2, 65534, 16) == 4
    assert wire.difference(2**32 - 3, 1, 32) == -4
