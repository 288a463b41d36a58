"""GRBL's lines are read as its documentation says, and no noise can upset the reader."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hop_driver.grbl.machine import Machine
from hop_driver.grbl.replies import Report, parse
from hop_model.rig_file import load_rig

REPORT = "<Hold:1|MPos:-12.500,-0.004,-800.000|Bf:15,128|FS:500,0|Pn:PX|WCO:1.000,2.000,3.000>"


def test_a_report():
    assert parse(REPORT) == Report("Hold", 1, (-12.5, -0.004, -800), None, (1, 2, 3), True)


def test_four_decimals_mean_inches_and_a_fourth_axis_is_left_out():
    report = parse("<Idle|WPos:-1.0000,2.0000,0.5000,9.0000|FS:0,0>")
    assert report.work == pytest.approx((-25.4, 50.8, 12.7))


@pytest.mark.parametrize(
    ("line", "version"),
    [
        ("??Grbl 1.1h ['$' for help]", (1, 1)),
        ("GrblHAL 1.1f ['$' or '$HELP' for help]", (1, 1)),
        ("Grbl 3.7 [FluidNC v3.7.8 (wifi) '$' for help]", (3, 7)),
    ],
)
def test_banners(line, version):
    assert parse(line).version == version


@settings(derandomize=True, deadline=None)
@given(st.integers(0, len(REPORT)), st.integers(0, 9), st.text("<>|:,.-09eMPos$=[]", max_size=6))
def test_a_damaged_report_is_dropped_or_still_has_a_position(start, length, noise):
    reply = parse(REPORT[:start] + noise + REPORT[start + length :])
    assert reply is None or len(reply.machine or reply.work) == 3


@pytest.mark.parametrize(
    ("change", "fix"),
    [
        ({22: 0}, "$22=1"),
        ({23: 7}, "$23"),
        ({32: 1}, "$32=0"),
        ({30: 255}, "$30"),
        ({131: 200}, "bed_origin_y"),
    ],
)
def test_an_unfit_setting_is_named(change, fix):
    assert Machine({22: 1}).objection(load_rig()) == ""
    assert fix in Machine({22: 1} | change).objection(load_rig())
