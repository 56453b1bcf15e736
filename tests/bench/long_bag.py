"""The peak memory of `traverse replay` on a long bag, against that on a short one."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import traverse

sys.path.append(str(Path(__file__).parents[1] / "python"))
from recordings import Recording

SECONDS = (30, 300)
CONTAINERS = {"ROS 1": (1, "", ""), "SQLite": (2, "SQLITE3", ""), "MCAP": (2, "MCAP", "*.mcap")}

# A child starts with its parent's peak, so a small process of its own has to measure it.
MEASURE = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


def record(ros, seconds):
    """Level ground, with clouds at 10 Hz and poses at 50 Hz."""
    recording, robot = Recording(ros), traverse.Robot.preset()
    x, y = np.mgrid[-1:2.5:0.05, -0.6:0.6:0.05]
    ground = np.column_stack([x.ravel(), y.ravel(), np.full(x.size, -0.5)])
    mount = traverse.Pose((0, 0, 0.5 - robot.config.origin_height))
    recording.add_tf(0, "base_link", "lidar", mount, "/tf_static")
    for i in range(50 * seconds):
        recording.add_tf(i / 50, "odom", "base_link", robot.standing(0.3 * i / 50).pose)
        if i % 5 == 0:
            recording.add_cloud(i / 50, ground)
    return recording


def peak_megabytes(seconds, ros, storage, bare_file):
    with tempfile.TemporaryDirectory() as folder:
        path = record(ros, seconds).write(Path(folder, "run"), storage)
        path = next(path.glob(bare_file)) if bare_file else path
        replay = [Path(sys.executable).parent / "traverse", "replay", path, f"--csv={folder}/t.csv"]
        return int(subprocess.check_output([sys.executable, "-c", MEASURE, *replay])) / 1024


for name, container in CONTAINERS.items():
    short, long = (peak_megabytes(seconds, *container) for seconds in SECONDS)
    print(
        f"{name:7} {short:.0f} MB for {SECONDS[0]} s, {long:.0f} MB for {SECONDS[1]} s: "
        f"{long / short:.2f} times"
    )
