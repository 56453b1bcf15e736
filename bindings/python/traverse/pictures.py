"""The PNG pictures that the `traverse` command draws. They need no Matplotlib.

pictures.runs("runs.png", [traverse.simulate("stairs"), traverse.simulate("pit")])
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from numpy.typing import ArrayLike

from traverse import _native as c
from traverse._arrays import shaped
from traverse._dem import Dem
from traverse._gate import Decision, Gate, decision_to_c
from traverse._handle import FilePath, Handle, a_kind, array_of, call, encode_path, expect
from traverse._occupancy import Occupancy
from traverse._plan_scene import Ground, Line, scene_of
from traverse._profile import behind, profile_of, title_of
from traverse._public import public
from traverse._records import Numbers, struct, to_c
from traverse._robot import DEFAULT_ROBOT, Robot, RobotLike, as_robot
from traverse._run import Run
from traverse._state import State, Touch

__all__ = ["Trace", "animation", "decision", "plan", "runs"]


@public
class Trace(Handle):
    """What a picture needs of one run. Distances are along the line that was driven."""

    _changes = True
    _robot: Robot
    _history: list[tuple[str, tuple[Any, ...]]]

    def __init__(self, robot: RobotLike = DEFAULT_ROBOT) -> None:
        robot = as_robot(robot)
        self._adopt(call(c.trv_trace_create, robot), robot=robot, history=[])

    @classmethod
    def from_run(cls, run: Run) -> Trace:
        """With the course's true ground and its blind patch."""
        profile = profile_of(run)
        trace = cls(run.robot)
        trace.add_ground(profile.ground_distances, profile.ground_heights)
        for distance, step in zip(profile.distances, run.steps, strict=True):
            trace.add_step(distance, step.state, step.decision)
        for touch in profile.touches:
            trace.add_touch(*touch)
        if profile.blind:
            trace.set_blind(*profile.blind)
        return trace

    @property
    def robot(self) -> Robot:
        return self._robot

    def add_step(self, distance: float, state: State, decision: Decision) -> None:
        """Appends a moment of the run. One whose distance or pose is not finite is not drawn."""
        decided = decision_to_c(decision, self._robot.posture_names)
        with self._guard.lock:
            call(c.trv_trace_add_step, self, distance, to_c("state", state, State), decided)
            self._history.append(("add_step", (float(distance), state, decision)))

    def add_ground(self, distances: ArrayLike, heights: ArrayLike) -> None:
        """Adds samples of the ground's world z, in any order. A NaN height leaves a gap."""
        along = shaped("distances", distances, "n").tolist()
        samples = zip(along, shaped("heights", heights, len(along)).tolist(), strict=True)
        with self._guard.lock:
            for distance, height in samples:
                call(c.trv_trace_add_ground, self, distance, height)
                self._history.append(("add_ground", ((distance,), (height,))))

    def add_touch(self, distance: float, aside: float, touch: Touch) -> None:
        """Appends a touch whose position is in the world, `aside` to the left of the line."""
        with self._guard.lock:
            call(c.trv_trace_add_touch, self, distance, aside, to_c("touch", touch, Touch))
            self._history.append(("add_touch", (float(distance), float(aside), touch)))

    def set_blind(self, start: float, end: float) -> None:
        """Marks the stretch that returns no lidar."""
        with self._guard.lock:
            call(c.trv_trace_set_blind, self, start, end)
            self._history.append(("set_blind", (float(start), float(end))))

    def __reduce__(self) -> tuple[Any, ...]:
        return Trace, (self._robot,), list(self._history)

    def __setstate__(self, history: list[tuple[str, tuple[Any, ...]]]) -> None:
        for method, arguments in history:
            getattr(self, method)(*arguments)

    def __repr__(self) -> str:
        done = [method for method, _ in self._history]
        return self._describe(
            robot=self._robot.name, steps=done.count("add_step"), touches=done.count("add_touch")
        )


def _traced(run: Run | Trace, title: str | None) -> tuple[Trace, str]:
    if not isinstance(run, Run | Trace):
        raise TypeError(f"a run is {a_kind(type(run))}, expected a Run or a Trace")
    if title is None:
        title = title_of(run) if isinstance(run, Run) else run.robot.name
    return Trace.from_run(run) if isinstance(run, Run) else run, expect("a title", title, str)


@public
def decision(
    path: FilePath,
    decision: Decision,
    dem: Dem | None = None,
    *,
    robot: RobotLike | None = None,
    gate: Gate | None = None,
) -> None:
    """Draws the DEM from above, with the robot and its touches, beside the Q values and verdict.

    An Assessment brings its own `dem`. `gate` has the thresholds, if they were not the defaults.
    """
    dem, robot = behind(decision, dem, robot)
    decided = decision_to_c(decision, robot.posture_names)
    thresholds = None if gate is None else expect("gate", gate, Gate)._config
    call(c.trv_picture_decision, encode_path(path), robot, dem, decided, thresholds)


@public
def plan(
    file: FilePath,
    ground: Ground,
    path: Line | None = None,
    *,
    start: Numbers | None = None,
    goal: Numbers | None = None,
    radius: float = 0.0,
    trail: Line | None = None,
    layer: ArrayLike | None = None,
    layer_name: str = "",
    title: str = "",
    y_down: bool = False,
) -> None:
    """Draws a path over an Occupancy, a Terrain or a Map, cropped to what is known.

    `start` and `goal` are by default the path's ends; give them for a plan that failed. `trail` is
    where the robot drove. `layer` has a value from 0 to 1, or NaN, for each cell. `y_down` suits
    Moving AI maps.
    """
    scene = scene_of(ground, path, trail, (start, goal), radius, layer)
    name = encode_path(file)
    fields = {
        "title": expect("title", title, str),
        "layer": scene.layer,
        "layer_count": scene.grid.rows * scene.grid.columns,
        "layer_name": expect("layer_name", layer_name, str),
        "y_down": int(bool(y_down)),
        "start": scene.start,
        "goal": scene.goal,
        "radius": scene.radius,
    }
    kind = "occupancy" if isinstance(scene.ground, Occupancy) else "terrain"

    def draw(floor: Any, planned: Any, driven: Any) -> None:
        handles = {kind: floor, "path": planned, "trail": driven}
        call(c.trv_picture_plan, name, struct(c.trv_plan_picture, **fields, **handles))

    call(draw, scene.ground, scene.path, scene.trail)


@public
def runs(path: FilePath, runs: Iterable[Run | Trace], titles: Iterable[str] | None = None) -> None:
    """Draws runs from the side, one below the other. A Run's own title tells how it ended."""
    if not isinstance(runs, Iterable):
        raise TypeError(f"runs is {a_kind(type(runs))}, expected a list of Runs or Traces")
    if isinstance(titles, str):
        raise TypeError("titles is a str, expected a list with one for each run")
    runs = list(runs)
    names: list[str | None] = [None] * len(runs) if titles is None else [*titles]
    if len(names) != len(runs):
        raise ValueError(f"titles has {len(names)} texts, expected {len(runs)}")
    drawn = list(map(_traced, runs, names))
    traces, texts = array_of(trace for trace, _ in drawn), array_of(text for _, text in drawn)
    call(c.trv_picture_runs, encode_path(path), traces, texts, len(drawn))


@public
def animation(path: FilePath, run: Run | Trace, title: str | None = None) -> None:
    """Draws a run from the side as an animated PNG of at most 150 frames, ten to the second."""
    call(c.trv_picture_animation, encode_path(path), *_traced(run, title))
