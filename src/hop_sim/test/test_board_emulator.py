"""The emulated rig through its port, on a clock of the test's own."""

import pytest
import serial

from hop_driver import wire
from hop_model.board import BATCH, BoardState, Fault, SpringCommand
from hop_model.errors import InputError
from hop_model.rig_file import load_rig
from hop_model.springs import landing_spring
from hop_sim.emulator.bench import Bench
from hop_sim.emulator.pacing import Pacer


class Host:
    def __init__(self, folder, **simulation):
        self.link = folder / "board"
        ports = {"board": {"port": str(self.link)}, "gantry": {"port": f"{folder}/grbl"}}
        self.rig = load_rig(changes={**ports, "simulation": simulation})
        self.bench = Bench(self.rig)
        self.robot = self.bench.world.robot
        self.port = serial.Serial(str(self.link), timeout=0)
        self.parser = wire.Parser()
        self.hold = SpringCommand(0, 0, landing_spring(self.rig))

    def send(self, *frames):
        self.port.write(b"".join(map(wire.encode, frames)))

    def read(self):
        return self.parser.feed(self.port.read(4096))

    def run(self, ticks, *frames):
        heard = []
        for tick in range(ticks):
            if frames and tick % 50 == 0:
                self.send(*frames)
            self.bench.board.receive()
            self.bench.advance()
            if tick % 20 == 0 or tick == ticks - 1:
                self.bench.board.send()
                heard += self.read()
        return heard

    def arm(self):
        identity, *_, sample = self.run(50)
        length = self.robot.body - self.robot.foot
        self.send(wire.Configure.of(self.rig, identity.boot, sample.leg_count, length))
        self.run(1, self.hold, wire.Request(1, wire.Action.ARM, identity.boot))
        assert self.run(400, self.hold)[-1].state == BoardState.ACTIVE

    def drop(self, clearance):
        self.bench.world.carriage.teleport(0, 0, self.robot.body - self.robot.foot + clearance)
        self.robot.held = False

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.port.close()
        self.bench.close()


@pytest.fixture
def host(tmp_path):
    with Host(tmp_path) as host:
        yield host
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("ground", [2000, 4800, 1e6])
def test_the_safe_state_lands_the_highest_drop_inside_the_stroke(tmp_path, ground):
    with Host(tmp_path, ground_stiffness=ground) as host:
        host.arm()
        host.run(100)
        host.drop(host.rig.gantry.lift_high - host.rig.robot.leg_length)
        travel = []
        for _ in range(900):
            host.bench.advance()
            travel.append(abs(host.robot.body - host.robot.foot - 0.215))
        assert max(travel) < 0.13
        host.run(3800)
        assert host.bench.settled
        assert host.bench.summary == (
            "at_rest=yes held=no board=SAFE fault=WATCHDOG hit_end_stop=no blower=off"
        )


def test_a_board_that_restarts_in_the_air_drops_the_body_on_its_stop(host):
    host.arm()
    before = host.run(1, wire.Hello())[0]
    host.drop(0.05)
    host.bench.inject("board_reset")
    identity, first, *_ = host.run(50)
    assert identity.boot != before.boot
    assert (first.sequence, first.time, first.leg_count, first.flags) == (0, 0, 0, 0)
    assert "at_rest=no" in host.bench.summary
    host.run(500)
    assert "board=DISABLED fault=NONE hit_end_stop=yes" in host.bench.summary


def test_a_robot_that_stands_still_has_not_settled_until_the_spring_has_faded(host):
    host.arm()
    host.drop(0.0)
    host.run(2000, host.hold)
    assert "at_rest=yes" in host.bench.summary
    for _ in range(3000):
        host.bench.advance()
        assert not host.bench.settled


def test_disarming_lets_a_hanging_foot_down_gently(host):
    host.arm()
    host.send(wire.Request(2, wire.Action.DISARM))
    host.bench.board.receive()
    for _ in range(5000):
        host.bench.advance()
        assert host.robot.foot_speed > -0.1
    assert (host.bench.board.state, host.bench.board.fault) == (BoardState.DISABLED, Fault.NONE)


