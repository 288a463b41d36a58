"""The C core, through its wire protocol."""

import subprocess
from math import inf, nan, sin
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hop_driver import wire
from hop_driver.wire import Action, Flag
from hop_model.board import BoardState, Fault, Refusal, Spring, SpringCommand
from hop_model.rig_file import load_rig
from hop_sim.board import Board
from hop_sim.emulator.compiler import firmware_folder
from hop_sim.emulator.core import Core

RIG = load_rig()
BOOT, MID, STEP = 77, 0.215, 10e-6
SOFT = Spring(1000.0, MID)


class Host:
    """Holds the leg at ``count`` steps from mid-stroke, where the encoder wraps."""

    def __init__(self, rig=RIG):
        self.core, self.count = Core(BOOT), 0
        self.configuration = wire.Configure.of(rig, BOOT, 0, MID)
        self.tick()

    def tick(self, *frames):
        self.core.receive(b"".join(map(wire.encode, frames)))
        *self.answers, self.sample = wire.Parser().feed(self.core.tick(0, 0, self.count, [0] * 6))
        return self.sample

    def request(self, action, fault=0):
        return wire.Request(1, action, BOOT, self.sample.epoch, fault)

    def refusal(self, *frames):
        self.tick(*frames)
        return self.answers[-1].refusal

    def arm(self, spring=SOFT):
        command = SpringCommand(0, 0, spring)
        assert not self.refusal(self.configuration, command, self.request(Action.ARM))
        return self

    def hold(self, spring, ticks):
        for _ in range(ticks):
            self.tick(SpringCommand(1, 0, spring))
        return self.sample


def test_the_core_is_strict_c99_and_needs_no_heap_and_no_system(tmp_path):
    strict = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic", "-Wconversion"]
    bare = ["-ffreestanding", "-fno-stack-protector", "-fno-pic", "-nostdlib", "-r"]
    sources = firmware_folder().glob("hop_*.c")
    subprocess.run(["cc", *strict, *bare, *sources, "-o", tmp_path / "core.o"], check=True)
    needed = subprocess.check_output(["nm", "-u", tmp_path / "core.o"], text=True).split()[1::2]
    port = {f"hop_port_{name}" for name in ("sense", "drive", "receive", "send")}
    assert set(needed) - {"memcpy", "memset", "fabs"} == port


@pytest.mark.parametrize(
    ("seed", "motor", "fault"),
    [
        (0, {}, Fault.WATCHDOG),
        (1, {"friction": 2.0, "current_lag": 0.001}, Fault.WATCHDOG),
        (2, {"thermal_time": 2.0}, Fault.HEAT),
        (3, {"stroke": 0.085}, Fault.STROKE),
    ],
)
def test_the_core_and_the_simulator_give_the_same_forces(seed, motor, fault):
    rig, random = load_rig(changes={"motor": motor}), Random(seed)
    host, board = Host(rig), Board(rig)
    board.command(SpringCommand(0, 0, SOFT))
    board.arm()
    board.tick(MID)
    host.arm()
    saturated = 0
    for tick in range(4300):  # commands for 1 s, a fault, and the whole of the safe state
        host.count = round(9000 * sin(tick / 25) * sin(tick / 301)) + random.randint(-1, 1)
        commands = []
        if tick < 1000 and random.random() < 0.25:
            now, armed = (
                Spring(random.uniform(0, 4000), random.uniform(0.1, 0.3), random.uniform(0, 30))
                for _ in range(2)
            )
            switches = (board.switches - (random.random() < 0.2)) % 256
            commands = [SpringCommand(tick, switches, now, random.choice((armed, None)))]
            board.command(*commands)
        board.tick(MID + host.count * STEP)
        sample = host.tick(*commands)
        assert host.core.current == pytest.approx(board.current, abs=1e-12)
        assert (sample.state, sample.fault) == (board.state, board.fault)
        assert (sample.switches, sample.command) == (board.switches, board.command_in_force)
        assert sample.heat * wire.HEAT_UNIT == pytest.approx(board.heat, abs=wire.HEAT_UNIT)
        assert bool(sample.flags & Flag.SATURATED) == board.saturated
        saturated += board.saturated
    assert min(saturated, board.switches) > 10
    assert board.fault is fault


@pytest.mark.parametrize(
    "junk", [None, Spring(nan, MID), Spring(1.0, inf), Spring(-1.0, MID), Spring(1.0, MID, 1e300)]
)
def test_the_safe_state_begins_100_ms_after_the_last_valid_command(junk):
    host = Host().arm()
    frames = [SpringCommand(1, 0, SOFT, junk)] if junk else []
    states = [host.tick(*frames).state for _ in range(100)]
    assert states == [BoardState.ACTIVE] * 99 + [BoardState.SAFE]
    assert host.hold(SOFT, 5).fault == (Fault.BAD_COMMAND if junk else Fault.WATCHDOG)
    assert host.refusal(host.request(Action.ARM)) == Refusal.FAULT_LATCHED
    assert host.refusal(host.request(Action.RESET)) == Refusal.LANDING
    assert host.hold(SOFT, 3000).state == BoardState.SAFE
    assert not host.refusal(host.request(Action.RESET))
    assert (host.sample.state, host.sample.fault) == (BoardState.DISABLED, Fault.NONE)


