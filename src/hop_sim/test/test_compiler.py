import os
import subprocess
import sys

import pytest

from hop_model.errors import RigError
from hop_sim.emulator.compiler import load_firmware

LOAD = "from hop_sim.emulator.compiler import load_firmware; load_firmware().emulator_tick"


def test_starts_at_the_same_time_share_one_library_and_the_next_needs_no_compiler(tmp_path):
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path)}
    starts = [subprocess.Popen([sys.executable, "-c", LOAD], env=environment) for _ in range(2)]
    assert [start.wait() for start in starts] == [0, 0]
    assert [path.suffix for path in (tmp_path / "hopstack").iterdir()] == [".so"]
    subprocess.run([sys.executable, "-c", LOAD], env=environment | {"CC": "false"}, check=True)


def test_a_missing_compiler_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("CC", "no-such-cc")
    with pytest.raises(RigError, match="needs a C compiler, and cannot run 'no-such-cc'"):
        load_firmware.__wrapped__()
