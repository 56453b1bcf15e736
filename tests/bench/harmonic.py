"""A harmonic field against SciPy's sparse solver, on the Moving AI maps of a folder."""

import sys
import time
from functools import partial
from pathlib import Path

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse.linalg import splu, spsolve

import traverse


def equations(unknown, goal):
    """Laplace's, for the cells of a mask, with 1 at the goal and 0 at all others."""
    rows, columns = (sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n, n)) for n in unknown.shape)
    whole = sparse.kronsum(columns, rows, "csr")[unknown.ravel()]
    source = -whole[:, [np.ravel_multi_index(goal, unknown.shape)]].toarray().ravel()
    return whole[:, unknown.ravel()].tocsc(), source


def solve_as_symmetric(matrix, source):
    options = {"SymmetricMode": True}
    return splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options).solve(source)


def timed(work):
    seconds = []
    for _ in range(3):
        start = time.process_time()
        result = work()
        seconds.append(time.process_time() - start)
    return min(seconds), result


def compare(path):
    occupancy = traverse.Occupancy.load(path)
    pieces, _ = ndimage.label(occupancy.cells == occupancy.FREE)
    unknown = pieces == 1 + np.bincount(pieces.ravel())[1:].argmax()
    goal = tuple(np.argwhere(unknown)[unknown.sum() // 2])
    unknown[goal] = False
    planner, point = traverse.Planner(occupancy), occupancy.grid.centre(*goal)
    ours, field = timed(partial(traverse.HarmonicField, planner, point, progress=False))
    system = equations(unknown, goal)
    usual, u = timed(partial(spsolve, *system))
    tuned, _ = timed(partial(solve_as_symmetric, *system))
    held = u > 1e-290
    error = np.abs(field.cells[unknown][held] + np.log(u[held])).max()
    print(
        f"{path.stem:<14} {len(u):7} cells {ours * 1e3:5.0f} ms: {usual / ours:4.1f} times spsolve,"
        f" {tuned / ours:4.1f} times a symmetric splu; ln u differs by {error:.0e}"
    )


if __name__ == "__main__":
    maps = sorted(Path(sys.argv[1]).glob("*.map")) if len(sys.argv) == 2 else []
    if not maps:
        sys.exit("usage: harmonic.py FOLDER_OF_MAPS")
    for each in maps:
        compare(each)
