"""Times the graph and the search for a room."""

import collections
import runpy
import time
import timeit
import warnings
from pathlib import Path

import numpy as np

import traverse

GRIDS = Path(__file__).resolve().parents[3] / "shared/data/grids"
BUILDINGS = ("willow", "levine_lobby", "stata_basement", "izs_carpark")
RADIUS = 0.3


def load(name):
    """Few of Willow's walls are occupied cells, so all that is not free is made one."""
    plan = traverse.Occupancy.load(next((GRIDS / name).glob("*.yaml")))
    return traverse.Occupancy(plan.cells != plan.FREE, plan.grid.resolution)


def milliseconds(job):
    return 1000 * min(timeit.repeat(job, timer=time.process_time, repeat=5, number=1))


def measure(name):
    plan = load(name)
    nodes = traverse.Topology(plan, RADIUS).nodes
    jobs = {
        "graph": lambda: traverse.Topology(plan, RADIUS),
        "room": lambda: traverse.Room.find(plan, nodes[len(nodes) // 2], RADIUS),
    }
    print(
        name, plan.grid.shape, *(f"{key} {milliseconds(job):.1f} ms" for key, job in jobs.items())
    )


def judge_rooms(seeds):
    """From a random free place in each drawn office, and from one in its corridor."""
    office = runpy.run_path(Path(__file__).parents[1] / "python/test_floor_plans.py")["office"]
    counts = collections.Counter(corridors=0)
    for seed in seeds:
        solid, (a, b), turn = office(seed)
        plan, random = traverse.Occupancy(solid, 0.05, (-12, -12)), np.random.default_rng(seed)
        half = np.array([a, b]) - RADIUS
        places = random.uniform(-half, half, (99, 2)) @ [turn, 1j * turn]
        place = next(p for p in places if plan.at(p.real, p.imag) == plan.FREE)
        if room := traverse.Room.find(plan, (place.real, place.imag), RADIUS):
            true = ((half - 0.05) * [(1, 1), (1, -1), (-1, 1), (-1, -1)]) @ [turn, 1j * turn]
            error = abs(true[:, None] - np.dot(room.corners, [1, 1j])).min(1).max()
            counts["within 0.15 m" if error < 0.15 else "further off"] += 1
        aisle = complex(random.uniform(-9, 9), -b - 1) * turn
        counts["corridors"] += traverse.Room.find(plan, (aisle.real, aisle.imag)) is not None
    print(f"rooms found in {len(seeds)} offices:", dict(counts))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for building in BUILDINGS:
        measure(building)
    judge_rooms(range(1000, 1200))
