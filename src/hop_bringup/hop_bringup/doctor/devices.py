"""Judges what the motor board and GRBL said of themselves."""

from collections.abc import Iterator

import numpy as np

from hop_bringup.doctor.finding import Finding, Level
from hop_driver import wire
from hop_driver.board import checkup as board
from hop_driver.board.encoders import Encoders
from hop_driver.board.force import FULL_SCALE, stuck_gauges
from hop_driver.grbl import checkup as grbl
from hop_model.board import PERIOD, Fault
from hop_model.rig import Rig

_SLOW = 0.008  # s there and back; up to this, the delay costs a hop well under 1% of its energy
_NOISY = 3.0  # times `sensors.force_noise`
_QUIET = 0.05  # N rms, always allowed
_DRIFT = 1.0  # N between the two halves of the samples, beyond what noise explains


def examine_board(rig: Rig, checkup: board.Checkup) -> Iterator[Finding]:
    """Check the firmware, the line, the faults and the sensors."""
    identity = checkup.identity
    text = f"version {identity.firmware}, protocol {identity.protocol}"
    yield Finding("board firmware", Level.OK, text)
    text = f"{checkup.lost} of {len(checkup.samples) + checkup.lost} samples lost"
    yield _judge(
        "board link",
        f"{text}, {checkup.damaged} frames damaged",
        bool(checkup.lost or checkup.damaged),
        "use a short shielded cable, away from the motor's",
    )
    yield _judge(
        "board latency",
        f"{1e3 * checkup.round_trip:.1f} ms there and back",
        checkup.round_trip > _SLOW,
        "close other programs; on an FTDI adapter, write 1 to "
        "/sys/bus/usb-serial/devices/ttyUSB*/latency_timer",
    )
    yield _faults(checkup.samples[-1])
    yield _encoders(rig, checkup.samples)
    yield _force_sensor(rig, checkup.samples)


def examine_gantry(checkup: grbl.Checkup) -> Iterator[Finding]:
    """Check GRBL's version, its settings and the gripper's switch."""
    yield Finding("gantry firmware", Level.OK, checkup.firmware)
    if checkup.objection:
        yield Finding.of("gantry settings", Level.ERROR, checkup.objection)
    else:
        limits = {"$20=1": checkup.soft_limits, "$21=1": checkup.hard_limits}
        missing = " and ".join(setting for setting, on in limits.items() if not on)
        text = "a limit is off" if missing else "homing, soft limits and hard limits are on"
        yield _judge("gantry settings", text, bool(missing), f"send GRBL {missing}")
    yield _judge(
        "gripper",
        f"its switch says that it {'holds' if checkup.gripping else 'does not hold'} the robot",
        not checkup.gripping,
        "hang the robot in the gripper; if it is there, check the switch",
    )


def _judge(name: str, text: str, doubtful: bool, fix: str) -> Finding:
    return Finding(name, Level.WARNING, text, fix) if doubtful else Finding(name, Level.OK, text)


def _faults(raw: wire.RawSample) -> Finding:
    name, reset = "board faults", "start a run and call 'hop reset', or restart the board"
    if raw.flags & wire.Flag.STOP_PRESSED:
        return Finding(name, Level.ERROR, "the emergency stop is pressed", f"release it; {reset}")
    if raw.flags & wire.Flag.DRIVE_FAULT:
        return Finding(name, Level.ERROR, Fault.DRIVE.text, f"check the drive's power; {reset}")
    if raw.fault:
        text = Fault(raw.fault).text if raw.fault in set(Fault) else f"number {raw.fault}"
        return Finding(name, Level.ERROR, f"a fault is latched: {text}", reset)
    return Finding(name, Level.OK, "none")


def _encoders(rig: Rig, samples: tuple[wire.RawSample, ...]) -> Finding:
    encoders = Encoders(rig)
    for raw in samples:
        encoders.read(raw)
    if encoders.still_for < len(samples) - 1:
        fix = "let the robot come to rest; if it is at rest, check the encoders' wiring"
        return Finding("encoders", Level.WARNING, "their readings move", fix)
    if (posture := encoders.posture) is None:
        text, _, fix = encoders.objection.partition(": ")
        return Finding("encoders", Level.ERROR, text, fix)
    text = f"at rest and {posture.name.lower()}, with the body at {encoders.body:.3f} m"
    return Finding("encoders", Level.OK, text)


def _force_sensor(rig: Rig, samples: tuple[wire.RawSample, ...]) -> Finding:
    name, counts = "force sensor", np.array([raw.gauges for raw in samples])
    if railed := (np.flatnonzero(np.abs(counts).max(axis=0) >= FULL_SCALE) + 1).tolist():
        text = f"gauge {', '.join(map(str, railed))} is at the end of its range"
        return Finding(name, Level.ERROR, text, "unload the foot, and look for a broken wire")
    if stuck := stuck_gauges(rig, counts.tolist()):
        text = f"no change on gauge {', '.join(map(str, stuck))}"
        return Finding(name, Level.ERROR, text, "check its wiring and its amplifier's power")
    force = counts @ np.array(rig.board.gauge_matrix[2])
    noise = float(np.diff(force).std() / np.sqrt(2))
    early, late = (half.mean() for half in np.array_split(force, 2))
    if abs(late - early) > _DRIFT + 10 * noise / np.sqrt(len(force)):
        text = f"its zero moves by {(late - early) / (len(force) / 2 * PERIOD):.1f} N/s"
        return Finding(name, Level.WARNING, text, "let it warm up, and keep the robot still")
    return _judge(
        name,
        f"{noise:.2f} N rms of noise; sensors.force_noise is {rig.sensors.force_noise:g} N",
        noise > _NOISY * rig.sensors.force_noise + _QUIET,
        "check its shield and board.gauge_matrix, or raise sensors.force_noise",
    )
