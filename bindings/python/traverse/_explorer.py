"""Where to go to see the rest of a building."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

from numpy.typing import ArrayLike

from traverse import _native as c
from traverse._arrays import as_float, shaped
from traverse._grid import Grid
from traverse._handle import Handle, call, until_none
from traverse._mapper import map_to_c
from traverse._occupancy import Occupancy
from traverse._path import Path
from traverse._public import public
from traverse._records import Numbers, Record, struct, to_c
from traverse._state import State


def copy_path(view: Any) -> Path:
    count = c.trv_path_count(view)
    return Path._wrap(c.trv_path_create(c.trv_path_points(view), count, c.trv_path_cost(view)))


@public
@dataclass(frozen=True, kw_only=True)
class Frontier(Record):
    """A stretch of the edge of the unknown. The robot can stand at `position`, in its middle.

    `cost` is that of the way there, and `gain` the unknown area in range beyond it.
    """

    position: tuple[float, float]
    width: float
    cost: float
    gain: float


@public
@dataclass(frozen=True, kw_only=True)
class ExploreReport(Record):
    """`status` is "under_way", or else "complete", "unreachable", "waiting" or "blocked".

    Only the first has a `path`, to `target`, where the robot should face `yaw` unless that is NaN.
    If it has `changed`, the follower must be told.
    """

    _flags: ClassVar = ("changed",)

    status: str
    changed: bool
    target: tuple[float, float]
    yaw: float
    path: Path
    searches: int


@public
class Explorer(Handle):
    """Chooses targets and paths for round robots that share a floor plan on `grid`.

    It never drives. A copy has the same map and ground to avoid, and chooses its targets anew.
    """

    STRATEGIES: ClassVar[tuple[str, ...]] = tuple(until_none(c.trv_explorer_strategy))

    _changes = True
    _grid: Grid
    _settings: dict[str, Any]
    _map: list[Any]
    _avoided: list[tuple[Numbers, float]]

    def __init__(
        self,
        grid: Grid,
        strategy: str = "tour",
        *,
        robots: int = 1,
        radius: float = 0.3,
        margin: float = 0.02,
        range: float = 5.0,
        tolerance: float = 0.15,
        patience: float = 30.0,
        seed: int = 0,
    ) -> None:
        settings = {"strategy": strategy, "robots": robots, "radius": radius, "margin": margin}
        settings |= {"range": range, "tolerance": tolerance, "patience": patience, "seed": seed}
        config = struct(c.trv_explorer_config, **settings)
        made = call(c.trv_explorer_create, to_c("grid", grid, Grid), config)
        self._adopt(made, grid=grid, settings=settings, map=[], avoided=[])

    def set_map(self, occupancy: Occupancy, coverage: ArrayLike | None = None) -> None:
        """Takes in the latest floor plan. Only "paper" reads the `coverage`, as of a Mapper."""
        occupancy, covered, count = map_to_c(occupancy, coverage)
        with self._guard.lock:
            call(c.trv_explorer_set_map, self, occupancy, covered, count)
            self._map[:] = copy(occupancy), covered

    def avoid(self, centre: Numbers, radius: float) -> None:
        """Keeps all robots off a disc of ground for good, such as where the gate said "stop"."""
        disc = shaped("centre", centre, 2).copy(), as_float("radius", radius)
        with self._guard.lock:
            call(c.trv_explorer_avoid, self, *disc)
            self._avoided.append(disc)

    def step(self, state: State, robot: int = 0) -> ExploreReport:
        """Keeps a robot's target, or chooses another. Call it after each new map."""
        report = c.trv_explore_report()
        with self._guard.lock:
            call(c.trv_explorer_step, self, robot, to_c("state", state, State), report)
            path = call(lambda ours: copy_path(c.trv_explorer_path(ours, robot)), self)
        status = c.trv_explore_status_name(report.status)
        return ExploreReport._read(report, status=status, path=path)

    @property
    def frontiers(self) -> tuple[Frontier, ...]:
        """Those that the latest search could reach, nearest first."""

        def read(ours: Any) -> list[Frontier]:
            return [Frontier._read(view) for view in until_none(c.trv_explorer_frontier, ours)]

        return tuple(call(read, self))

    def __reduce__(self) -> tuple[Any, ...]:
        state = list(self._map), list(self._avoided)
        return partial(Explorer, **self._settings), (self._grid,), state

    def __setstate__(self, state: tuple[list[Any], list[tuple[Numbers, float]]]) -> None:
        if state[0]:
            self.set_map(*state[0])
        for disc in state[1]:
            self.avoid(*disc)

    def __repr__(self) -> str:
        shown = {name: self._settings[name] for name in ("strategy", "robots", "radius", "range")}
        return self._describe(shape=self._grid.shape, **shown)
