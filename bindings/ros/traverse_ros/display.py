"""The map, the DEM, the touches and the verdict, for RViz."""

from math import inf, isfinite, isnan

import numpy as np

from traverse import Controller, Map, Pose, State
from traverse_ros.markers import CUBE_LIST, SPHERE_LIST, TEXT, marker, marker_list, point_cloud
from traverse_ros.port import ORDERS, Fields, Port, header
from traverse_ros.status import Status

_PERIOD = 0.2
_VERDICTS = {"go": (0.2, 0.8, 0.3), "explore": (1.0, 0.7, 0.1), "stop": (0.95, 0.2, 0.2)}
_UNSEEN = (1.0, 1.0, 1.0)  # which RViz's rainbow for the map lacks
_GROUND, _NO_GROUND = (0.1, 0.5, 1.0), (1.0, 0.1, 0.6)
_TEXT_HEIGHT = 0.8  # above the robot


class Display:
    """It works only while something listens."""

    def __init__(self, port: Port, frame: str, controller: Controller, ground: Map) -> None:
        self._frame, self._controller, self._map = frame, controller, ground
        self._cells = port.advertise("~/map", "sensor_msgs/PointCloud2", ORDERS)
        self._markers = port.advertise("~/markers", "visualization_msgs/MarkerArray", ORDERS)
        self._time = -inf
        self._text_place = Pose().position  # where the robot was last known to be

    def show(self, now: float, state: State, status: Status) -> None:
        if abs(now - self._time) < _PERIOD:
            return
        self._time, stamp = now, header(now, self._frame)
        if self._cells.has_listeners():
            self._cells.publish(self._seen_cells(stamp))
        if self._markers.has_listeners():
            markers = [self._dem(stamp, state, status), self._touches(stamp)]
            if isfinite(state.pose.position[0]):
                self._text_place = state.pose.position
            self._markers.publish({"markers": [*markers, self._verdict(stamp, status)]})

    def _seen_cells(self, stamp: Fields) -> Fields:
        terrain = self._map.export()
        y, x = (np.indices(terrain.shape) + 0.5) * terrain.resolution
        west, south = terrain.origin
        return point_cloud(stamp, np.dstack([west + x, south + y, terrain.heights]))

    def _dem(self, stamp: Fields, state: State, status: Status) -> Fields:
        """In the verdict's colour; an unseen cell lies level with the tracks."""
        if not isfinite(state.pose.position[0]):
            return marker_list(stamp, "dem", CUBE_LIST, Pose(), (), [])
        dem = self._controller.dem
        grid, ahead = dem.geometry, -1 if dem.direction == "reverse" else 1
        xs, ys = ahead * grid.x, grid.y
        cells = [
            ((xs[row], ys[column], 0), _UNSEEN)
            if isnan(height)
            else ((xs[row], ys[column], height), _VERDICTS[status.verdict])
            for (row, column), height in np.ndenumerate(dem.heights)
        ]
        x, y, z = state.pose.position
        underside = z - self._controller.robot.config.origin_height
        pose = Pose.from_angles(x, y, underside, yaw=state.pose.angles[2])
        side = 0.85 * grid.resolution
        return marker_list(stamp, "dem", CUBE_LIST, pose, (side, side, 0.03), cells)

    def _touches(self, stamp: Fields) -> Fields:
        touches = [
            (touch.position, _GROUND if touch.result == "ground" else _NO_GROUND)
            for touch in self._map.touches
        ]
        return marker_list(stamp, "touches", SPHERE_LIST, Pose(), (0.07,) * 3, touches)

    def _verdict(self, stamp: Fields, status: Status) -> Fields:
        x, y, z = self._text_place
        place, colour = Pose((x, y, z + _TEXT_HEIGHT)), _VERDICTS[status.verdict]
        text = f"{status.verdict}\n{status.reason_code}"
        return marker(stamp, "verdict", TEXT, place, (0, 0, 0.12), colour, text=text)
