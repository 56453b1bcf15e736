"""The exact distance field of four buildings and of scattered posts, against OpenCV and SciPy."""

from functools import partial

import measure

# isort: split
import cv2
import numpy as np
from floor_plans import BUILDINGS, GRIDS, load
from scipy.ndimage import distance_transform_edt

import traverse

SIDE = 1024
PEERS = {
    "OpenCV, precise": lambda free: cv2.distanceTransform(free, cv2.DIST_L2, cv2.DIST_MASK_PRECISE),
    "SciPy": distance_transform_edt,
}


def posts(side):
    return traverse.Occupancy(np.random.default_rng(0).random((side, side)) < 0.01)


def compare(name, plan):
    measure.heading("Distance field, {}, {} by {}".format(name, *plan.grid.shape))
    free = (plan.cells == plan.FREE).astype(np.uint8)
    in_cells = traverse.brushfire(plan) / plan.grid.resolution
    our_time = measure.seconds(partial(traverse.brushfire, plan), 9)
    for peer, transform in PEERS.items():
        np.testing.assert_allclose(in_cells, transform(free), rtol=1e-6)
        measure.against(peer, measure.seconds(partial(transform, free)), our_time, 1)


def main():
    cv2.setNumThreads(1)
    for building in BUILDINGS if GRIDS.exists() else ():
        compare(building, load(building))
    compare("posts", posts(SIDE))
    sides = SIDE, round(SIDE * 10**0.5)
    measure.growth(*(partial(traverse.brushfire, posts(side)) for side in sides))


if __name__ == "__main__":
    main()
