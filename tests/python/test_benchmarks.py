"""The benchmark that uses most of the package still runs. Its times are not looked at."""

import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.slow
def test_the_steps_peer_decides_as_we_do():
    short = "import step; step.COURSES = ['pallet']; step.LONGEST_RUN = 20; step.main()"
    bench = Path(__file__).parents[1] / "bench"
    printed = subprocess.check_output([sys.executable, "-c", short], cwd=bench, text=True)
    assert "of 20 steps: the same Q values from our DEM in 100.0%" in printed
    assert "at ten times the size" in printed
