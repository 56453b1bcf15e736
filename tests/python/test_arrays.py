"""Any array-like gives what its contiguous, native copy gives."""

import numpy as np
import pandas as pd
import pytest

import traverse


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


LAYOUTS = {
    "list": lambda a: a.tolist(),
    "float32": lambda a: a.astype("f4"),
    "big-endian float32": lambda a: a.astype(">f4"),
    "big-endian float64": lambda a: a.astype(">f8"),
    "every other row": lambda a: np.repeat(a, 2, 0).astype("f4")[::2],
    "first columns": lambda a: np.c_[a, np.full(len(a), 9.0)][:, :-1],
    "transposed": lambda a: a.T.copy().T,
    "reversed": lambda a: a[::-1].copy()[::-1],
    "unaligned": unaligned,
    "objects": lambda a: a.astype(object),
    "memoryview": memoryview,
}
layouts = pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)


def exact(*shape):
    """Values that float32 holds too."""
    return np.random.default_rng(0).integers(-8, 8, shape) / 64


@layouts
def test_points(layout, floor, robot):
    points = np.round(floor * 1024) / 1024

    def heights(given):
        ground = traverse.Map()
        assert ground.insert(given, robot.standing()).inserted > 10000
        return ground.export().heights

    np.testing.assert_array_equal(heights(layout(points)), heights(points))


@layouts
def test_grids(layout):
    heights = exact(20, 5)
    np.testing.assert_array_equal(traverse.Dem(heights=layout(heights)).heights, heights)
    np.testing.assert_array_equal(traverse.Terrain(layout(heights), 0.1).heights, heights)


@layouts
def test_tables(layout):
    x = exact(40, 210)
    forests = [traverse.Forest(2, random_state=0).fit(rows, x[:, 0]) for rows in (x, layout(x))]
    np.testing.assert_array_equal(forests[1].predict(layout(x)), forests[0].predict(x))
    extractor = traverse.Extractor("model4")
    np.testing.assert_array_equal(extractor(layout(x)), extractor(x))


def test_a_strided_vector():
    forest = traverse.Forest(1, bootstrap=False).fit(
        [[12], [56]], np.array([12, 34, 56], "f4")[::2]
    )
    assert forest.predict([[0], [99]]).tolist() == [12, 56]


def test_organised_and_structured_clouds(floor):
    structured = np.zeros(len(floor), [("ring", "u1"), ("z", "f8"), ("x", "f8"), ("y", "f8")])
    structured["x"], structured["y"], structured["z"] = floor.T
    for points in (structured, floor.reshape(80, -1, 3)):
        np.testing.assert_array_equal(traverse.Cloud(points).points, floor)


def test_named_columns_go_by_their_names_and_keep_their_mask():
    table = pd.DataFrame({"z": [3.0], "intensity": [9], "x": [1.0], "y": [2.0]})
    for points in (table, table[["z", "x", "y"]]):
        assert traverse.Cloud(points).points.tolist() == [[1, 2, 3]]
    masked = np.ma.array([(1, 2, -9999)], [(axis, "f4") for axis in "xyz"], mask=[(0, 0, 1)])
    np.testing.assert_array_equal(traverse.Cloud(masked).points, [[1, 2, np.nan]])


def test_a_series_goes_by_its_order_and_not_by_its_index():
    assert traverse.Terrain([[0]], 1, pd.Series([5, 7], index=[1, 0])).origin == (5, 7)
    assert traverse.Pose(pd.Series({"x": 1, "y": 2, "z": 3})).position == (1, 2, 3)


def test_utm_coordinates_keep_their_centimetres(robot):
    points = [[388096.52, 3948996 + north, north] for north in (0.02, 0.07, 0.12)]
    ground = traverse.Map()
    ground.insert(points, robot.standing(388095, 3948996))
    assert ground.height(*np.transpose(points)[:2]) == pytest.approx([0.02, 0.07, 0.12], abs=1e-3)


def test_masked_cells_are_unseen():
    heights = np.ma.masked_equal([[1, -9999]], -9999)
    np.testing.assert_array_equal(traverse.Terrain(heights, 1).heights, [[1, np.nan]])


def test_results_are_copies_that_refuse_a_write_which_would_be_lost():
    dem = traverse.Dem(heights=np.zeros((20, 5)))
    before = dem.heights
    dem.heights = before + 1
    assert not before.any()
    with pytest.raises(ValueError, match="read-only"):
        dem.heights[0, 0] = 2


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda: traverse.Cloud(np.zeros((3, 9))), r"\(3, 9\), expected \(n, 3\)"),
        (lambda: traverse.Cloud(np.zeros((9, 4))), r"\(9, 4\), expected \(n, 3\)"),
        (lambda: traverse.Cloud(np.zeros(2, "f4,f4")), "expected x, y and z"),
        (lambda: traverse.Dem(heights=np.zeros((5, 20))), r"\(5, 20\), expected \(20, 5\)"),
        (lambda: traverse.Terrain([1, 2], 1), r"expected \(rows, columns\)"),
        (lambda: traverse.Extractor("model4")(np.zeros(209)), r"expected \(210,\) or \(n, 210\)"),
        (
            lambda: traverse.Terrain([[1]], 1, (0, 0, 0)),
            r"origin is \(0, 0, 0\), expected 2 numbers",
        ),
        (lambda: traverse.decide([], (0, 0)), r"x, y, z, yaw.* expected \(4,\)"),
    ],
)
def test_a_wrong_shape_names_the_right_one(act, message):
    with pytest.raises(ValueError, match=message):
        act()
