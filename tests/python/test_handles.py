"""Handles show themselves, travel, and keep alive what they need."""

import copy
import gc
import multiprocessing
import pickle
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import traverse
from traverse._handle import Handle


def seen_map():
    sim, ground = traverse.Simulator("pallet"), traverse.Map()
    ground.assume_ground(sim.state)
    ground.insert(sim.scan(), sim.state)
    ground.add_touch(traverse.Touch((0.9, 0, -0.3), "no_ground"))
    return ground, sim.state


def cut_dem(direction="forward"):
    return traverse.Dem(traverse.Model.preset().geometry).cut(*seen_map(), 0.3, direction)


def used_simulator():
    sim = traverse.Simulator("pallet", seed=4)
    sim.scan()
    sim.step(traverse.Command(track_speeds=(0.3, 0.2)), 0.5)
    sim.base.set_flipper_angles(np.zeros(4))
    sim.arm.start_touch((0.8, 0, 0.2), (0.8, 0, -0.1))
    return sim


def used_log():
    log = traverse.Log()
    log.add_scan([[1, 2, 3]], seen_map()[1])
    return log


def idle_runner():
    sim = traverse.Simulator("flat")
    return traverse.Runner(traverse.Controller(), seen_map()[0], sim.base, sim.arm, deadline=0.3)


def floor_plan():
    return traverse.Occupancy([[0, -1, 0], [100, 0, 0]], 1, (-0.5, -0.5), 0.1)


def step(controller):
    return controller.step(*seen_map(), traverse.Request(0.2))


# How to make each, and what to ask of it.
HANDLES = {
    "Robot": (lambda: traverse.Robot.preset("kenaf"), lambda r: (r.config, r.postures, r.sensors)),
    "Map": (lambda: seen_map()[0], lambda m: m.to_bytes()),
    "Terrain": (lambda: seen_map()[0].export(), lambda t: (t.heights.tolist(), t.extent)),
    "Dem": (
        lambda: cut_dem("reverse"),
        lambda d: (d.vector.tolist(), d.layer("upper_bound").tolist(), d.touches, d.direction),
    ),
    "Extractor": (lambda: traverse.Extractor("model4"), lambda e: e(np.arange(210)).tolist()),
    "Forest": (
        lambda: traverse.Forest(3).fit(np.eye(9), np.arange(9)),
        lambda f: f.predict(np.eye(9)).tolist(),
    ),
    "Model": (traverse.Model.preset, lambda m: m.predict(cut_dem())),
    "Gate": (lambda: traverse.Gate(min_q=0.99), lambda g: g.decide(cut_dem())),
    "TouchPolicy": (lambda: traverse.TouchPolicy(None, "random", 5), lambda p: p.choose(cut_dem())),
    "Controller": (lambda: traverse.Controller(mode="learned", min_q=0.99), step),
    "Controller of geometry": (lambda: traverse.Controller.from_geometry(creep_speed=0.01), step),
    "Geometric": (lambda: traverse.Geometric(look_ahead=2), lambda g: g.step(*seen_map(), 0.3)),
    "Runner": (idle_runner, lambda r: r.step(0, traverse.Request(0.2))),
    "Course": (lambda: traverse.Course("stairs_up", 7), lambda c: c.height(range(5), 0).tolist()),
    "Simulator": (
        used_simulator,
        lambda s: (s.step(None, 1), s.state, s.arm.poll(), s.scan().points.tobytes()),
    ),
    "Occupancy": (floor_plan, lambda o: (o.cells.tolist(), o.grid)),
    "Path": (lambda: traverse.Path([(0, 0), (3, 4)], 7), lambda p: p.points.tolist()),
    "Planner": (
        lambda: traverse.Planner(floor_plan(), unknown=0.5),
        lambda p: p.plan((0, 0), (2, 1)),
    ),
    "Router": (lambda: traverse.Router(seen_map()[0], touch_cost=1), lambda r: r.price(-2, 0, 0)),
    "Follower": (lambda: traverse.Follower(speed=0.1), lambda f: f.step(seen_map()[1])),
    "Mapper": (lambda: traverse.Mapper(floor_plan().grid), lambda m: m.occupancy.cells.tolist()),
    "Explorer": (lambda: traverse.Explorer(floor_plan().grid), lambda e: e.step(seen_map()[1])),
    "FloorRun": (
        lambda: traverse.FloorRun(traverse.Occupancy(np.zeros((3, 9))), (1.5, 1.5, 0)),
        lambda r: r.result,
    ),
    "Topology": (
        lambda: traverse.Topology(floor_plan(), spacing=1),
        lambda t: (t.nodes.tolist(), t.edges.tolist()),
    ),
    "Surveyor": (lambda: traverse.Surveyor(min_q=0.3), lambda s: s.update(*seen_map())),
    "Fan": (traverse.Fan, repr),
    "Classifier": (traverse.Classifier.preset, lambda c: c.to_bytes()),
    "Log": (used_log, lambda log: log.to_bytes()),
}


