"""Both frame parsers on the same streams, the C one under sanitizers."""

import subprocess
import zlib
from pathlib import Path

import pytest
from cobs import cobs
from hypothesis import given, settings
from hypothesis import strategies as st

from hop_driver import wire
from hop_model.board import Spring, SpringCommand
from hop_model.rig_file import load_rig
from hop_sim.emulator.compiler import firmware_folder

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=80)
u8, u16, u32 = (st.integers(0, 2**bits - 1) for bits in (8, 16, 32))
springs = st.builds(Spring, *[st.floats(allow_nan=False)] * 3)
gauges = st.tuples(*[st.integers(-(2**15), 2**15 - 1)] * 6)
force = st.floats(allow_nan=False, width=32)
frames = st.one_of(
    st.builds(wire.Hello, u16),
    st.builds(wire.Request, u16, u8, u32, u16, u8),
    st.builds(SpringCommand, u32, u8, springs, st.none() | springs),
    st.builds(wire.Configure, u16, u32, u32, *[st.floats(allow_nan=False)] * 12),
    st.builds(wire.Ack, u16, u8, u8, u8, u16),
    st.builds(wire.RawSample, u16, u32, u32, u32, gauges, force, u32, u8, u8, u8, u8, u16, u16),
)
noise = st.binary(max_size=300) | st.builds(lambda n: b"\x01" * n, st.integers(120, 600))
ARMING = [
    wire.Configure.of(load_rig(), 0, 0, 0.215),
    SpringCommand(0, 0, Spring(1.0, 0.2)),
    wire.Request(1, wire.Action.ARM),
]


def body(frame):
    return cobs.decode(wire.encode(frame)[1:-1])[:-4]


def framed(body):
    return b"\0" + cobs.encode(body + zlib.crc32(body).to_bytes(4, "little")) + b"\0"


@pytest.fixture(scope="module")
def parse_in_c(tmp_path_factory):
    program = tmp_path_factory.mktemp("firmware") / "parse_stream"
    sources = [Path(__file__).with_name("parse_stream.c"), *firmware_folder().glob("hop_*.c")]
    checks = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
    subprocess.run(["cc", *checks, "-I", firmware_folder(), *sources, "-o", program], check=True)
    with subprocess.Popen(program, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as c:

        def parse(stream):
            print(stream.hex(), file=c.stdin, flush=True)
            line = c.stdout.readline()
            assert line, "a sanitizer ended the parser"
            return [bytes.fromhex(word) for word in line.split()]

        yield parse
    assert c.returncode == 0


@seeded
@given(st.lists(st.tuples(noise, frames), max_size=4), st.integers(1, 300))
def test_every_frame_is_found_amid_noise_and_in_pieces_of_any_size(parse_in_c, pairs, size):
    stream = b"".join(junk + wire.encode(frame) for junk, frame in pairs)
    parser = wire.Parser()
    found = [f for at in range(0, len(stream), size) for f in parser.feed(stream[at : at + size])]
    assert found == [frame for _, frame in pairs]
    assert parse_in_c(stream) == [body(frame) for frame in found]


@seeded
@given(frames, frames, st.sampled_from(["flip", "head", "tail", "insert"]), st.data())
def test_a_damaged_frame_is_dropped_and_the_next_is_found(parse_in_c, first, second, how, data):
    run = bytearray(wire.encode(first)[1:-1])
    at = data.draw(st.integers(1, len(run) - 1))
    if how == "flip":
        run[at] ^= 1 << data.draw(st.integers(0, 7))
    elif how == "insert":
        run.insert(at - 1, data.draw(st.integers(1, 255)))
    else:
        run = run[:at] if how == "head" else run[at:]
    stream = b"\0" + run + wire.encode(second)
    parser = wire.Parser()
    assert parser.feed(stream) == [second]
    assert parser.damaged
    assert parse_in_c(stream) == [body(second)]


@seeded
@given(st.sampled_from([1, 2, 3, 4, 0x83]), st.data())
def test_any_content_behind_a_good_crc_leaves_an_armed_board_sound(parse_in_c, kind, data):
    size = data.draw(st.sampled_from([2, 10, 54, 106, 122]) | st.integers(0, 122))
    content = bytes([kind]) + data.draw(st.binary(min_size=size, max_size=size))
    stream = b"".join(map(wire.encode, ARMING)) + framed(content) + wire.encode(wire.Hello())
    assert parse_in_c(stream)[3:] == [content, body(wire.Hello())]
    assert wire.Parser().feed(stream)[-1] == wire.Hello()


def test_a_frame_that_is_one_byte_too_long_is_dropped(parse_in_c):
    longest = b"\x07" * 123
    assert len(framed(longest)) == wire.MAX_FRAME + 2
    assert parse_in_c(framed(longest + b"\x07") + framed(longest)) == [longest]