def test_arming_needs_a_configuration_commands_and_the_present_boot_and_epoch():
    host = Host()
    assert host.answers == [wire.Identity(wire.DEVICE_ID, wire.PROTOCOL_VERSION, 1, BOOT)]
    arm = host.request(Action.ARM)
    assert host.refusal(arm) == Refusal.NOT_CONFIGURED
    assert host.refusal(host.configuration._replace(force_limit=nan)) == Refusal.BAD_VALUE
    assert host.refusal(host.configuration._replace(boot=1)) == Refusal.STALE
    assert host.refusal(host.configuration, arm) == Refusal.NO_COMMANDS
    assert host.hold(Spring(1000.0, 0.3), 1).motor_force == 0
    assert host.refusal(arm._replace(boot=1)) == Refusal.STALE
    assert host.refusal(arm._replace(epoch=1)) == Refusal.STALE
    assert not host.refusal(arm)
    assert host.core.current == pytest.approx(85 / 12.5)
    assert host.refusal(host.configuration) == Refusal.MOTOR_ON


def test_a_stop_latches_while_disabled_and_a_reset_sent_before_it_does_not_count():
    host = Host()
    early_reset = host.request(Action.RESET)
    host.tick(wire.Request(2, Action.TRIP, fault=Fault.EMERGENCY_STOP))
    assert host.refusal(early_reset) == Refusal.STALE
    assert (host.sample.state, host.sample.fault) == (BoardState.DISABLED, Fault.EMERGENCY_STOP)


@pytest.mark.parametrize(
    ("pin", "fault"), [("stop_pressed", Fault.EMERGENCY_STOP), ("drive_fault", Fault.DRIVE)]
)
def test_an_input_latches_and_cannot_be_reset_while_it_is_on(pin, fault):
    host = Host()
    setattr(host.core, pin, True)
    host.tick()
    assert host.refusal(host.request(Action.RESET)) == Refusal.CAUSE_PERSISTS
    setattr(host.core, pin, False)
    assert host.tick().fault == fault
    assert not host.refusal(host.request(Action.RESET))


def test_a_stalled_motor_trips_when_the_thermal_model_says():
    host = Host(load_rig(changes={"motor": {"thermal_time": 1.0}})).arm(Spring(1e4, 0.3))
    # 150 N on a motor that bears 60 N: 6.25 (1 - exp(-t)) = 0.95 at t = 0.1649 s.
    assert host.hold(Spring(1e4, 0.3), 163).state == BoardState.ACTIVE
    assert host.hold(Spring(1e4, 0.3), 2).fault == Fault.HEAT


@pytest.mark.parametrize("sign", [1, -1])
def test_the_leg_trips_near_a_stop_and_goes_limp_beyond_it(sign):
    host = Host().arm()
    host.count = sign * 12600
    assert host.tick().state == BoardState.ACTIVE
    host.count = sign * 12620
    assert host.tick().fault == Fault.STROKE
    assert sign * host.core.current < 0
    host.count = sign * 14100
    assert host.tick().motor_force == 0


def test_disarming_lands_and_then_disables_without_a_fault():
    host = Host().arm()
    assert host.tick(host.request(Action.DISARM)).state == BoardState.SAFE
    assert host.hold(SOFT, 3100)[-5:-3] == (BoardState.DISABLED, Fault.NONE)


def test_going_limp_cuts_the_force_at_once_until_the_next_arming():
    host, push = Host().arm(), Spring(1000.0, 0.3)
    assert host.hold(push, 1).motor_force == 85
    sample = host.tick(wire.Request(0, Action.GO_LIMP, fault=Fault.ENCODER))
    assert (sample.state, sample.fault, host.core.current) == (BoardState.SAFE, Fault.ENCODER, 0)
    assert not host.refusal(host.request(Action.RESET))
    assert host.arm(push).sample.motor_force == 85


def test_the_count_of_switches_wraps_in_the_core_and_the_simulator():
    host, board = Host().arm(), Board(RIG)
    board.command(SpringCommand(0, 0, SOFT))
    board.arm()
    for count in range(300):
        command = SpringCommand(count, count % 256, SOFT, SOFT)
        board.command(command)
        board.tick(MID)
        assert host.tick(command).switches == board.switches == (count + 1) % 256


def test_the_epoch_wraps():
    host, trip = Host(), wire.encode(wire.Request(0, Action.TRIP))
    for epoch in range(1, 2**16 - 2, 2):
        host.core.receive(trip + wire.encode(wire.Request(0, Action.RESET, BOOT, epoch)))
        host.core.tick(0, 0, 0, [0] * 6)
    assert host.tick(wire.Request(0, Action.TRIP)).epoch == 2**16 - 1
    assert not host.refusal(host.request(Action.RESET))
    assert host.sample.epoch == 0
    host.arm()


def switch_ticks(counts):
    """Return the tick at which the core and the simulator's board switch, armed from the fifth."""
    host, board = Host().arm(), Board(RIG)
    board.command(SpringCommand(0, 0, SOFT))
    board.arm()
    board.tick(MID)
    switches = []
    for tick, count in enumerate(counts):
        command = SpringCommand(tick, 0, SOFT, SOFT if tick >= 5 else None)
        board.command(command)
        board.tick(MID + count * STEP)
        host.count = count
        switches.append((host.tick(command).switches, board.switches))
    return [own.index(1) if 1 in own else None for own in zip(*switches, strict=True)]


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.integers(1, 90), st.integers(1, 25), st.integers(-500, 500) | st.none())
def test_one_odd_count_does_not_fire_the_switch(speed, tick, error):
    counts = [-speed * (n + 1) for n in range(32)]
    counts[tick] = counts[tick - 1] if error is None else counts[tick] + error
    assert switch_ticks(counts) == [None, None]


@pytest.mark.parametrize("turn", [20.0, 20.2, 20.45, 20.7, 20.95])
def test_a_real_turn_fires_it_in_the_first_tick_that_shows_it(turn):
    counts = [round(1.2 * ((n - turn) ** 2 - turn**2)) for n in range(30)]  # 24 m/s²
    first = next(n for n in range(1, 30) if counts[n] >= counts[n - 1])
    assert switch_ticks(counts) == [first, first]
