"""The elevation map of docs/mapping.md in vectorised NumPy, as a peer.

It filters points, sorts them into spans, casts their rays, drops strays, follows the ground and
fuses. It leaves out the rules for swarms, overhangs and spikes, and has simpler ones for clearing.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

SURFACE_BAND, TOP_BAND, ROBOT_MARGIN = 0.08, 0.02, 0.05
HIDDEN_RISE, RIM_SLOPE, POLE_GAP = 0.8, 0.3, 0.3
CLEARLY_BELOW, STRIKES, MEMORY_POINTS = 0.06, 4, 20
NEIGHBOURS = np.array([[1, 1, 0, -1, -1, -1, 0, 1], [0, 1, 1, 1, 0, -1, -1, -1]])
COLUMN_HEIGHT = 1024.0  # cells lie this far apart in the key that sorts points
RAYS_AT_ONCE = 512  # their samples then stay in the cache


def frame_of(pose):
    turn = Rotation.from_quat(pose.orientation).as_matrix()
    return turn.astype(np.float32), np.array(pose.position, np.float32)[:, None]


class Spans(NamedTuple):
    """Runs of points with no gap in height, by cell and then from the lowest up."""

    cell: np.ndarray
    count: np.ndarray
    low: np.ndarray
    high: np.ndarray
    mean: np.ndarray

    def where(self, kept):
        return Spans(*(field[kept] for field in self))


class NumpyMap:
    """`top` is a seen cell's height, and else the lowest ray over it. Both are indexed [y, x]."""

    def __init__(self, robot, resolution=0.05, side=160):
        self.robot, self.sensor = robot.config, robot.sensors[0]
        self.resolution, self.side = resolution, side
        self.corner = np.full(2, -(side // 2))
        self.top = np.full((side, side), np.inf, np.float32)
        self.count = np.zeros((side, side), np.float32)

    @property
    def heights(self):
        return np.where(self.count > 0, self.top, np.nan)

    def clear(self):
        self.top[:], self.count[:] = np.inf, 0

    def recentre(self, position):
        corner = np.floor(np.divide(position[:2], self.resolution)).astype(int) - self.side // 2
        for axis, shift in zip((1, 0), corner - self.corner, strict=True):
            if shift:
                fresh = slice(-shift, None) if shift > 0 else slice(-shift)
                self.top, self.count = (np.roll(a, -shift, axis) for a in (self.top, self.count))
                self.top.swapaxes(0, axis)[fresh] = np.inf
                self.count.swapaxes(0, axis)[fresh] = 0
        self.corner = corner

    def to_cells(self, xy):
        return xy / np.float32(self.resolution) - self.corner.astype(np.float32)[:, None]

    def is_on_robot(self, points, state):
        """The hull as a box, and each belt as a tapered capsule."""
        robot = self.robot
        turn, origin = frame_of(state.pose)
        local = turn.T @ (points - origin)
        half_width = (robot.flipper_separation + robot.flipper_width) / 2 + ROBOT_MARGIN
        half_length = robot.track_length / 2 + robot.flipper_length + 2 * ROBOT_MARGIN
        near = np.flatnonzero((abs(local[0]) < half_length) & (abs(local[1]) < half_width))
        x, y, z = local[:, near]
        low, high = np.array([robot.body_min, robot.body_max])[:, :, None]
        hull = (local[:, near] > low - ROBOT_MARGIN) & (local[:, near] < high + ROBOT_MARGIN)
        out = abs(x) - robot.track_length / 2
        up = z + robot.origin_height - robot.track_radius
        track = np.hypot(np.maximum(out, 0), up) < robot.track_radius + ROBOT_MARGIN
        track &= abs(abs(y) - robot.track_separation / 2) < robot.track_width / 2 + ROBOT_MARGIN
        taper = (robot.track_radius - robot.flipper_tip_radius) / robot.flipper_length
        angle = np.take(state.flippers, 2 * (x < 0) + (y < 0)) - np.arcsin(taper)
        cosine, sine = np.cos(angle), np.sin(angle)
        along = np.clip(out * cosine + up * sine, 0, robot.flipper_length)
        gap = np.hypot(out - along * cosine, up - along * sine) - robot.track_radius + along * taper
        flipper = gap < ROBOT_MARGIN
        flipper &= (
            abs(abs(y) - robot.flipper_separation / 2) < robot.flipper_width / 2 + ROBOT_MARGIN
        )
        on_robot = np.zeros(points.shape[1], bool)
        on_robot[near] = hull.all(axis=0) | track | flipper
        return on_robot

    def sift(self, cloud, state):
        """The usable points in the world, as three rows."""
        points = np.ascontiguousarray(cloud.points.T)
        square = np.einsum("ij,ij->j", points, points)
        if cloud.sensor_pose is None:
            points = points.compress(square > 0, axis=1)
        else:
            usable = (square >= self.sensor.min_range**2) & (square <= self.sensor.max_range**2)
            turn, origin = frame_of(cloud.sensor_pose)
            points = turn @ points.compress(usable, axis=1) + origin
        return points.compress(~self.is_on_robot(points, state), axis=1)

    def cast(self, sensor_pose, points, spans):
        """Samples each ray once a cell along its longer axis."""
        eye = np.array(sensor_pose.position, np.float32)[:, None]
        start = np.vstack([self.to_cells(eye[:2]), eye[2:]])
        ray = np.vstack([self.to_cells(points[:2]), points[2:]]) - start
        along_y = abs(ray[1]) > abs(ray[0])
        origin, run = np.where(along_y, start[1], start[0]), np.where(along_y, ray[1], ray[0])
        last = np.floor(np.clip(origin + run, -1, self.side))
        steps = (abs(last - np.floor(origin)) - 1).astype(np.int16)
        order = np.argsort(steps, kind="stable")[np.count_nonzero(steps <= 0) :]
        lead = ((np.floor(origin) + 0.5 - origin) * np.sign(run)).take(order)
        step = ray.take(order, axis=1) / abs(run.take(order))
        first = start + lead * step
        first[2] += abs(step[2]) / 2
        steps = steps.take(order)

        top, seen = self.top.reshape(-1), self.count.reshape(-1) > 0
        limit = np.where(seen, top - CLEARLY_BELOW, top)
        lowest, strikes = top.copy(), np.zeros(top.size, np.intp)
        for begin in range(0, len(order), RAYS_AT_ONCE):
            part = slice(begin, begin + RAYS_AT_ONCE)
            taken = np.arange(1, steps[part][-1] + 1, dtype=np.float32)[:, None]
            x, y, z = first[:, None, part] + taken * step[:, None, part]
            cells = y.astype(np.int32) * self.side + x.astype(np.int32)
            below = (z < limit.take(cells, mode="clip")) & (taken <= steps[part])
            cells = cells[below].clip(0, top.size - 1)
            np.minimum.at(lowest, cells, z[below])
            np.add.at(strikes, cells, 1)
        strikes[spans.cell[spans.high > lowest[spans.cell]]] = 0
        gone = ~seen | (strikes >= STRIKES)
        np.copyto(top, lowest, where=gone)
        self.count.reshape(-1)[gone] = 0

    def bin(self, points):
        x, y = self.to_cells(points[:2])
        inside = (x >= 0) & (x < self.side) & (y >= 0) & (y < self.side)
        cells = y[inside].astype(np.intp) * self.side + x[inside].astype(np.intp)
        keys = np.sort(cells * COLUMN_HEIGHT + points[2][inside])
        starts = np.flatnonzero(np.diff(keys, prepend=-np.inf) > SURFACE_BAND)
        count = np.diff(starts, append=len(keys))
        heights = np.array(
            [keys[starts], keys[starts + count - 1], np.add.reduceat(keys, starts) / count]
        )
        cells = np.rint(heights[0] / COLUMN_HEIGHT).astype(np.intp)
        return Spans(cells, count, *(heights - cells * COLUMN_HEIGHT).astype(np.float32))

    def find_strays(self, spans, dense):
        """Lone points with no company in the nine cells, and with empty space below or behind."""
        lone = np.flatnonzero(spans.count == 1)
        cell, z = spans.cell[lone], spans.mean[lone]
        around = cell + np.append(0, NEIGHBOURS[0] + self.side * NEIGHBOURS[1])[:, None]
        top = self.top.take(around, mode="clip")
        seen = self.count.take(around, mode="clip") > 0
        lower = top < z - SURFACE_BAND
        company = (seen & ~lower & (top < z + POLE_GAP)).any(axis=0)

        # The first span of each of those cells that reaches the point's level, and the one below.
        level = np.searchsorted(
            spans.cell * COLUMN_HEIGHT + spans.high, around * COLUMN_HEIGHT + (z - SURFACE_BAND)
        )
        below = np.maximum(level - 1, 0)
        level[0] += 1
        level = np.minimum(level, len(spans.cell) - 1)
        company |= ((spans.cell[level] == around) & (spans.low[level] < z + POLE_GAP)).any(axis=0)
        is_below = spans.cell[below] == around
        lower |= is_below
        stacked = is_below & (spans.cell[below - 1] == around) & (spans.high[below] > z - POLE_GAP)

        y, x = np.divmod(cell, self.side)
        away = np.rint(np.arctan2(y - self.side // 2, x - self.side // 2) * 4 / np.pi).astype(int)
        exposed = dense | (lower[0] & ~seen[0]) | lower[1 + away % 8, np.arange(len(lone))]
        strays = np.zeros(len(spans.cell), bool)
        strays[lone] = exposed & ~company & ~stacked.any(axis=0)
        return strays

    def follow_ground(self, cells, lowest, sole):
        """Walks from the robot to all these cells at once. Returns how high ground may be there."""
        start = self.to_cells(sole[:2, None])
        way = np.array(np.divmod(cells, self.side)[::-1], np.float32) + 0.5 - start
        steps = abs(way).max(axis=0).astype(np.int16) + 1
        order = np.argsort(-steps, kind="stable")
        way = (way / steps).take(order, axis=1)
        stride = np.hypot(*way) * np.float32(self.resolution)
        rim, hidden, ceiling = np.array([[sole[2]], [0], [np.inf]], np.float32).repeat(
            len(cells), 1
        )

        def cut(part):
            sure = rim[part] + self.robot.height
            return np.maximum(np.minimum(sure + hidden[part], ceiling[part] - SURFACE_BAND), sure)

        walking = np.searchsorted(-steps[order], -np.arange(2, steps.max(initial=0)))
        for step, count in enumerate(walking.tolist(), 1):
            part = slice(count)
            x, y = (start + step * way[:, part]).astype(np.int32)
            low = lowest.take(y * self.side + x)
            np.minimum(hidden[part] + stride[part], HIDDEN_RISE, out=hidden[part])
            ground = low <= cut(part)
            ceiling[part] = np.where(ground, np.inf, np.where(low < np.inf, low, ceiling[part]))
            np.copyto(
                rim[part], np.maximum(low, rim[part] - RIM_SLOPE * stride[part]), where=ground
            )
            hidden[part] *= ~ground
        cuts = np.empty(len(cells), np.float32)
        cuts[order] = cut(slice(None))
        return cuts

    def find_ground(self, spans, sole):
        """Of each cell whose lowest stack of spans is ground, that stack's top span."""
        new_cell = np.diff(spans.cell, prepend=-1) > 0
        bottoms = np.flatnonzero(
            new_cell | (spans.low - np.roll(spans.high, 1) > self.robot.height)
        )
        tops = (np.append(bottoms[1:], len(spans.cell)) - 1)[new_cell[bottoms]]
        cells, low = spans.cell[new_cell], spans.low[new_cell]
        lowest = np.where(self.count > 0, self.top, np.inf).reshape(-1)
        ground = (low - lowest[cells] <= self.robot.height) & (lowest[cells] < np.inf)
        ground |= abs(low - sole[2]) < SURFACE_BAND
        lowest[cells] = np.minimum(lowest[cells], low)
        doubtful = np.flatnonzero(~ground)
        ground[doubtful] = low[doubtful] <= self.follow_ground(cells[doubtful], lowest, sole)
        return spans.where(tops[ground])

    def insert(self, cloud, state):
        self.recentre(state.pose.position)
        points = self.sift(cloud, state)
        spans = self.bin(points)
        if cloud.sensor_pose is not None:
            self.cast(cloud.sensor_pose, points, spans)
        spans = spans.where(~self.find_strays(spans, dense=cloud.sensor_pose is None))
        sole = np.subtract(state.pose.position, (0, 0, self.robot.origin_height), dtype=np.float32)
        self.fuse(self.find_ground(spans, sole))

    def fuse(self, spans):
        hit, fresh, low, high, mean = spans
        face = high - low > SURFACE_BAND
        top, count = self.top.reshape(-1), self.count.reshape(-1)
        z, old = np.where(face, high, mean), count[hit]
        height = np.where(old > 0, top[hit], z)
        rise = z - height
        level = ~face & (abs(rise) <= SURFACE_BAND)
        share = fresh / (fresh + np.minimum(old, np.maximum(MEMORY_POINTS, 3 * fresh)))
        top[hit] = height + rise * np.where(level, share, rise > TOP_BAND)
        count[hit] = old + fresh
