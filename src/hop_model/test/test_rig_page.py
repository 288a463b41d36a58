"""docs/rig-file.md against the default rig and its limits."""

import re
from pathlib import Path

import yaml
from pydantic import BaseModel

from hop_model import load_rig

PAGE = (Path(__file__).parents[3] / "docs/rig-file.md").read_text(encoding="utf-8")
ROWS = {
    key: (default, limits)
    for key, default, limits in re.findall(
        r"(?m)^\| `(\S+)` \| (.+?)[ †‡]* \| (.+?) \| .+\|$", PAGE
    )
}
LIMITS = re.compile(r"(above )?(\S+) to (below )?([-\d.e]+)")


def keys(section, prefix=""):
    for name, value in section:
        if isinstance(value, BaseModel):
            yield from keys(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value, type(section).model_fields[name].metadata


def test_the_page_lists_every_key_and_no_other():
    assert set(ROWS) == {key for key, *_ in keys(load_rig())}


def test_the_defaults_on_the_page_make_the_default_rig():
    for key, (default, _) in ROWS.items():
        if not key.endswith("gauge_matrix"):
            changes = yaml.safe_load(default)
            for name in reversed(key.split(".")):
                changes = {name: changes}
            assert load_rig(changes=changes) == load_rig(), key


def test_the_ranges_on_the_page_are_those_enforced():
    kinds = ("gt", "ge", "lt", "le")
    for key, value, rules in keys(load_rig()):
        enforced = {
            kind: getattr(rule, kind) for rule in rules for kind in kinds if hasattr(rule, kind)
        }
        if isinstance(value, float | None) and len(enforced) == 2:
            above, low, below, high = LIMITS.fullmatch(ROWS[key][1]).groups()
            stated = {"gt" if above else "ge": float(low), "lt" if below else "le": float(high)}
            assert stated == enforced, key
