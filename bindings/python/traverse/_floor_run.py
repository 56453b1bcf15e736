"""Exploring in the kinematic simulator."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from traverse import _native as c
from traverse._arrays import as_rows
from traverse._explorer import copy_path
from traverse._handle import Handle, call, expect, until_none
from traverse._mapper import copy_coverage, copy_occupancy
from traverse._occupancy import Occupancy
from traverse._path import Path
from traverse._progress import Progress, Reporter
from traverse._public import public
from traverse._records import Record, struct
from traverse._robot import DEFAULT_ROBOT, RobotLike, as_robot


@public
@dataclass(frozen=True, kw_only=True)
class FloorResult(Record):
    """`coverage` is the share of `reachable_area` that the robots' map has right.

    Distances are of all robots together. It has `finished` if `status` is "complete" or
    "unreachable".
    """

    _flags: ClassVar = ("finished",)

    finished: bool
    status: str
    coverage: float
    reachable_area: float
    distance: float
    distance_to_95: float
    time: float
    collisions: int
    searches: int


@public
class FloorRun(Handle):
    """Simulated round robots explore `truth`, on which all that is not free is solid.

    `starts` is x, y and yaw, or a row of them for each robot. `robot` gives their speeds. A copy
    runs again, with the same result.
    """

    _arguments: tuple[Any, ...]
    _settings: dict[str, Any]

    def __init__(
        self,
        truth: Occupancy,
        starts: ArrayLike,
        strategy: str = "tour",
        *,
        robot: RobotLike = DEFAULT_ROBOT,
        radius: float = 0.3,
        margin: float = 0.02,
        range: float = 5.0,
        seed: int = 0,
        range_noise: float = 0.01,
        time_limit: float = 86400.0,
        progress: Progress = None,
    ) -> None:
        truth, robot = copy(expect("truth", truth, Occupancy)), as_robot(robot)
        poses = as_rows("starts", starts, 3)[0].copy()
        exploring = {"radius": radius, "margin": margin, "range": range, "seed": seed}
        running = {"range_noise": range_noise, "time_limit": time_limit}
        explorer = struct(c.trv_explorer_config, strategy=strategy, robots=len(poses), **exploring)
        config = struct(c.trv_floor_config, explorer=explorer, **running)
        with Reporter(progress) as reporter:
            given = truth, robot, poses, len(poses), config, c.trvpy_progress_slot, reporter
            made = call(c.trv_floor_run_create, *given)
        settings = {"robot": robot, **exploring, **running}
        self._adopt(made, arguments=(truth, poses, strategy), settings=settings)

    @property
    def result(self) -> FloorResult:
        view = call(c.trv_floor_run_result, self)
        return FloorResult._read(view, status=c.trv_explore_status_name(view.status))

    @property
    def trails(self) -> tuple[Path, ...]:
        return tuple(map(copy_path, call(partial(until_none, c.trv_floor_run_trail), self)))

    @property
    def occupancy(self) -> Occupancy:
        """The map that the robots made."""
        return copy_occupancy(call(c.trv_floor_run_mapper, self))

    @property
    def coverage(self) -> NDArray[np.bool_]:
        """The cells of that map which they saw from within 2 m."""
        return copy_coverage(call(c.trv_floor_run_mapper, self))

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(FloorRun, progress=False, **self._settings), self._arguments

    def __repr__(self) -> str:
        result = self.result
        figures = {"coverage": round(result.coverage, 4), "distance": round(result.distance, 1)}
        return self._describe(strategy=self._arguments[2], status=result.status, **figures)
