"""The units that a column may have, and where a heading hides them."""

import re
from enum import Enum

_POUND_FORCE = 4.4482216152605  # N
_KILOGRAM_FORCE = 9.80665  # N


class Quantity(Enum):
    """What a column measures. The value lists the usual units, for messages."""

    LENGTH = "m, cm, mm, um or in"
    FORCE = "N, kN, mN, lbf or kgf"
    ENERGY = "J, mJ or kJ"
    STRESS = "Pa, kPa, MPa or psi"
    TIME = "s, ms or min"


_SPELLINGS = {
    Quantity.LENGTH: {
        "m meter meters metre metres м": 1.0,
        "cm centimeter centimeters centimetre centimetres см": 1e-2,
        "mm millimeter millimeters millimetre millimetres мм": 1e-3,
        "um μm micron microns мкм": 1e-6,
        'in inch inches zoll "': 0.0254,
        "ft feet": 0.3048,
    },
    Quantity.FORCE: {
        "n newton newtons н": 1.0,
        "dan": 10.0,
        "kn kilonewton kilonewtons кн": 1e3,
        "mn millinewton millinewtons": 1e-3,
        "lbf lb lbs pounds": _POUND_FORCE,
        "kip kips": 1e3 * _POUND_FORCE,
        "ozf": _POUND_FORCE / 16,
        "kgf kp кгс": _KILOGRAM_FORCE,
        "gf": 1e-3 * _KILOGRAM_FORCE,
    },
    Quantity.ENERGY: {"j joule joules дж": 1.0, "mj millijoule millijoules": 1e-3, "kj": 1e3},
    Quantity.STRESS: {"pa": 1.0, "kpa": 1e3, "mpa": 1e6, "psi": _POUND_FORCE / 0.0254**2},
    Quantity.TIME: {"s sec secs seconds": 1.0, "ms": 1e-3, "min": 60.0},
}
_UNITS = {
    spelling: (quantity, factor)
    for quantity, units in _SPELLINGS.items()
    for spellings, factor in units.items()
    for spelling in spellings.split()
}
_BRACKETED = re.compile(r"(.*?)[(\[{<]([^()\[\]{}<>]*)[)\]}>]\W*")
_LAST_WORD = re.compile(r"(.+?)(?:\s+in\s+|[\s_,/.:-]+)([^\s_,/.:-]+)\.?", re.IGNORECASE)
_CAMEL_CASE = re.compile(r"(.*?[a-z])((?:[km]?[A-Z])[A-Za-z]*)")
_RATE = re.compile(r"(.+?)[\s_]+((?:[mc]?m|k?N|in)(?:/|_per_|_)(?:s|min|[mc]?m))", re.IGNORECASE)


def look_up(unit: str) -> tuple[Quantity, float] | None:
    """Return what a unit measures and its size in SI units, or None for an unknown one."""
    return _UNITS.get(bare(unit).casefold().rstrip("."))


def bare(unit: str) -> str:
    """Return a unit without its brackets."""
    return unit.strip("()[]{}<> ")


def split_heading(heading: str) -> tuple[str, str]:
    """Return the name and the unit in a heading such as ``Force (N)`` or ``depth_mm``."""
    if match := _BRACKETED.fullmatch(heading) or _RATE.fullmatch(heading):
        return match[1].strip(" _"), match[2].strip()
    for pattern in (_LAST_WORD, _CAMEL_CASE):
        if (match := pattern.fullmatch(heading)) and look_up(match[2]):
            return match[1], match[2]
    # A lone "n" counts rows.
    return ("", heading) if heading != "n" and look_up(heading) else (heading, "")
