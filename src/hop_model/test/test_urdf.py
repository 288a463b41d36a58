from xml.etree import ElementTree as ET

import pytest

from hop_model.rig_file import load_rig
from hop_model.urdf import describe_rig

CHANGES = {
    "robot": {"body_mass": 3.0, "foot_mass": 0.4, "leg_length": 0.25, "rail_friction": 0.1},
    "motor": {"stroke": 0.1, "force_limit": 200.0},
}


def test_masses_limits_and_friction_are_the_rig_files():
    robot = ET.fromstring(describe_rig(load_rig(None, changes=CHANGES)))

    def number(path, key):
        return float(robot.find(path).get(key))

    assert number("link[@name='body']/inertial/mass", "value") == 3.0
    assert number("link[@name='foot']/inertial/mass", "value") == 0.4
    leg = [number("joint[@name='leg']/limit", key) for key in ("lower", "upper", "effort")]
    assert leg == [0.15, 0.35, 200.0]
    assert number("joint[@name='rail']/dynamics", "friction") == pytest.approx(3.3354)


def test_the_links_form_one_chain():
    robot = ET.fromstring(describe_rig(load_rig()))
    links = [link.get("name") for link in robot.iter("link")]
    assert links == ["bed", "body", "foot", "force_sensor"]
    for end, expected in (("parent", links[:-1]), ("child", links[1:])):
        assert [each.get("link") for each in robot.iter(end)] == expected
