"""Arithmetic on poses. Plain floats are quicker than arrays for so few numbers."""

import math

from traverse._state import Pose

_SMALL_ANGLE = 1e-6


def is_finite(pose: Pose) -> bool:
    return all(map(math.isfinite, (*pose.position, *pose.orientation)))


def compose(outer: Pose, inner: Pose) -> Pose:
    """Where `inner`, given in the frame of `outer`, is in the frame that `outer` is given in."""
    (x, y, z, w), (a, b, c, d) = outer.orientation, inner.orientation
    (px, py, pz), (ox, oy, oz) = inner.position, outer.position
    tx, ty, tz = 2 * (y * pz - z * py), 2 * (z * px - x * pz), 2 * (x * py - y * px)
    position = (
        ox + (px + w * tx + y * tz - z * ty),
        oy + (py + w * ty + z * tx - x * tz),
        oz + (pz + w * tz + x * ty - y * tx),
    )
    orientation = (
        w * a + x * d + y * c - z * b,
        w * b - x * c + y * d + z * a,
        w * c + x * b - y * a + z * d,
        w * d - x * a - y * b - z * c,
    )
    return Pose(position, orientation)


def invert(pose: Pose) -> Pose:
    x, y, z, w = pose.orientation
    return compose(Pose(orientation=(-x, -y, -z, w)), Pose(tuple(-p for p in pose.position)))


def blend(start: Pose, end: Pose, share: float) -> Pose:
    """Along a straight line, turning evenly and the short way round."""
    pairs = list(zip(start.orientation, end.orientation, strict=True))
    cosine = sum(a * b for a, b in pairs)
    angle = math.acos(min(abs(cosine), 1.0))
    first, second = 1 - share, share
    if angle > _SMALL_ANGLE:
        first, second = (math.sin(weight * angle) / math.sin(angle) for weight in (first, second))
    second = math.copysign(second, cosine)
    return Pose(
        tuple(a + share * (b - a) for a, b in zip(start.position, end.position, strict=True)),
        tuple(first * a + second * b for a, b in pairs),
    )
