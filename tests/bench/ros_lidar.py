"""A 128-beam lidar at 10 Hz, in real time, into the installed node held to one core.

The count of dropped scans needs an idle machine. Run `./run test --ros` once first.
"""

import json
import os
import sys
import tempfile
import time
from math import nan
from pathlib import Path

import measure

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "ros"))

# isort: split
import numpy as np
from middleware import Ros1, Ros2

BEAMS, SCANS, PERIOD = 128, 80, 0.1
POINT_STEP = 48  # as Ouster's driver publishes them
STATES_PER_SCAN = 5
ORIGIN_HEIGHT, MOUNT_HEIGHT, SPEED = 0.0705, 0.45, 0.3
CORRIDOR = np.array([[-15, -2, 0], [15, 2, 2.5]])  # so that most points are within the map
JOINTS = [f"{end}_{side}_flipper_j" for end in ("front", "rear") for side in ("left", "right")]


def scan(columns):
    """With 90 degrees of vertical view, and 1 cm of noise."""
    up, around = np.meshgrid(
        np.radians(np.linspace(45, -45, BEAMS)),
        (np.arange(columns) + 0.5) * 2 * np.pi / columns,
        indexing="ij",
    )
    rays = np.dstack([np.cos(up) * np.cos(around), np.cos(up) * np.sin(around), np.sin(up)])
    walls = CORRIDOR - (0, 0, ORIGIN_HEIGHT + MOUNT_HEIGHT)
    ranges = (np.where(rays < 0, *walls) / rays).min(axis=-1)
    ranges += np.random.default_rng(0).normal(0, 0.01, ranges.shape)
    records = np.zeros((BEAMS, columns, POINT_STEP // 4), "<f4")
    records[..., :3] = rays * ranges[..., None]
    fields = [{"name": n, "offset": 4 * i, "datatype": 7, "count": 1} for i, n in enumerate("xyz")]
    layout = {"point_step": POINT_STEP, "row_step": POINT_STEP * columns, "fields": fields}
    return {"height": BEAMS, "width": columns, "data": records.tobytes(), **layout}


def link(stamp, parent, child, x, z):
    transform = {"translation": {"x": x, "z": z}, "rotation": {"w": 1}}
    header = {"stamp": stamp, "frame_id": parent}
    return {"transforms": [{"header": header, "child_frame_id": child, "transform": transform}]}


def processor_time(process):
    fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


class Robot:
    """It drives down a corridor, whatever the node says."""

    def __init__(self, port):
        from traverse_ros.port import LATCHED, REPORTS, SENSOR, TF

        self.port, self.start, self.status = port, port.now(), {"clouds": "0"}
        self.points = port.advertise("points", "sensor_msgs/PointCloud2", SENSOR)
        self.joints = port.advertise("joint_states", "sensor_msgs/JointState", SENSOR)
        self.stick = port.advertise("cmd_vel_in", "geometry_msgs/Twist", SENSOR)
        self.tf = port.advertise("/tf", "tf2_msgs/TFMessage", TF)
        self.mount = port.advertise("/tf_static", "tf2_msgs/TFMessage", LATCHED)
        self.mount.publish(link(0, "base_link", "lidar", 0, MOUNT_HEIGHT))
        port.subscribe("/diagnostics", "diagnostic_msgs/DiagnosticArray", self.hear, REPORTS)
        port.subscribe("cmd_vel", "geometry_msgs/Twist", self.obey, REPORTS)
        self.moving, self.stopped_at, self.scanned_at = False, nan, nan

    def obey(self, message):
        if self.moving and not message.linear.x:
            self.stopped_at = self.port.now()
        self.moving = bool(message.linear.x)

    def hear(self, message):
        self.status = {pair.key: pair.value for pair in message.status[0].values}

    def drive(self, periods, cloud=None):
        due = time.monotonic()
        for tick in range(periods * STATES_PER_SCAN):
            now = self.port.now()
            self.tf.publish(
                link(now, "odom", "base_link", SPEED * (now - self.start), ORIGIN_HEIGHT)
            )
            self.joints.publish({"header": {"stamp": now}, "name": JOINTS, "position": [0.0] * 4})
            if tick % STATES_PER_SCAN == 0:
                self.stick.publish({"linear": {"x": SPEED}})
                if cloud:  # stamped with the start of its turn
                    self.scanned_at = now - PERIOD
                    header = {"stamp": self.scanned_at, "frame_id": "lidar"}
                    self.points.publish({"header": header, **cloud})
            due += PERIOD / STATES_PER_SCAN
            while (left := due - time.monotonic()) > 0:
                self.port.spin(left)

    def try_out(self, node, columns):
        cloud = scan(columns)
        while self.status["clouds"] == "0":
            self.drive(1, cloud)
        self.drive(10)
        before, start = int(self.status["clouds"]), processor_time(node)
        self.drive(SCANS, cloud)
        load, verdict = (processor_time(node) - start) / (SCANS * PERIOD), self.status["verdict"]
        self.drive(10)
        dropped = SCANS - (int(self.status["clouds"]) - before)
        return dropped, load, verdict, self.stopped_at - self.scanned_at


def play_robot(report, node):
    from traverse_ros.main import run

    def play(port):
        robot = Robot(port)
        results = {columns: robot.try_out(node, columns) for columns in (1024, 2048)}
        Path(report).write_text(json.dumps(results))
        raise SystemExit

    run("robot", play)


def main():
    measure.heading(f"A {BEAMS}-beam lidar at 10 Hz, {SCANS} scans, with the node on one core")
    core = max(os.sched_getaffinity(0))
    enabling = {
        Ros1: ["_start_enabled:=true"],
        Ros2: ["--ros-args", "-p", "start_enabled:=true"],
    }
    for kind, arguments in enabling.items():
        with tempfile.TemporaryDirectory() as folder, kind(kind.build(), Path(folder)) as ros:
            node = ros.start("taskset", "-c", core, ros.program("traverse_node"), *arguments)
            results = ros.report_of(ros.start("python", __file__, ros.report, node.pid))
        for columns, (dropped, load, verdict, delay) in results.items():
            met = dropped == 0 and verdict == "go" and 0 < delay <= 0.5
            print(
                f"  ROS {kind.version}, {columns} columns: {load:4.0%} of the core, {verdict}, "
                f"{dropped} dropped, stop {delay:.2f} s after the last stamp  "
                f"(target go, 0, at most 0.5: {'met' if met else 'MISSED'})",
                flush=True,
            )


if __name__ == "__main__":
    play_robot(*sys.argv[1:]) if sys.argv[1:] else main()
