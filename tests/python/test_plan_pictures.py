"""The two ways to draw a plan are held to the same claims."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

import traverse
from traverse import Occupancy, pictures, plot

pytestmark = pytest.mark.filterwarnings("error")

WALL, PATH, TRAIL, SLOW = (0x22, 0x26, 0x2B), (0xD8, 0x1B, 0x60), (11, 79, 168), (0x9A, 0x4E, 0x12)


@pytest.fixture(params=["pictures", "plot"])
def draw(request, tmp_path):
    def drawn(*arguments, **keywords):
        if request.param == "pictures":
            pictures.plan(tmp_path / "plan.png", *arguments, **keywords)
        else:
            figure = Figure((6, 6), dpi=150, layout="constrained")
            plot.plan(*arguments, **keywords, ax=figure.add_subplot())
            figure.savefig(tmp_path / "plan.png")
        with Image.open(tmp_path / "plan.png") as image:
            return np.array(image.convert("RGB"))

    return drawn


def where(pixels, colour):
    """Rightwards and upwards, as shares of the picture."""
    rows, columns = np.nonzero((pixels == colour).all(axis=2))
    return np.column_stack((columns / pixels.shape[1], 1 - rows / len(pixels)))


def quarter(pixels, colour):
    return tuple(np.sign(np.median(where(pixels, colour), axis=0) - 0.5))


@pytest.mark.parametrize(
    ("yaw", "y_down", "expected"),
    [(0, False, (1, -1)), (0, True, (1, 1)), (np.pi / 2, False, (1, 1)), (np.pi, False, (-1, 1))],
)
def test_a_wall_is_where_the_world_has_it(draw, yaw, y_down, expected):
    floor = Occupancy([[0, 100], [0, 0]], 1, (388096, 3948996), yaw)
    assert quarter(draw(floor, y_down=y_down), WALL) == expected


def test_the_path_the_trail_and_the_layer_are_in_their_places(draw):
    layer = np.full((2, 2), np.nan)
    layer[1, 0] = 0
    lines = {"path": [(1.5, 0.1), (1.5, 0.9)], "trail": [(1.5, 1.3), (1.5, 1.9)]}
    pixels = draw(Occupancy(np.zeros((2, 2))), **lines, layer=layer)
    places = [quarter(pixels, colour) for colour in (PATH, TRAIL, SLOW)]
    assert places == [(1, -1), (1, 1), (-1, 1)]


def test_a_large_map_is_cropped_to_what_is_known(draw):
    cells = np.full((500, 500), -1)
    cells[400:404, 100:104] = 100
    assert (draw(Occupancy(cells)) == WALL).all(axis=2).mean() > 0.3


def test_a_failed_plan_says_why(draw):
    floor = Occupancy([[0, 100, 0]])
    planner, ends = traverse.Planner(floor), {"start": (0.5, 0.5), "goal": (2.5, 0.5)}
    cut_off, blocked = (planner.plan((0.5, 0.5), (x, 0.5)) for x in (2.5, 1.5))
    assert not np.array_equal(draw(floor, cut_off, **ends), draw(floor, blocked, **ends))


def test_a_map_is_drawn_as_its_terrain(draw):
    unseen = traverse.Map()
    assert np.array_equal(draw(unseen), draw(unseen.export()))


def test_a_thin_wall_stays_in_the_picture_of_a_huge_map(tmp_path):
    cells = np.zeros((40, 40000))
    cells[21] = 100
    pictures.plan(tmp_path / "plan.png", Occupancy(cells))
    with Image.open(tmp_path / "plan.png") as image:
        assert (np.array(image.convert("L"))[200:300, 400:1800] < 190).any(axis=0).all()


def test_wrong_arguments_are_named(draw):
    floor = Occupancy([[0, 0]])
    with pytest.raises(TypeError, match="expected an Occupancy, a Terrain or a Map"):
        draw(np.zeros((2, 2)))
    with pytest.raises(ValueError, match=r"layer has shape \(2, 1\)"):
        draw(floor, layer=[[0], [0]])
    with pytest.raises(ValueError, match="layer holds 2"):
        draw(floor, layer=[[0, 2]])
    with pytest.raises(ValueError, match="radius is -1"):
        draw(floor, radius=-1)
