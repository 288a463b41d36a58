"""What the gantry can do. Each procedure is the action of the same name, and takes its goal."""

from collections.abc import Callable, Generator

from hop_model.gantry import interlocks
from hop_model.gantry.machine import Machine, Steps
from hop_model.gantry.outcome import Code, InterlockError
from hop_model.gantry.press import FASTEST_PRESS, SHALLOWEST_PRESS, SLOWEST_PRESS, PressLimits
from hop_model.gantry.touch import Touch
from hop_model.rig import LOWEST_DROP

_CREEP = 25e-6  # m, within the view's window


def home(machine: Machine) -> Steps:
    """Find the origin. The lift rises first, so a held robot may start with its foot down."""
    if not machine.axes.state.gripping:
        interlocks.require_foot_clear(machine.gap, "hang the robot in the gripper first")
        yield from machine.settle(lambda: machine.view.is_still, "the robot has not come to rest")
        interlocks.require_foot_clear(machine.gap, "hang the robot in the gripper first")
    machine.surface = 0.0
    machine.axes.home()
    yield from machine.finish(machine.rig.gantry.grbl.homing_timeout)
    interlocks.require_homed(machine.axes.state)


def move(machine: Machine, x: float, y: float) -> Steps:
    """Travel to a spot on the bed, in m."""
    interlocks.require_within("x", x, 0.0, machine.rig.bed.length)
    interlocks.require_within("y", y, 0.0, machine.rig.bed.width)
    machine.require_hanging()
    yield from machine.hoist()
    machine.surface = 0.0
    speed = machine.rig.gantry.travel_speed
    yield from machine.go(x, y, machine.axes.state.z, speed, machine.require_hanging)


def fetch(machine: Machine) -> Steps:
    """Grip the robot wherever it came to rest, and raise it to travelling height."""
    yield from machine.grip()
    yield from machine.hoist()


def _approach(machine: Machine) -> Generator[None, None, float]:
    """Lower the robot quickly to just above the bed. Return the hanging leg's length, in m."""
    rig, gantry, view = machine.rig, machine.rig.gantry, machine.view
    interlocks.require_grip(machine.axes.state)
    if machine.gap < 0.5 * gantry.probe_height:
        yield from machine.hoist()
    yield from machine.await_leg()
    leg = round(view.leg, 3)  # so that the last of its settling does not change the path
    bump = Touch(rig, view, gantry.acceleration)
    yield from machine.carry(max(machine.surface, 0.0) + gantry.probe_height + leg, until=bump.felt)
    if bump.happened:
        yield from machine.carry(bump.surface + gantry.probe_height + leg)
        raise InterlockError(
            Code.NO_SURFACE,
            f"the foot struck something at a height of {bump.surface:.3f} m: "
            "level the bed, or raise gantry.probe_height",
        )
    return leg


def find_surface(machine: Machine) -> Steps:
    """Lower the robot quickly to just above the bed, then slowly until the foot touches."""
    rig, gantry, view = machine.rig, machine.rig.gantry, machine.view
    leg = yield from _approach(machine)
    # Braking stretched the leg, and its creeping back would feel like a touch.
    quiet = max(_CREEP, 2.5 * rig.sensors.leg_encoder_step)
    if not view.leg_keeps_within(quiet):
        yield from machine.settle(lambda: view.leg_keeps_within(quiet), "the leg keeps moving")
    touch = Touch(rig, view)
    yield from machine.carry(leg - gantry.probe_depth, gantry.probe_speed, touch.felt)
    machine.surface = touch.surface if touch.happened else 0.0
    yield from machine.carry(max(machine.surface, 0.0) + gantry.probe_height + leg)
    if not touch.happened:
        raise InterlockError(
            Code.NO_SURFACE, f"the foot met no ground down to a depth of {gantry.probe_depth:g} m"
        )


def intrude(machine: Machine, depth: float, speed: float) -> Steps:
    """Press the foot this deep into the bed or as deep as is safe, then draw it out: m and m/s."""
    interlocks.require_within("the depth", depth, SHALLOWEST_PRESS, machine.rig.bed.depth)
    interlocks.require_within("the speed", speed, SLOWEST_PRESS, FASTEST_PRESS, "m/s")
    yield from _approach(machine)
    limits = PressLimits(machine.rig, machine.view, machine.surface, depth)
    yield from machine.carry(limits.lowest_body, speed, limits.reached)
    yield from machine.hoist()


def lift(machine: Machine, clearance: float) -> Steps:
    """Hold the robot so that, with its leg at mid-stroke, the foot is this high up, in m."""
    rig = machine.rig
    touching = machine.surface + rig.robot.leg_length
    highest = rig.gantry.lift_high - touching
    interlocks.require_within("the clearance", clearance, LOWEST_DROP, highest)
    yield from machine.grip()
    if touching + clearance - machine.view.leg < machine.surface + LOWEST_DROP:
        yield from machine.await_leg()
    yield from machine.carry(touching + clearance)


def release(machine: Machine) -> Steps:
    """Let go, once the leg has settled."""
    interlocks.require_grip(machine.axes.state)
    yield from machine.await_leg()
    machine.axes.open_gripper()
    yield from machine.finish()
    if machine.axes.state.gripping:
        raise InterlockError(Code.DEVICE_FAULT, "the gripper did not let go")


def fluidize(machine: Machine) -> Steps:
    """Run the blower, with the robot held well above the bed."""
    gantry = machine.rig.gantry
    machine.require_hanging()
    yield from machine.hoist()
    machine.surface = 0.0
    machine.axes.run_blower(gantry.blower_run, gantry.blower_ramp)
    yield from machine.finish(gantry.blower_run + gantry.blower_ramp, machine.require_hanging)


PROCEDURES: dict[str, Callable[..., Steps]] = {
    procedure.__name__: procedure
    for procedure in (home, move, fetch, find_surface, intrude, lift, release, fluidize)
}
