"""The Fast DDS profile of a run in real time."""

from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree as ET

_ALONE = Path(__file__).resolve().with_name("real_time_dds.xml")
_SCHEMA = "http://www.eprosima.com"


def real_time_profile(peers: Sequence[str], folder: Path) -> Path:
    """Return the profile's file. One that reaches ``peers`` is first written into ``folder``."""
    if not peers:
        return _ALONE
    profile = ET.parse(_ALONE)
    for transport in profile.iterfind(".//{*}transport_descriptor"):
        for loopback_only in transport.findall("{*}interfaceWhiteList"):
            transport.remove(loopback_only)
    for locators in profile.iterfind(".//{*}initialPeersList"):
        for peer in peers:
            element = locators
            for tag in ("locator", "udpv4", "address"):
                element = ET.SubElement(element, f"{{{_SCHEMA}}}{tag}")
            element.text = peer
    path = folder / _ALONE.name
    ET.register_namespace("", _SCHEMA)  # Fast DDS reads no prefixes
    profile.write(path)
    return path
