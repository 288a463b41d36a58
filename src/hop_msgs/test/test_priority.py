import subprocess
import sys

import pytest

CLAIM = """
import os, resource, sys, threading
from hop_msgs_py.priority import claim_priority
if sys.argv[1] == "forbidden":
    resource.setrlimit(resource.RLIMIT_RTPRIO, (0, 0))
    if os.geteuid() == 0:
        os.setuid(65534)
thread = threading.Thread(target=threading.Event().wait, daemon=True)
thread.start()
print(claim_priority(7), [os.sched_getparam(n).sched_priority for n in (0, thread.native_id)])
"""


def claim(permission):
    return subprocess.check_output([sys.executable, "-c", CLAIM, permission], text=True).strip()


def test_every_thread_gets_the_priority():
    if subprocess.run(["chrt", "7", "true"], capture_output=True, check=False).returncode:
        pytest.skip("this user may not have real-time priority")
    assert claim("allowed") == "True [7, 7]"


def test_without_permission_nothing_changes():
    assert claim("forbidden") == "False [0, 0]"
