from concurrent.futures import ThreadPoolExecutor

import pytest

from hop_model.errors import RigError
from hop_sim.emulator.compiler import load_firmware

load_anew = load_firmware.__wrapped__


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))


def test_starts_at_once_share_one_library_and_the_next_needs_no_compiler(tmp_path, monkeypatch):
    with ThreadPoolExecutor(2) as starts:
        assert all(starts.map(lambda _: load_anew().emulator_tick, range(2)))
    assert [path.suffix for path in (tmp_path / "hopstack").iterdir()] == [".so"]
    monkeypatch.setenv("CC", "false")
    assert load_anew().emulator_tick


def test_a_missing_compiler_is_named(monkeypatch):
    monkeypatch.setenv("CC", "no-such-cc")
    with pytest.raises(RigError, match="needs a C compiler, and cannot run 'no-such-cc'"):
        load_anew()