def test_the_counters_wrap_in_the_first_seconds(host):
    _, *samples = host.run(5010)
    assert [sample.sequence for sample in samples] == [n % 2**16 for n in range(-4000, 1010)]
    assert [sample.time for sample in samples[4999:5002]] == [2**32 - 1000, 0, 1000]


@pytest.mark.parametrize("fault", ["garbage", "half_frames", "flipped_bits"])
def test_a_bad_line_loses_some_samples_until_it_is_cleared(host, fault):
    host.bench.inject(fault)
    assert 350 < len(host.run(400)) < 400
    host.bench.inject("clear")
    assert len(host.run(200)) >= 200


def test_a_pulled_cable_comes_back(host):
    host.bench.inject("unplug", 0.01)
    with pytest.raises(serial.SerialException):
        host.read()
    for _ in range(11):
        assert not host.link.exists()
        host.bench.board.tick()
    assert host.link.exists()


@pytest.mark.parametrize(
    ("fault", "identity"), [("wrong_device", (b"PUMP", 1)), ("wrong_version", (b"HOPB", 2))]
)
def test_another_identity(host, fault, identity):
    host.bench.start_with(fault)
    answer = host.run(1, wire.Hello())[-2]
    assert (answer.device.to_bytes(4, "little"), answer.protocol) == identity


def test_faults_of_the_sensors(host):
    before = host.run(100)[-1]
    host.bench.start_with("body_reversed, leg_reversed,drifting_sensor=1000")
    after = host.run(100)[-1]
    assert before.body_count + after.body_count == before.leg_count + after.leg_count == 2**32
    assert 0.01 * (sum(after.gauges[::2]) - sum(before.gauges[::2])) == pytest.approx(100, abs=3)
    host.bench.inject("stuck_sensor")
    assert {sample.gauges for sample in host.run(20)} == {after.gauges}


@pytest.mark.parametrize(
    ("name", "fault"), [("stop_button", Fault.EMERGENCY_STOP), ("drive_fault", Fault.DRIVE)]
)
def test_an_input_that_is_on_from_the_start_stays_on(host, name, fault):
    host.bench.start_with(name)
    last = host.run(1100)[-1]
    assert last.fault == fault
    assert last.flags


@pytest.mark.parametrize("faults", ["smoke", "grbl_smoke", "unplug=x", "unplug=nan", "garbage=-1"])
def test_a_fault_that_makes_no_sense_is_refused(host, faults):
    with pytest.raises(InputError):
        host.bench.start_with(faults)


class Clock:
    now = 0.0

    def __call__(self):
        return self.now

    def run(self, pacer, host, seconds):
        end, count = self.now + seconds, 0
        while self.now < end:
            self.now += pacer.step() + 1e-6
            count += len(host.read())
        return count


def test_real_time_makes_up_for_a_stall_without_a_burst(host):
    clock = Clock()
    pacer = Pacer(host.bench, lockstep=False, clock=clock)
    clock.now += 0.2
    first = clock.run(pacer, host, 0.05)
    assert first < 100
    assert first + clock.run(pacer, host, 0.75) == pytest.approx(1000, abs=BATCH)


def test_a_long_stall_is_not_made_up_for(host):
    clock = Clock()
    pacer = Pacer(host.bench, lockstep=False, clock=clock)
    clock.now += 3600
    assert clock.run(pacer, host, 0.6) == pytest.approx(600 + 250, abs=2 * BATCH)


def test_lockstep_waits_for_each_answer_and_a_dead_host_still_trips_the_watchdog(host):
    host.arm()
    clock = Clock()
    pacer = Pacer(host.bench, lockstep=True, clock=clock)
    pacer.send_batch()
    newest = host.read()[-1].sequence
    for sequence in range(newest, newest + 4000, BATCH):  # across the wrap, and in no time
        host.send(host.hold._replace(sequence=sequence))
        pacer.step()
        host.send(host.hold._replace(sequence=sequence))
        pacer.step()
        assert len(host.read()) == BATCH
    assert clock.run(pacer, host, 0.9) < 100
    assert host.bench.board.state is BoardState.ACTIVE
    clock.run(pacer, host, 0.3)
    assert host.bench.board.fault is Fault.WATCHDOG
    assert clock.run(pacer, host, 0.2) == pytest.approx(200, abs=BATCH)
