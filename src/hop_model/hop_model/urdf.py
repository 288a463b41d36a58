"""The rig as a URDF, whose joints are those of the `joint_states` topic."""

from math import pi, sqrt
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from hop_model.rig import Rig

# The rig file does not give these sizes, in m. They set the looks and the moments of inertia.
_BODY_RADIUS, _BODY_HEIGHT = 0.05, 0.06
_FOOT_HEIGHT = 0.02
_ROD_RADIUS = 0.008

_COLOURS = {
    "sand": (0.84, 0.74, 0.55, 0.5),
    "steel": (0.6, 0.6, 0.63, 1.0),
    "blue": (0.0, 0.45, 0.7, 1.0),
}


def describe_rig(rig: Rig) -> str:
    """Return the URDF's text. Its root, ``bed``, is on the nominal surface below the robot.

    Joint ``rail`` is the height of link ``body``, and joint ``leg`` the distance from there down to
    link ``foot``, whose origin is the sole.
    """
    robot = Element("robot", name="hopper")
    for name, colour in _COLOURS.items():
        _add(SubElement(robot, "material", name=name), "color", rgba=colour)
    shortest, longest = (rig.robot.leg_length + sign * rig.motor.stroke for sign in (-1, 1))
    lowest, highest = min(rig.gantry.lift_low, shortest - rig.bed.depth), rig.gantry.lift_high
    speed = sqrt(2 * rig.gravity * (highest - lowest))  # URDF demands a limit: the longest fall
    foot_radius = sqrt(rig.robot.foot_area / pi)

    bed = SubElement(robot, "link", name="bed")
    spot = (rig.bed.spot_spacing, rig.bed.spot_spacing, rig.bed.depth)
    _draw(bed, "sand", (0, 0, -rig.bed.depth / 2), "box", size=spot)
    behind = -max(_BODY_RADIUS, foot_radius) - _ROD_RADIUS
    _draw(bed, "steel", (behind, 0, highest / 2), "cylinder", radius=_ROD_RADIUS, length=highest)
    _drum(robot, "body", rig.robot.body_mass, _BODY_RADIUS, _BODY_HEIGHT)
    foot = _drum(robot, "foot", rig.robot.foot_mass, foot_radius, _FOOT_HEIGHT)
    _draw(foot, "steel", (0, 0, longest / 2), "cylinder", radius=_ROD_RADIUS, length=longest)
    SubElement(robot, "link", name="force_sensor")

    rail = _joint(robot, "rail", "prismatic", "bed", "body")
    _add(rail, "axis", xyz=(0, 0, 1))
    _add(rail, "limit", lower=lowest, upper=highest, effort=0, velocity=speed)
    _add(rail, "dynamics", friction=rig.friction)
    leg = _joint(robot, "leg", "prismatic", "body", "foot")
    _add(leg, "axis", xyz=(0, 0, -1))
    _add(leg, "limit", lower=shortest, upper=longest, effort=rig.motor.force_limit, velocity=speed)
    mount = _joint(robot, "force_sensor_mount", "fixed", "foot", "force_sensor")
    _add(mount, "origin", xyz=(0, 0, _FOOT_HEIGHT))

    indent(robot)
    return f'<?xml version="1.0"?>\n{tostring(robot, encoding="unicode")}\n'


def _add(parent: Element, tag: str, **values: float | tuple[float, ...]) -> None:
    element = SubElement(parent, tag)
    for key, value in values.items():
        numbers = value if isinstance(value, tuple) else (value,)
        element.set(key, " ".join(f"{number:.9g}" for number in numbers))


def _draw(
    link: Element,
    colour: str,
    centre: tuple[float, ...],
    shape: str,
    **sizes: float | tuple[float, ...],
) -> None:
    visual = SubElement(link, "visual")
    _add(visual, "origin", xyz=centre)
    _add(SubElement(visual, "geometry"), shape, **sizes)
    SubElement(visual, "material", name=colour)


def _drum(robot: Element, name: str, mass: float, radius: float, height: float) -> Element:
    """Add a link that is a solid cylinder standing on its origin."""
    link, centre = SubElement(robot, "link", name=name), (0, 0, height / 2)
    inertial = SubElement(link, "inertial")
    _add(inertial, "origin", xyz=centre)
    _add(inertial, "mass", value=mass)
    across, along = mass * (3 * radius**2 + height**2) / 12, mass * radius**2 / 2
    _add(inertial, "inertia", ixx=across, iyy=across, izz=along, ixy=0, ixz=0, iyz=0)
    _draw(link, "blue", centre, "cylinder", radius=radius, length=height)
    return link


def _joint(robot: Element, name: str, kind: str, parent: str, child: str) -> Element:
    joint = SubElement(robot, "joint", name=name, type=kind)
    SubElement(joint, "parent", link=parent)
    SubElement(joint, "child", link=child)
    return joint
