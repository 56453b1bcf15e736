"""The whole step from a scan to a command, against NumPy and scikit-learn.

Both are given the scans and states of the same simulated runs, a scan at every step. The peer's
pipeline is that of the mode "learned"; in "auto" only we plan each flipper's angle.
"""

import sys
import time
from dataclasses import replace
from functools import partial

import measure

# isort: split
import numpy as np
from numpy_pipeline import Pipeline

import traverse
from traverse import _native as c
from traverse._cloud import cloud_to_c

COURSES = ("pallet", "stairs_up", "stairs_down", "stepfield")
LONGEST_RUN = 200  # steps


def begin(mode, state):
    map, controller = traverse.Map(), traverse.Controller(mode=mode)
    map.assume_ground(state)

    def step(cloud, state, request):
        map.insert(cloud, state)
        return controller.step(map, state, request)

    return map, controller, step


def as_structs(cloud, state, request):
    return cloud_to_c(cloud, state), state._struct(), request._struct()


def begin_in_c(mode, state):
    """The two calls of a C program, without the package's conversions from and to dataclasses."""
    map, controller, _ = begin(mode, state)
    command = c.trv_command()

    def step(cloud, state, request):
        c.trv_map_insert(map._pointer, cloud._pointer, state._pointer, None)
        c.trv_controller_step(
            controller._pointer, map._pointer, state._pointer, request._pointer, command, None
        )

    return step


def record(course, robot):
    """The cloud, state and request of each step."""
    simulator = traverse.Simulator(traverse.Course(course, seed=1), robot)
    *_, step = begin("auto", simulator.state)
    inputs = []
    while simulator.result.outcome == "running" and len(inputs) < LONGEST_RUN:
        inputs.append((simulator.scan(), simulator.state, simulator.request))
        simulator.step(step(*inputs[-1]).command)
    return inputs


def step_times(runs, start, repeats, convert=lambda *given: given):
    """The least time of each step, so that the slow ones are ours and not another program's."""
    times = []
    for _ in range(repeats):
        for inputs in runs:
            step = start(inputs[0][1])
            for given in [convert(*given) for given in inputs]:
                before = time.process_time()
                step(*given)
                times.append(time.process_time() - before)
    return np.reshape(times, (repeats, -1)).min(axis=0)


def check_agreement(runs, peer):
    """The peer's map is a plainer one, so on it the answers can only be alike."""
    same_q, same_verdict, near_best = [], [], []
    for inputs in runs:
        map, controller, step = begin("learned", inputs[0][1])
        peer.start(map)
        for cloud, state, request in inputs:
            decision = step(cloud, state, request).decision
            q, dem = np.array([*decision.q.values()]), controller.dem
            their_q, _ = peer.predict(dem.heights, dem.layer("upper_bound"), state)
            same_q.append(np.allclose(their_q, q, atol=0.01))
            verdict, their_q, _ = peer.step(cloud, state, request)
            same_verdict.append(verdict == decision.verdict)
            near_best.append(q[their_q.argmax()] >= q.max() - controller.config.switch_margin)
    shares = np.mean([same_q, same_verdict, near_best], axis=1)
    print(
        f"  of {len(same_q)} steps: the same Q values from our DEM in {shares[0]:.1%}; from its "
        f"own, our verdict in {shares[1]:.1%} and as good a posture in {shares[2]:.1%}"
    )
    if any(shares < (0.99, 0.9, 0.9)):
        sys.exit("the peer decides otherwise")


def main():
    measure.heading("From a scan of 2,700 rays to a command")
    robot = traverse.Robot.preset()
    runs = [record(course, robot) for course in COURSES]
    peer = Pipeline(traverse.Model.preset())
    check_agreement(runs, peer)

    def start_peer(state):
        peer.start(begin("learned", state)[0])
        return peer.step

    theirs = step_times(runs, start_peer, 2).mean()
    for mode in ("learned", "auto"):
        in_c = step_times(runs, partial(begin_in_c, mode), 5, as_structs)
        in_python = step_times(runs, lambda state, mode=mode: begin(mode, state)[2], 5)
        for language, ours in (("C", in_c), ("Python", in_python)):
            measure.against(f"NumPy; ours {mode}, from {language}", theirs, ours.mean(), 20)
            median, slow = np.percentile(ours, (50, 99))
            figure = f"  99th percentile, {measure.duration(slow)}, over the median"
            measure.at_most(figure, slow / median, 2)

    denser = robot.replace(sensors=[replace(s, rays=10 * s.rays) for s in robot.sensors])
    measure.growth(
        *(
            lambda run=run: step_times([run], lambda state: begin("auto", state)[2], 1)
            for run in (runs[0], record(COURSES[0], denser))
        )
    )


if __name__ == "__main__":
    main()