def answer(name, handle):
    return repr(handle), repr(HANDLES[name][1](handle))


def test_every_exported_handle_is_tried():
    exported = map(vars(traverse).get, traverse.__all__)
    names = {k.__name__ for k in exported if isinstance(k, type) and issubclass(k, Handle)}
    tried_apart = {"Experience", "HarmonicField", "Segmentation", "Sweep", "Traversability"}
    assert names - HANDLES.keys() <= tried_apart


@pytest.mark.parametrize("name", HANDLES)
def test_a_copy_outlives_the_original_and_answers_alike(name):
    original = HANDLES[name][0]()
    twins = [pickle.loads(pickle.dumps(original)), copy.deepcopy(original)]
    expected = answer(name, original)
    del original
    gc.collect()
    assert expected[0].startswith(name.split()[0] + "(")
    assert "0x" not in expected[0]
    assert [answer(name, twin) for twin in twins] == [expected] * 2


def test_handles_travel_to_a_spawned_worker():
    names = ["Forest", "Map", "Gate"]
    handles = [HANDLES[name][0]() for name in names]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert list(pool.map(answer, names, handles)) == list(map(answer, names, handles))


def test_a_copy_of_a_map_is_its_own():
    original = seen_map()[0]
    before = original.to_bytes()
    copy.deepcopy(original).clear()
    copy.copy(original).clear()
    assert original.to_bytes() == before


def test_a_log_can_be_sliced(robot):
    log = traverse.Log()
    for time in range(4):
        log.add_start(robot.standing().replace(time=time))
    assert [event.state.time for event in log[:0:-2]] == [3, 1]


def test_a_handle_keeps_what_it_points_to():
    gate = traverse.Gate(traverse.Model.from_bytes(traverse.Model.preset().to_bytes()))
    sim = traverse.Simulator(traverse.Course("pallet"))
    gc.collect()
    litter = [traverse.Course("wall", seed) for seed in range(9)] + [bytearray(2**21)]
    assert repr(gate.decide(cut_dem())) == repr(traverse.Gate().decide(cut_dem()))
    assert np.array_equal(sim.scan().points, traverse.Simulator("pallet").scan().points, True)
    del litter


def test_a_handle_cannot_be_made_twice_or_used_unmade():
    dem = traverse.Dem()
    with pytest.raises(TypeError, match="made already"):
        dem.__init__(traverse.DemGeometry(3, 3))
    assert dem.heights.shape == (20, 5)
    with pytest.raises(ValueError, match="never made"):
        traverse.Gate().decide(traverse.Dem.__new__(traverse.Dem))


def test_threads_take_turns_at_a_handle_that_changes(floor, robot):
    log, ground, state = traverse.Log(), traverse.Map(), robot.standing()

    def work(_):
        log.add_scan(floor, state)
        ground.insert(floor, state.replace(flippers=[np.nan] * 4))
        return len(traverse.Log.from_bytes(log.to_bytes()))

    with ThreadPoolExecutor(4) as pool:
        assert max(pool.map(work, range(24))) == 24


def test_simulators_on_threads_give_the_runs_of_one_thread():
    def outcome(seed):
        return repr(
            traverse.simulate("pallet", "fixed:L", config=traverse.SimConfig.coarse(seed=seed))
        )

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(outcome, range(3))) == list(map(outcome, range(3)))


def test_a_batch_lets_other_threads_run():
    forest = traverse.Forest(64).fit(np.random.default_rng(0).random((500, 2)), np.arange(500))
    ticks = []
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # so only a call that lets go of the GIL can wake the other thread
    try:
        rows = np.full((300, 2), np.nan)
        gate = threading.Lock()
        gate.acquire()
        other = threading.Thread(target=lambda: (gate.acquire(), ticks.append(True)))
        other.start()
        gate.release()
        for _ in range(100):
            if not ticks:
                forest.predict(rows)
        woken = bool(ticks)
    finally:
        sys.setswitchinterval(interval)
    other.join()
    assert woken
