"""The other side of the tests with real middleware. Usage: scenarios.py REPORT NAME ARGUMENT..."""

import json
import os
import signal
import sys
import time
from pathlib import Path

from doubles import Driver, StampedRig, jab, read_diagnostics

from traverse_ros.main import run
from traverse_ros.port import LATCHED, REPORTS
from traverse_ros.simulator import PERIOD

CUTS = ("points", "/tf", "joint_states", "cmd_vel_in")


def finish(report):
    Path(sys.argv[1]).write_text(json.dumps(report))
    raise SystemExit


class Watcher:
    """Looks on at a simulation, as RViz and a diagnostics viewer would."""

    def __init__(self, port):
        self.seen = {"verdicts": [], "markers": [], "map": 0, "course": 0, "outcome": "running"}
        port.subscribe("/diagnostics", "diagnostic_msgs/DiagnosticArray", self.hear_status, REPORTS)
        for topic in ("/traverse/markers", "/simulator/robot"):
            port.subscribe(topic, "visualization_msgs/MarkerArray", self.hear_markers, REPORTS)
        cloud = "sensor_msgs/PointCloud2"
        port.subscribe("/traverse/map", cloud, lambda m: self.seen.update(map=m.width), REPORTS)
        port.subscribe(
            "/simulator/course", cloud, lambda m: self.seen.update(course=m.width), LATCHED
        )

    def hear_status(self, message):
        values = read_diagnostics(message)
        if "verdict" in values:
            self.seen["verdicts"].append(values)
        else:
            self.seen.update(values)

    def hear_markers(self, message):
        self.seen["markers"] = sorted({*self.seen["markers"], *(m.ns for m in message.markers)})

    def tick(self):
        return PERIOD if self.seen["outcome"] == "running" else finish(self.seen)

    def close(self):
        pass


class Scripted:
    """A rig that runs `script` on, up to its next yield, before each tick."""

    def __init__(self, port, **parameters):
        port.parameters = lambda _: {"real_time_factor": 100} | parameters
        super().__init__(port)
        self.steps = self.script()

    def advance(self):
        next(self.steps)
        super().advance()

    def wait(self, seconds):
        for _ in range(round(seconds / PERIOD)):
            yield

    def until(self, condition):
        deadline = time.monotonic() + 90
        while not condition():
            assert time.monotonic() < deadline, self.verdicts[-1:]
            yield

    def get_going(self):
        start = self.now
        yield from self.until(lambda: self.speed > 0.1 and self.orders[-1][0] > start)

    def call(self, client, **request):
        yield from self.until(client.is_ready)
        reply = client.call(request)
        yield from self.until(reply.done)
        assert reply.result().success

    def let_go(self):
        self.tampering["cmd_vel_in"] = lambda _: {}
        yield from self.wait(0.6)
        del self.tampering["cmd_vel_in"]


class Faults(Scripted, StampedRig):
    """Drives on flat ground through one fault after another, and at last ends the node."""

    def __init__(self, port, process):
        super().__init__(port, course="flat")
        self.process = int(process)
        self.enable = port.connect("/traverse/enable", "std_srvs/SetBool")
        self.abort = port.connect("/traverse/abort", "std_srvs/Trigger")

    def _hear_diagnostics(self, message):
        """A tick waits for its order instead, which may come after its verdict."""

    def _hear_order(self, message):
        super()._hear_order(message)
        self._answered_at = self.orders[-1][0]

    def script(self):
        report = {}
        yield from self.until(lambda: self.verdicts and self.reason != "stale")
        report["orders before enable"] = len(self.orders)
        yield from self.call(self.enable, data=True)
        yield from self.let_go()
        for topic in CUTS:
            yield from self.get_going()
            yield from self.wait(0.3)
            self.cut(topic)
            report[topic] = yield from self.account(self.last_sent[topic])
            del self.tampering[topic]
        yield from self.get_going()
        yield from self.call(self.abort)
        report["abort"] = yield from self.account(self.now)
        yield from self.let_go()
        yield from self.get_going()
        os.kill(self.process, signal.SIGTERM)
        self._answered_at = float("nan")
        deadline = time.monotonic() + 60
        while self.speed and time.monotonic() < deadline:
            self.port.spin(PERIOD)  # the clock runs on, and nothing goes stale
            super(Scripted, self).advance()
        finish(report | {"last speed": self.speed})

    def account(self, since):
        """Of the second after that time."""
        speeds = []
        for seconds in (0.5, 1.0):
            yield from self.wait(since + seconds - self.now)
            speeds.append(abs(self.world.true_state.speed))
        orders = [(round(time - since, 3), speed) for time, speed in self.orders if time >= since]
        # A busy computer can hold the simulator's clock up at any moment.
        verdict = [entry for entry in self.verdicts if entry["reason_code"] != "clock"][-1]
        return {"orders": orders, "speeds": speeds, **verdict}


class Niftibot(Scripted, Driver):
    """The doubles of the driver and of JabDEM, on ROS 1."""

    def __init__(self, port, course):
        import rospy
        from jaco_moveit.srv import JabDEM

        super().__init__(port, course=course)
        self.cells, self.touching, self.moved_meanwhile = [], False, False
        rospy.Service("/JACO_touch_DEM", JabDEM, self.touch)

    def touch(self, request):
        self.touching, end = True, self.now + 0.5
        while self.now < end:
            time.sleep(0.005)
        self.cells.append((request.row, request.col))
        self.touching = False
        return jab(self.world, request.row, request.col)

    def script(self):
        while self.world.result.outcome == "running":
            self.moved_meanwhile |= self.touching and self.speed != 0
            yield
        keys = ("cells", "moved_meanwhile", "amperes", "too_fast")
        result = {"outcome": self.world.result.outcome, "last": self.verdicts[-1]}
        finish(result | {key: getattr(self, key) for key in keys})


if __name__ == "__main__":
    scenario = {"watch": Watcher, "faults": Faults, "niftibot": Niftibot}[sys.argv[2]]
    run("scenario", lambda port: scenario(port, *sys.argv[3:]))
