"""Messages that RViz draws."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from traverse import Pose
from traverse_ros.port import Fields
from traverse_ros.wire import pose_fields, vector

CUBE, CYLINDER, CUBE_LIST, SPHERE_LIST, TEXT = 1, 3, 6, 7, 9  # Marker's types
_DELETE = 2
_FLOAT32 = 7  # PointField's

Colour = Sequence[float]


def _colour(colour: Colour) -> Fields:
    return {"a": 1.0, **dict(zip("rgba", colour, strict=False))}


def marker(
    header: Fields, name: str, kind: int, pose: Pose, size: Any, colour: Colour, **more: Any
) -> Fields:
    shape = {"type": kind, "pose": pose_fields(pose), "scale": vector(size)}
    return {"header": header, "ns": name, "color": _colour(colour), **shape, **more}


def marker_list(
    header: Fields, name: str, kind: int, pose: Pose, size: Any, parts: Sequence[tuple[Any, Colour]]
) -> Fields:
    """A shape at each of many points, in a colour of its own."""
    if not parts:
        return {"header": header, "ns": name, "action": _DELETE}
    points, colours = [vector(part[0]) for part in parts], [_colour(part[1]) for part in parts]
    return marker(header, name, kind, pose, size, (1, 1, 1), points=points, colors=colours)


def point_cloud(header: Fields, points: ArrayLike) -> Fields:
    """A PointCloud2 of those that are finite."""
    packed = np.asarray(points, "<f4").reshape(-1, 3)
    packed = packed[np.isfinite(packed).all(axis=1)]
    return {
        "header": header,
        "height": 1,
        "width": len(packed),
        "fields": [
            {"name": name, "offset": 4 * index, "datatype": _FLOAT32, "count": 1}
            for index, name in enumerate("xyz")
        ],
        "is_bigendian": False,
        "point_step": 12,
        "row_step": packed.nbytes,
        "data": packed.tobytes(),
        "is_dense": True,
    }
