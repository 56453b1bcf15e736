"""What the library asks of hardware. docs/adapters.md has the contract.

No method may block: each starts something, or reports what is known already. One that fails raises.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from math import nan
from typing import Any, ClassVar, Protocol

from traverse import _native as c
from traverse._handle import Native, a_kind
from traverse._public import public
from traverse._records import Numbers, Record, Words, struct, to_c
from traverse._state import State

ARM_CONDITIONS = Words("TRV_ARM_", "off", "ready", "hot")
ARM_PHASES = Words("TRV_ARM_", "out", "stowed", "moving", "contact", "no_contact", "failed")

_BASE_SLOTS = ("read_state", "set_track_speeds", "set_flipper_angles", "stop")
_ARM_SLOTS = ("reaches", "start_touch", "poll", "abort", "stow")


@public
@dataclass(frozen=True)
class ArmReport(Record):
    """`condition` is "off", "ready" or "hot". `phase` is "out", "stowed" or "moving", or at the end
    of a touch "contact", "no_contact" or "failed"; `tip` is then the lowest that it came.
    """

    _kind = c.trv_arm_report
    _words: ClassVar = {"condition": ARM_CONDITIONS, "phase": ARM_PHASES}

    condition: str
    phase: str
    tip: Numbers = (nan,) * 3


class BaseAdapter(Protocol):
    """The tracks and flippers. Flippers that can yield also have `set_torque_limits(limits)`."""

    def read_state(self) -> State:
        """What the base measures, with its time."""

    def set_track_speeds(self, speeds: Numbers, /) -> None:
        """Left, right."""

    def set_flipper_angles(self, angles: Numbers, /) -> None:
        """Front left, front right, rear left, rear right."""

    def stop(self) -> None:
        """Stops the tracks by the surest means, until the next speeds are set."""


class ArmAdapter(Protocol):
    """An arm that holds a stick. Points are in the robot's frame."""

    def reaches(self, point: Numbers, /) -> bool:
        """Whether the stick's tip can be put there."""

    def start_touch(self, start: Numbers, end: Numbers, /) -> None:
        """Moves the tip to `start`, then towards `end` until it meets something, then back."""

    def poll(self) -> ArmReport:
        """From `start_touch` on, the phase is "moving" until the touch has ended."""

    def abort(self) -> None:
        """Halts the arm where it is."""

    def stow(self) -> None:
        """Starts the way back to the stowed pose."""


class _Callee:
    """A Python adapter as the trampolines call it."""

    def __init__(self, adapter: Any) -> None:
        self._adapter = adapter

    def __getattr__(self, slot: str) -> Callable[..., None]:
        def without_result(*arguments: Any) -> None:
            getattr(self._adapter, slot)(*arguments)

        return without_result

    def reaches(self, point: Numbers) -> bool:
        return bool(self._adapter.reaches(point))

    def read_state(self, address: int) -> None:
        state = to_c("the result of read_state", self._adapter.read_state(), State)._address()
        c.trvpy_copy(address, state, state.size)

    def poll(self, address: int) -> None:
        report = to_c("the result of poll", self._adapter.poll(), ArmReport)._address()
        c.trvpy_copy(address, report, report.size)


def _table(name: str, kind: Any, adapter: object, slots: tuple[str, ...], proxy: Any) -> Native:
    missing = [slot for slot in slots if not callable(getattr(adapter, slot, None))]
    if missing:
        raise TypeError(
            f"{name} is {a_kind(type(adapter))}, expected an adapter: it has no method "
            + ", ".join(missing)
        )
    trampolines = {slot: getattr(c, f"trvpy_{slot}_slot") for slot in slots}
    return struct(kind, user=_Callee(proxy(adapter) if proxy else adapter), **trampolines)


def base_to_c(base: BaseAdapter, proxy: Any = None) -> Native:
    optional = ("set_torque_limits",) if getattr(base, "set_torque_limits", None) else ()
    return _table("base", c.trv_base_adapter, base, _BASE_SLOTS + optional, proxy)


def arm_to_c(arm: ArmAdapter, proxy: Any = None) -> Native:
    return _table("arm", c.trv_arm_adapter, arm, _ARM_SLOTS, proxy)


class NativeBase:
    """A base that is written in C. A subclass says how to reach its table of slots."""

    def _slot(self, function: Any, *arguments: Any) -> Any:
        raise NotImplementedError

    def read_state(self) -> State:
        state = struct(c.trv_state)._address()
        self._slot(c.trvpy_base_read_state, state)
        return State._read(state)

    def set_track_speeds(self, speeds: Numbers, /) -> None:
        self._slot(c.trvpy_base_set_track_speeds, speeds)

    def set_flipper_angles(self, angles: Numbers, /) -> None:
        self._slot(c.trvpy_base_set_flipper_angles, angles)

    def set_torque_limits(self, limits: Numbers, /) -> None:
        self._slot(c.trvpy_base_set_torque_limits, limits)

    def stop(self) -> None:
        self._slot(c.trvpy_base_stop)


class NativeArm:
    """An arm that is written in C. A subclass says how to reach its table of slots."""

    def _slot(self, function: Any, *arguments: Any) -> Any:
        raise NotImplementedError

    def reaches(self, point: Numbers, /) -> bool:
        return bool(self._slot(c.trvpy_arm_reaches, point))

    def start_touch(self, start: Numbers, end: Numbers, /) -> None:
        self._slot(c.trvpy_arm_start_touch, start, end)

    def poll(self) -> ArmReport:
        report = c.trv_arm_report()
        self._slot(c.trvpy_arm_poll, report)
        return ArmReport._read(report)

    def abort(self) -> None:
        self._slot(c.trvpy_arm_abort)

    def stow(self) -> None:
        self._slot(c.trvpy_arm_stow)


BaseAdapter.__module__ = ArmAdapter.__module__ = "traverse"
