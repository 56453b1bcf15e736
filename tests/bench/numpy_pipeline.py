"""From a scan to a command in NumPy and scikit-learn, with the model's own trees, as a peer.

It maps, cuts a DEM, extracts the "tracks" features, asks the forests, gates the way and takes a
posture. It finds no stability margin and refines no flipper angle, which saves it time.
"""

from math import cos, hypot, inf, sin, tan

import numpy as np
from forest_export import as_scikit_learn
from numpy_map import NumpyMap

import traverse

ZONE_EDGES = np.array([-2.8, -1.2, 0, 1.2, 2.4, 4, 6])
# The way that each pair of flippers points, and how far it is taken to reach.
OUTWARDS, REACHES = np.array([[1, 1, -1], [1.4, 2.4, 1.4]])[:, :, None]
REACTION_TIME, WALL_MARGIN = 0.2, 0.05


def cut_dem(map, geometry, pose, yaw):
    """The highest height and the highest bound in each cell."""
    reach = int(np.hypot(geometry.x[-1], geometry.y[0]) / map.resolution) + 3
    near = slice(map.side // 2 - reach, map.side // 2 + reach)
    x, y = (map.corner[:, None] + np.arange(near.start, near.stop) + 0.5) * map.resolution
    x, y = x - pose.position[0], y[:, None] - pose.position[1]
    row = (x * np.cos(yaw) + y * np.sin(yaw) - geometry.rear) / geometry.resolution
    column = (x * np.sin(yaw) - y * np.cos(yaw)) / geometry.resolution + geometry.columns / 2
    top = map.top[near, near]
    inside = (row >= 0) & (row < geometry.rows) & (column >= 0) & (column < geometry.columns)
    inside &= top < np.inf
    unseen = map.count[near, near][inside] == 0
    cell = (unseen * geometry.rows + row[inside].astype(int)) * geometry.columns
    layers = np.full(2 * geometry.rows * geometry.columns, np.nan)
    sole = pose.position[2] - map.robot.origin_height
    np.fmax.at(layers, cell + column[inside].astype(int), top[inside].astype(float) - sole)
    return layers.reshape(2, *geometry.shape)


class TrackFeatures:
    """The extractor "tracks", for a DEM whose columns fall into three equal lanes."""

    def __init__(self, geometry):
        self.x, self.cell, self.rear = geometry.x, geometry.resolution, geometry.rear
        self.rows = np.arange(geometry.rows)
        self.unit = (self.x[-1] + self.cell / 2) / 6
        first = self.row_at(ZONE_EDGES[:-1] * self.unit)[:, None]
        last = np.maximum(self.row_at(ZONE_EDGES[1:] * self.unit - self.cell)[:, None], first)
        self.zones = (self.rows >= first) & (self.rows <= last)

    def row_at(self, x):
        return np.clip((x - self.rear) / self.cell + 1e-9, 0, len(self.x) - 1).astype(int)

    def lanes(self, heights, bounds):
        """Left, belly and right: as seen, and with a guess for each unseen row."""
        seen, bound = np.fmax.reduce(np.reshape([heights, bounds], (2, len(self.x), 3, -1)), 3)
        known = ~np.isnan(seen)
        level = np.nan_to_num(seen[known.argmax(axis=0), range(3)])
        latest = np.maximum.accumulate(np.where(known, self.rows[:, None], -1))
        same_gap = (latest[:, None] == latest) & np.tri(len(self.x), dtype=bool)[:, :, None]
        lowest = np.fmin.reduce(np.where(same_gap & ~known, bound, np.nan), 1)
        guess = np.fmin(np.where(latest < 0, level, np.take_along_axis(seen, latest, 0)), lowest)
        return seen.T, guess.T

    def zone_features(self, high, low, plane, seen, guess):
        above = np.vstack([high - plane, plane - low, high, guess - plane])[:, None]
        top, depth, level_top, left, belly, right = np.where(self.zones, above, -np.inf).max(2)
        unseen = self.zones @ np.isnan(seen[::2]).mean(axis=0) / self.zones.sum(axis=1)
        lower_top = np.maximum(np.minimum(left, right), -depth)
        ridge = np.clip(belly - top, -self.unit, 4 * self.unit)
        twist = np.minimum(abs(left - right), 2 * self.unit)
        return np.stack([top, lower_top, -depth, level_top, ridge, twist, unseen], 1).ravel()

    def edge_features(self, heights, start):
        edge, rows = 0.25 * self.unit, len(heights)
        steps = np.diff(heights)
        begin = self.row_at(start * self.unit)
        row = begin + 1 + np.append(steps[begin:] > edge, True).argmax()
        rise = heights[row:] - heights[row - 1]
        length = np.append(rise <= edge, True).argmax()
        width = length * self.cell if row + length < rows else 6 * self.unit * (row < rows)
        behind = self.row_at(-self.unit)
        steepest = np.maximum.accumulate(np.append(0, heights[behind + 2 :] - heights[behind:-2]))
        records = self.x[behind + 2 :][np.diff(steepest) > 0.1 * self.unit]
        return [
            self.x[0] + row * self.cell,
            rise[: min(length, 2)].max(initial=0),
            width,
            steepest[-1],
            records[-1] if len(records) else 6 * self.unit,
            steps[behind + 1 :].max(initial=0),
            heights[-1],
        ]

    def touch_features(self, tracks, roll, pitch):
        run = OUTWARDS * self.x - self.unit * np.cos(pitch)
        reached = (run > 0.3 * self.unit) & (run < REACHES * self.unit)
        pivots = self.unit * (np.array([1, -1]) * np.sin(roll) - OUTWARDS * np.sin(pitch))
        slopes = (tracks - pivots[:, :, None]) / run[:, None]
        steepest = slopes.max(axis=2, initial=-2, where=reached[:, None])
        return np.sort(np.arctan(steepest) + OUTWARDS * pitch)[:, ::-1].ravel()

    def __call__(self, heights, bounds, roll, pitch, flippers):
        seen, guess = self.lanes(heights, bounds)
        plane = -np.tan(pitch) * self.x
        rear, front = self.row_at(np.array([-2.2, 2.2]) * self.unit * np.cos(pitch))
        lift = np.clip((plane - guess[::2])[:, rear : front + 1].min(), 0, 2 * self.unit)
        guess += lift
        tracks = np.maximum(guess[::2], np.minimum(plane, 0) - 4 * self.unit)
        high, low = tracks.max(axis=0), tracks.min(axis=0)
        left, right, rear_left, rear_right = flippers
        body = pitch, abs(roll), (left + right) / 2, (rear_left + rear_right) / 2, abs(left - right)
        parts = [
            (*body, lift),
            self.zone_features(high, low, plane, seen, guess),
            self.edge_features(high, 0),
            self.edge_features(-low, -2),
            self.touch_features(guess[::2], roll, pitch),
            np.stack([high - plane, low - plane], 1).ravel(),
        ]
        return np.concatenate(parts)


def clearance(heights, geometry, robot, pitch):
    """The plain rule's verdict, and how far the ground bears both tracks.

    Each row depends on the last and there are few, so a loop is quicker than arrays would be.
    """
    cell, span = geometry.resolution, robot.track_length / 2 + robot.flipper_length
    balance = robot.centre_of_mass[0] * cos(pitch) + robot.centre_of_mass[2] * sin(pitch)
    first = int((balance - geometry.rear) / cell)
    x = geometry.rear + first * cell
    levels, voids, borne_to = [-(x + cell / 2) * tan(pitch)] * 2, [0, 0], [x, x]
    verdict, open_to = "go", inf
    for row in heights[first:].tolist():
        if any(height - max(levels) - max(voids) > robot.max_step_up for height in row):
            verdict, open_to = "stop", x - span - WALL_MARGIN
            break
        x += cell
        for side, height in enumerate((row[0], row[-1])):
            drop = levels[side] - height
            spanned = voids[side] == 0 or hypot(voids[side] + cell, max(drop, 0)) <= span
            if drop <= robot.max_step_down and spanned:
                levels[side], voids[side], borne_to[side] = max(height, levels[side] - cell), 0, x
            else:
                voids[side] += cell
            if voids[side] + cell > span:
                verdict = "stop" if drop > robot.max_step_down else "explore"
        if verdict != "go":
            break
    margin = robot.track_length / 2 * cos(min(pitch, 0)) ** 2
    return verdict, max(min(min(borne_to) - balance - margin, open_to), 0)


class Pipeline:
    def __init__(self, model):
        robot = model.robot
        self.robot, self.postures, self.geometry = robot.config, robot.postures, model.geometry
        self.config = traverse.ControllerConfig()
        self.extract = TrackFeatures(self.geometry)
        self.q_forest = as_scikit_learn(model.forest(robot.posture_names[0]))
        self.nan_forest = as_scikit_learn(model.forest("NaN"))
        self.map, self.held = NumpyMap(robot), None

    def start(self, map):
        """Takes over the ground that is assumed under the robot."""
        window = map.export()
        self.map.corner = np.rint(np.divide(window.origin, window.resolution)).astype(int)
        self.map.top[:] = np.nan_to_num(window.heights, nan=np.inf)
        self.map.count[:] = np.isfinite(window.heights) * 1e-3
        self.held = None

    def predict(self, heights, bounds, state):
        roll, pitch, _ = state.pose.angles
        features = self.extract(heights, bounds, roll, pitch, state.flippers)[None]
        return self.q_forest.predict(features)[0], self.nan_forest.predict(features)[0]

    def step(self, cloud, state, request):
        """Returns the verdict, the Q values and the command."""
        self.map.insert(cloud, state)
        _, pitch, yaw = state.pose.angles
        heights, bounds = cut_dem(self.map, self.geometry, state.pose, yaw)
        q, q_nan = self.predict(heights, bounds, state)
        verdict, distance = clearance(heights, self.geometry, self.robot, pitch)
        unseen = q_nan > self.config.epsilon or distance == 0
        if verdict == "go":
            verdict = "explore" if unseen else "go" if q.max() > self.config.min_q else "stop"
        if self.held is None or q.max() - q[self.held] > self.config.switch_margin:
            self.held = q.argmax()
        lag = self.robot.deceleration * REACTION_TIME
        braking = np.sqrt(lag**2 + 2 * self.robot.deceleration * distance) - lag
        pace = self.robot.cruise_speed if verdict == "go" else self.config.creep_speed
        posture = self.postures[self.held]
        command = traverse.Command(
            speed=min(request.speed, pace, braking),
            yaw_rate=request.yaw_rate,
            flippers=posture.angles,
            torque_limits=posture.torque_limits,
        )
        return verdict, q, command
