"""Matplotlib's plot of a fan of primitives."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

from traverse import _colours as colours
from traverse._fan import Fan, Primitive
from traverse._plot_parts import halo

_CLASSES = {
    "flat": "#0072b2",
    "low_step": "#56b4e9",
    "high_step": "#e69f00",
    "stairs": "#cc79a7",
    "wall": colours.VERDICTS["stop"],
    "unknown": colours.HATCH,
}


def draw_fan(ax: Axes, fan: Fan, best: Primitive | None) -> None:
    """From above, in the robot's frame, with `best` in bold."""
    config = fan.robot.config
    length = config.track_length + 2 * (config.flipper_length + config.flipper_tip_radius)
    extent = 2 * config.max_step_up
    points = fan.points
    points = points[points[:, 2] < 2 * extent]
    x, y, z = points[np.argsort(points[:, 2])].T
    shades = LinearSegmentedColormap.from_list("heights", colours.HEIGHTS)
    ax.scatter(x, y, c=z, s=2, cmap=shades, vmin=-extent, vmax=extent, rasterized=True)
    named = set()
    for way in fan.primitives:
        along = length * np.array([0.25, 1.25])
        ax.plot(
            along * np.cos(way.heading),
            along * np.sin(way.heading),
            color=_CLASSES[way.ground],
            linewidth=(width := 5 if best and way.heading == best.heading else 2),
            path_effects=halo(width + 2),
            label=None if way.ground in named else way.ground,
        )
        named.add(way.ground)
    ax.set(aspect="equal", xlabel="ahead (m)", ylabel="left (m)")
