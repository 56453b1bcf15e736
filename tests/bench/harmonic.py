"""A harmonic field against SciPy's sparse solver, on the Moving AI maps and on an open floor.

SciPy is given its matrix ready-made. Our time includes making the planner.
"""

from functools import partial
from pathlib import Path

import measure

# isort: split
import numpy as np
from scipy import ndimage, sparse
from scipy.sparse.linalg import splu, spsolve

import traverse

GRIDS = Path(__file__).resolve().parents[3] / "shared/data/grids"
SIDE = 512


def equations(unknown, goal):
    """Laplace's, for the cells of a mask, with 1 at the goal and 0 at all others."""
    rows, columns = (sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n, n)) for n in unknown.shape)
    whole = sparse.kronsum(columns, rows, "csr")[unknown.ravel()]
    source = -whole[:, [np.ravel_multi_index(goal, unknown.shape)]].toarray().ravel()
    return whole[:, unknown.ravel()].tocsc(), source


def solve_as_symmetric(matrix, source):
    options = {"SymmetricMode": True}
    return splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options).solve(source)


def open_floor(side):
    return traverse.Occupancy(np.zeros((side, side), bool))


def pose_problem(occupancy):
    """The goal is the middle cell of the largest free piece, and its other cells are unknown."""
    pieces, _ = ndimage.label(occupancy.cells == occupancy.FREE)
    unknown = pieces == 1 + np.bincount(pieces.ravel())[1:].argmax()
    goal = tuple(np.argwhere(unknown)[unknown.sum() // 2])
    unknown[goal] = False
    return unknown, goal


def ours(occupancy):
    point = occupancy.grid.centre(*pose_problem(occupancy)[1])
    return lambda: traverse.HarmonicField(traverse.Planner(occupancy), point, progress=False)


def compare(name, occupancy):
    unknown, goal = pose_problem(occupancy)
    measure.heading(f"Harmonic field, {name}, {unknown.sum():,} cells")
    solve, system = ours(occupancy), equations(unknown, goal)
    potentials, our_time = solve().cells[unknown], measure.seconds(solve)
    for peer, solver in ("SciPy, spsolve", spsolve), ("SciPy, symmetric splu", solve_as_symmetric):
        u = solver(*system)
        held = u > 1e-290  # further from the goal, SciPy's doubles run out
        np.testing.assert_allclose(potentials[held], -np.log(u[held]), atol=1e-8, rtol=0)
        measure.against(peer, measure.seconds(partial(solver, *system), 2), our_time, 5)


def main():
    for path in sorted(GRIDS.glob("*.map")):
        compare(path.stem, traverse.Occupancy.load(path))
    compare("open floor", open_floor(SIDE))
    measure.growth(*(ours(open_floor(side)) for side in (SIDE, round(SIDE * 10**0.5))))


if __name__ == "__main__":
    main()
