import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.slow
def test_no_wrong_argument_crashes_the_interpreter_or_makes_the_library_print():
    program = Path(__file__).with_name("misuse.py")
    done = subprocess.run([sys.executable, program], capture_output=True, text=True, timeout=600)
    calls = done.stdout.splitlines()
    assert (calls[-1], done.stderr, done.returncode) == ("survived", "", 0)
    assert len(calls) > 10000
