"""The harmonic field, against SciPy."""

import pickle

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

import traverse


def field_of(blocked, goal, **options):
    return traverse.HarmonicField(traverse.Planner(traverse.Occupancy(blocked)), goal, **options)


@pytest.mark.parametrize("share", [0, 0.1, 0.25, 0.35])
def test_it_agrees_with_scipys_sparse_solver(share):
    blocked = np.random.default_rng(1).random((70, 90)) < share
    blocked[30] = False
    unknown = ~blocked.ravel()
    unknown[30 * 90 + 20] = False
    rows, columns = (sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n, n)) for n in blocked.shape)
    whole = sparse.kronsum(columns, rows, "csr")[unknown]
    u = spsolve(whole[:, unknown], -whole[:, [30 * 90 + 20]].toarray())
    cells = field_of(blocked, (20.5, 30.5)).cells
    np.testing.assert_allclose(np.exp(-cells.ravel()[unknown]), u, rtol=1e-10)
    assert cells[30, 20] == 0
    assert np.isinf(cells[blocked]).all()


def test_a_pickled_field_is_the_same():
    occupancy = traverse.Occupancy(np.zeros((9, 12)), 0.5, (3, 4))
    field = traverse.HarmonicField(traverse.Planner(occupancy, 0.6), (6.25, 6.25))
    twin = pickle.loads(pickle.dumps(field))
    assert np.array_equal(twin.cells, field.cells)
    assert (twin.grid, twin.goal) == (occupancy.grid, (6.25, 6.25))
    assert twin.potential(6.25, 6.25) == 0
    assert twin.descend((3.1, 4.1)).points[-1].tolist() == [6.25, 6.25]
    assert repr(twin) == "HarmonicField(shape=(9, 12), goal=(6.25, 6.25))"


def test_progress_rises_to_one_and_can_cancel():
    blocked = np.zeros((120, 120), bool)
    heard = []
    field_of(blocked, (1, 1), progress=lambda _, fraction: heard.append(fraction))
    assert len(heard) > 2
    assert heard == sorted(heard)
    assert heard[-1] == 1
    with pytest.raises(traverse.CancelledError):
        field_of(blocked, (1, 1), progress=lambda *_: False)


def test_bad_arguments_are_named():
    blocked = np.zeros((2, 2), bool)
    with pytest.raises(TypeError, match="expected a Planner"):
        traverse.HarmonicField(traverse.Occupancy(blocked), (0, 0))
    with pytest.raises(ValueError, match="goal is"):
        field_of(blocked, (np.nan, 0))
    with pytest.raises(ValueError, match="start has shape"):
        field_of(blocked, (0, 0)).descend((0, 0, 0))
