"""The cheapest 8-connected path across 1024 by 1024 weighted cells, against three peers.

The peers price a move in different ways. Each path is checked against SciPy's Dijkstra under its
own planner's rule, and is priced under ours too; the target holds for those that are optimal under
ours. Our time includes making the planner.
"""

import itertools
from functools import partial

import measure

# isort: split
import dijkstra3d
import numpy as np
import pyastar2d
from scipy import ndimage, sparse
from skimage.graph import route_through_array

import traverse

SIDE = 1024


def speckled(side):
    return np.random.default_rng(0).uniform(1, 10, (side, side))


def hilly(side):
    return np.clip(np.exp(1 + 25 * ndimage.gaussian_filter(speckled(side) - 5.5, 16)), 1, 10)


def littered(side):
    """Open floor, and a quarter of it in patches that are a hundred times as slow."""
    return np.where(ndimage.gaussian_filter(speckled(side), 6) > 5.58, 100.0, 1.0)


def by_both_cells(length, left, entered):
    return length * (left + entered) / 2


def by_length(length, _left, entered):
    return length * entered


def by_cell(_length, _left, entered):
    return entered


def cost(path, prices, rule):
    steps = np.diff(np.asarray(path, int), axis=0)
    assert np.abs(steps).max() == 1
    assert {tuple(path[0]), tuple(path[-1])} == set(ends(prices))
    passed = prices[tuple(np.transpose(path))].astype(float)
    return rule(np.hypot(*steps.T), passed[:-1], passed[1:]).sum()


def least_cost(prices, rule):
    cells, flat = np.arange(prices.size).reshape(prices.shape), prices.ravel().astype(float)
    kept = {-1: slice(1, None), 0: slice(None), 1: slice(-1)}
    moves = []
    for up, right in set(itertools.product(kept, kept)) - {(0, 0)}:
        left, entered = cells[kept[up], kept[right]].ravel(), cells[kept[-up], kept[-right]].ravel()
        moves.append((rule(np.hypot(up, right), flat[left], flat[entered]), left, entered))
    costs, left, entered = map(np.concatenate, zip(*moves, strict=True))
    start, goal = ends(prices)
    graph = sparse.csr_array((costs, (left, entered)))
    return sparse.csgraph.dijkstra(graph, indices=cells[start])[cells[goal]]


def ends(prices):
    return (0, 0), (len(prices) - 1, len(prices) * 3 // 4)


def ours(prices):
    """Two jobs: a path from a new planner, and one from a planner that is kept."""
    floor, shares = traverse.Occupancy(np.zeros(prices.shape, bool)), 1 / prices.astype(float)
    points = [floor.grid.centre(*cell) for cell in ends(prices)]
    make = partial(traverse.Planner, floor, traversability=shares)
    return lambda: make().plan(*points), partial(make().plan, *points)


def peers(prices):
    start, goal = ends(prices)
    dijkstra = partial(dijkstra3d.dijkstra, np.asfortranarray(prices), start, goal, connectivity=8)
    yield "scikit-image", by_both_cells, lambda: route_through_array(prices, start, goal)[0]
    yield "dijkstra3d, with lengths", by_length, partial(dijkstra, anisotropy=(1, 1, 1))
    yield "dijkstra3d", by_cell, dijkstra
    yield "dijkstra3d, compass", by_cell, partial(dijkstra, compass=True)
    yield "dijkstra3d, bidirectional", by_cell, partial(dijkstra, bidirectional=True)
    yield "pyastar2d", by_cell, partial(pyastar2d.astar_path, prices, start, goal, True)


def compare(prices):
    least = {rule: least_cost(prices, rule) for rule in (by_both_cells, by_length, by_cell)}
    plan, plan_again = ours(prices)
    path = plan()
    for our_cost in path.cost, cost(path.points[:, ::-1].astype(int), prices, by_both_cells):
        np.testing.assert_allclose(our_cost, least[by_both_cells], rtol=1e-9)
    our_time = measure.seconds(plan, 9)
    for name, rule, their_plan in peers(prices):
        theirs = their_plan()
        own, our = (cost(theirs, prices, each) / least[each] - 1 for each in (rule, by_both_cells))
        optimal = our < 5e-5  # they add in single precision
        measure.against(name, measure.seconds(their_plan, 3), our_time, 2 if optimal else None)
        print(
            f"    dearer than the best by {abs(own):.2%} under its rule, {abs(our):.2%} under ours"
        )
    print(f"  with a planner that is kept: {measure.duration(measure.seconds(plan_again))}")


def main():
    for ground in speckled, hilly, littered:
        measure.heading(f"Weighted path, {ground.__name__} ground")
        compare(ground(SIDE).astype(np.float32))
        if ground is speckled:  # where the search covers the whole grid at either size
            measure.growth(*(ours(ground(side))[0] for side in (SIDE, round(SIDE * 10**0.5))))


if __name__ == "__main__":
    main()
