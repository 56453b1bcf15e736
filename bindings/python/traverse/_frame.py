"""A simulator from the side, as pixels. NumPy alone draws it, fast enough for a video."""

from math import cos, sin

import numpy as np
from numpy.typing import NDArray

from traverse import _colours as colours
from traverse._arrays import Floats
from traverse._map import Map
from traverse._outline import from_side, reach
from traverse._simulator import Simulator

_ROWS, _COLUMNS = 320, 640


def _inside(polygon: Floats, x: Floats, z: Floats) -> NDArray[np.bool_]:
    """For a convex polygon, whichever way round it runs."""
    (x0, z0), (dx, dz) = polygon.T, (np.roll(polygon, -1, axis=0) - polygon).T
    sides = dx * (z[:, None, None] - z0) - dz * (x[None, :, None] - x0)
    return np.asarray((sides >= 0).all(axis=2) | (sides <= 0).all(axis=2))


def draw_frame(simulator: Simulator, map: Map) -> NDArray[np.uint8]:
    """The true robot and ground, with a dark line for what the map has seen of it."""
    state, shape = simulator.true_state, simulator.robot.config
    (x, y, z), yaw = state.pose.position, simulator.course.start[2]
    pixel = 6 * reach(shape) / _COLUMNS
    ahead = (np.arange(_COLUMNS, dtype=np.float64) - _COLUMNS / 3) * pixel
    up = z + (_ROWS / 2 - np.arange(_ROWS, dtype=np.float64)) * pixel
    line = x + ahead * cos(yaw), y + ahead * sin(yaw)

    frame = np.full((_ROWS, _COLUMNS, 3), 255, np.uint8)
    frame[up[:, None] <= simulator.course.height(*line)] = colours.channels(colours.GROUND)
    frame[np.abs(up[:, None] - map.height(*line)) <= 1.5 * pixel] = colours.channels(colours.INK)
    shades = colours.of_parts(colours.ROBOT)
    for kind, part in from_side(shape, state, 0):
        columns = np.flatnonzero((ahead >= part[:, 0].min()) & (ahead <= part[:, 0].max()))
        rows = np.flatnonzero((up >= part[:, 1].min()) & (up <= part[:, 1].max()))
        i, j = np.nonzero(_inside(part, ahead[columns], up[rows]))
        frame[rows[i], columns[j]] = colours.channels(shades[kind])
    return frame
