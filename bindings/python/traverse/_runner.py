"""A controller, connected to hardware."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

from traverse import _native as c
from traverse._adapters import ArmAdapter, BaseAdapter, arm_to_c, base_to_c
from traverse._controller import Command, Controller, Request
from traverse._gate import Decision, decision_from_c
from traverse._handle import Handle, call, expect
from traverse._map import Map
from traverse._public import public
from traverse._records import optional_to_c, struct, to_c
from traverse._state import Pose, State, Touch


@public
@dataclass(frozen=True, kw_only=True)
class Step:
    """One turn of the control loop. `touch`, in the world, is the one that ended in it."""

    state: State
    request: Request
    command: Command
    decision: Decision
    touch: Touch | None = None


@public
class Runner(Handle):
    """Drives, and where the lidar leaves the way in doubt stops, touches and asks again.

    It steps `controller` and adds touches to `map`; you go on inserting clouds. Use it in a `with`
    block, so that the robot stops however that ends. A copy starts afresh, on copies of its parts.
    """

    _changes = True
    _parts: tuple[Controller, Map, BaseAdapter, ArmAdapter | None]
    _settings: dict[str, Any]

    def __init__(
        self,
        controller: Controller,
        map: Map,
        base: BaseAdapter,
        arm: ArmAdapter | None = None,
        *,
        strategy: str | None = None,
        seed: int = 0,
        deadline: float = 0.5,
        touch_timeout: float = 40.0,
    ) -> None:
        settings = {
            "strategy": strategy,
            "seed": seed,
            "deadline": deadline,
            "touch_timeout": touch_timeout,
        }
        tables = {"base": base_to_c(base), "arm": None if arm is None else arm_to_c(arm)}
        config = struct(c.trv_runner_config, **tables, **settings)
        users = expect("controller", controller, Controller), expect("map", map, Map), config
        made = call(c.trv_runner_create, *users)
        self._adopt(made, *users, parts=(controller, map, base, arm), settings=settings)

    def step(self, time: float, request: Request, pose: Pose | None = None) -> Step:
        """Call it at 10 Hz or faster, with the time now, on the clock that stamps the states.

        `pose` is from localisation, or None if the base reports one. If a base or an arm raises,
        the tracks are told to stop, the exception goes on to you, and the next step may be tried.
        """

        def step_and_read(runner: Any, place: Any, asked: Any) -> Step:
            report = c.trv_runner_report()
            c.trv_runner_step(runner, time, place, asked, report)
            return Step(
                state=State._read(report.state),
                request=Request._read(report.request),
                command=Command._read(report.command),
                decision=decision_from_c(report.decision, self._parts[0].robot.posture_names),
                touch=None if report.touch is None else Touch._read(report.touch),
            )

        try:
            place = optional_to_c("pose", pose, Pose)
            asked = to_c("request", request, Request)
            time = struct(c.trv_state, time=time)._address().time
        except (TypeError, ValueError):
            self.abort()  # C will not hear of this step, and so could not stop for it
            raise
        step: Step = call(step_and_read, self, place, asked)
        return step

    def abort(self) -> None:
        """Stops the tracks and the arm, until the operator has let go and asks anew."""
        call(c.trv_runner_abort, self)

    def close(self) -> None:
        """Stops the tracks and halts an arm that is out, if it was ever stepped."""

        def destroy(runner: Any) -> None:
            self._pointer = None
            c.trv_runner_destroy(runner)

        if self._pointer is not None:
            call(destroy, self)

    def __enter__(self) -> Runner:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __del__(self) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Runner, **self._settings), self._parts

    def __repr__(self) -> str:
        controller, _, base, arm = self._parts
        return self._describe(
            robot=controller.robot.name, base=base, arm=arm, closed=self._pointer is None
        )
