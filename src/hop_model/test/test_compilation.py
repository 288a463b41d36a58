import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np

import hop_model
from hop_model.gaits import find_gaits
from hop_model.gaits.compiled import fixed_points

PACKAGE = Path(hop_model.__file__).parent

USES_THE_LAW = """
from hop_model import law
from hop_model._solver.jit import cached, inlined

spring = inlined(law.extension_spring)

@cached
def compression():
    return spring(4.0, 6.0)[1]

print(compression(), sum(compression.stats.cache_hits.values()))
"""

LOADS_LITTLE = """
import sys

def report():
    print([name for name in ("numba", "numpy", "pydantic") if name in sys.modules])

from hop_model import InputError, Params, Spring
report()
from hop_model import load_rig
load_rig()
report()
"""


def run_python(path, *arguments):
    environment = {**os.environ, "PYTHONPATH": str(path), "PYTHONDONTWRITEBYTECODE": "1"}
    command = [sys.executable, *arguments]
    return subprocess.check_output(command, env=environment, text=True, timeout=120).strip()


def test_libraries_load_only_when_they_are_needed():
    assert run_python(PACKAGE.parent, "-c", LOADS_LITTLE).splitlines() == ["[]", "['pydantic']"]


def test_the_public_names_load_and_no_others():
    assert all(hasattr(hop_model, name) for name in hop_model.__all__)
    assert not hasattr(hop_model, "hop_mop")


def test_the_cache_is_used_until_an_included_file_changes(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "hop_model", ignore=shutil.ignore_patterns("__pycache__"))
    script = tmp_path / "script.py"
    script.write_text(USES_THE_LAW)
    assert run_python(tmp_path, script) == "3.0 0"
    assert run_python(tmp_path, script) == "3.0 1"
    (tmp_path / "hop_model/law.py").write_text("def extension_spring(f, e):\n    return f, e\n")
    assert run_python(tmp_path, script) == "6.0 0"


def test_gaits_are_found_inside_a_compiled_loop():
    @numba.njit(nogil=True)
    def sweep(injected):
        gaits = np.full((len(injected), 1), np.nan)
        for i in range(len(injected)):
            fixed_points((injected[i], 1.5, 0.27, 0.2, 0.15), gaits[i])
        return gaits

    (gait,) = find_gaits(hop_model.Params(20.3, 1.5, 0.27, 0.2, 0.15))
    np.testing.assert_array_equal(sweep(np.array([1.0, 20.3])), [[np.nan], [gait.energy]])
