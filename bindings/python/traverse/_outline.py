"""A robot's parts as convex polygons, for drawing."""

from math import acos, asin, atan2, cos, dist, isfinite, pi, sin

import numpy as np

from traverse._arrays import Floats
from traverse._robot import RobotConfig
from traverse._state import State

_Wheel = tuple[float, float, float]  # x, z and radius


def placed(polygon: Floats, x: float, y: float, angle: float) -> Floats:
    """Turned anticlockwise, then moved."""
    turn = np.array([[cos(angle), sin(angle)], [-sin(angle), cos(angle)]])
    return np.asarray(polygon @ turn + (x, y))


def _box(x0: float, x1: float, y0: float, y1: float) -> Floats:
    return np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])


def _belt(one: _Wheel, other: _Wheel) -> Floats:
    heading = atan2(other[1] - one[1], other[0] - one[0])
    tangent = acos((one[2] - other[2]) / dist(one[:2], other[:2]))
    arcs = (one, tangent, 2 * pi - tangent), (other, -tangent, tangent)
    points = [
        (x + radius * cos(angle), z + radius * sin(angle))
        for (x, z, radius), first, last in arcs
        for angle in heading + np.linspace(first, last, 12)
    ]
    return np.array(points)


def _pivot(robot: RobotConfig, flipper: int) -> _Wheel:
    x = robot.track_length / 2 * (1 if flipper < 2 else -1)
    return x, robot.track_radius - robot.origin_height, robot.track_radius


def _flipper(robot: RobotConfig, flipper: int, angle: float) -> Floats:
    x, z, radius = pivot = _pivot(robot, flipper)
    length, tip_radius = robot.flipper_length, robot.flipper_tip_radius
    # At angle zero the lower belt is level, so the centre line slopes down by the taper.
    slope = angle - asin((radius - tip_radius) / length)
    return _belt(pivot, (x + np.sign(x) * length * cos(slope), z + length * sin(slope), tip_radius))


def reach(robot: RobotConfig) -> float:
    """From the origin to the tip of a flat flipper."""
    return robot.track_length / 2 + robot.flipper_length + robot.flipper_tip_radius


def from_above(robot: RobotConfig) -> list[Floats]:
    """In the robot's frame, with flat flippers."""
    parts = [_box(robot.body_min[0], robot.body_max[0], robot.body_min[1], robot.body_max[1])]
    axle, radius = robot.track_length / 2, robot.track_radius
    for side in (-1, 1):
        track = (side * robot.track_separation + np.array([-1, 1]) * robot.track_width) / 2
        flipper = (side * robot.flipper_separation + np.array([-1, 1]) * robot.flipper_width) / 2
        parts.append(_box(-axle - radius, axle + radius, *track))
        parts += [_box(end * (axle - radius), end * reach(robot), *flipper) for end in (-1, 1)]
    return parts


def from_side(robot: RobotConfig, state: State, distance: float) -> list[tuple[str, Floats]]:
    """Seen from its right, far parts first: "body", "track" and "flipper"."""

    def flippers(*indexes: int) -> list[Floats]:
        angles = state.flippers
        return [_flipper(robot, i, angles[i]) for i in indexes if isfinite(angles[i])]

    body = _box(robot.body_min[0], robot.body_max[0], robot.body_min[2], robot.body_max[2])
    parts = [
        *(("body", part) for part in (*flippers(0, 2), body)),
        ("track", _belt(_pivot(robot, 1), _pivot(robot, 3))),
        *(("flipper", part) for part in flippers(1, 3)),
    ]
    height, pitch = state.pose.position[2], state.pose.angles[1]
    return [(kind, placed(part, distance, height, -pitch)) for kind, part in parts]
