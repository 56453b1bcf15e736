"""Niftibot's tracks and flippers, and a Kinova JACO, as adapters for `traverse.Runner`.

They have been tested against doubles of the vendors' libraries, and never on hardware: read
docs/hardware.md first. Each is closed at the end of a `with` block, with its last reference, and at
exit. A process that is killed closes nothing and its tracks run on, so turn SIGTERM into an exit.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from math import pi, radians
from typing import ClassVar

import numpy as np

from traverse import _native as c
from traverse._adapters import ARM_CONDITIONS, ARM_PHASES, NativeArm, NativeBase
from traverse._device import Device
from traverse._handle import FilePath, encode_path
from traverse._public import public
from traverse._records import Numbers, Record, Words
from traverse._robot import DEFAULT_ROBOT, RobotLike, as_robot

__all__ = ["Jaco", "JacoHealth", "Niftibot", "NiftibotHealth"]


@public
@dataclass(frozen=True, kw_only=True)
class NiftibotHealth(Record):
    """The latest readings that could be trusted; they go on during a fault.

    `fault` is "none", "watchdog", "emergency_stop", "drive", "timeout", "garbage", "stall", "bus"
    or "unplugged", and `battery` is "ok", "low" or "critical".
    """

    _words: ClassVar = {
        "fault": Words("TRV_NIFTIBOT_FAULT_"),
        "battery": Words("TRV_NIFTIBOT_BATTERY_"),
    }
    _flags = ("recovering", "emergency_stop")

    time: float
    fault: str
    cause: str
    recovering: bool
    emergency_stop: bool
    drive_status: tuple[int, ...]
    battery: str
    battery_level: float
    track_speeds: Numbers
    current_limits: Numbers
    round_trip: float


@public
class Niftibot(Device, NativeBase):
    """Starts the robot, which takes over 3 s. One serves a process; niftibot.h has the keywords.

    Nothing moves unless `calibrate_flippers` is set. States have no pose, and are stamped by
    `time.monotonic`, or with `manual_cycle` by `clock` if there is one. A fault stops the tracks,
    and every order then raises DeviceError. Once it is closed, all but `stop` raises ValueError.
    """

    _name = "niftibot"
    _table_kind = c.trv_base_adapter

    def __init__(
        self,
        *,
        library: FilePath = "librover.so",
        device: FilePath = "/dev/usb/cpc_usb0",
        clock: Callable[[], float] | None = None,
        manual_cycle: bool = False,
        dry_run: bool = False,
        calibrate_flippers: bool = False,
        max_speed: float = 0.6,
        torque_per_ampere: float = 6.2,
        differential_bias: float = 0.0,
        command_timeout: float = 0.15,
    ) -> None:
        switches = {
            "manual_cycle": manual_cycle,
            "dry_run": dry_run,
            "calibrate_flippers": calibrate_flippers,
        }
        self._open(
            clock,
            switches,
            library=encode_path(library),
            device=encode_path(device),
            max_speed=max_speed,
            torque_per_ampere=torque_per_ampere,
            differential_bias=differential_bias,
            command_timeout=command_timeout,
        )
        self._shown = {"device": os.fsdecode(device), "dry_run": dry_run}

    @property
    def health(self) -> NiftibotHealth:
        health = self._health()
        status = np.empty(c.TRV_MOTORS, np.uint32)
        c.trvpy_copy(status, health.drive_status, status.nbytes)
        return NiftibotHealth._read(health, drive_status=status)

    def stop(self) -> None:
        self._halt(c.trvpy_base_stop)

    def recover(self) -> None:
        """Asks to end a fault. The next cycle turns the motors back on, and leaves them at rest."""
        self._use("brief", c.trv_niftibot_recover)

    def cycle(self) -> None:
        """With `manual_cycle`, every 20 ms: sends the orders and takes the readings. It blocks.

        It raises DeviceError while a fault stands; go on calling it, or the robot cannot recover.
        """
        self._use("cycle", c.trv_niftibot_cycle)

    def watch(self) -> None:
        """With `manual_cycle`, every 10 ms on a second thread: stops the tracks if `cycle` hangs.

        It raises as `cycle` does.
        """
        self._use("watch", c.trv_niftibot_watch)


@public
@dataclass(frozen=True, kw_only=True)
class JacoHealth(Record):
    """What the adapter last knew. `condition` and `phase` are as in an ArmReport.

    `cause` says why the arm is not ready, or else why its latest motion failed.
    """

    _words: ClassVar = {"condition": ARM_CONDITIONS, "phase": ARM_PHASES}
    _flags = ("torque_sensors", "slid")

    angles: Numbers
    torques: Numbers
    tip: Numbers
    temperature: float
    condition: str
    phase: str
    torque_sensors: bool
    slid: bool
    cause: str


@public
class Jaco(Device, NativeArm):
    """Finds the arm and reads it. One serves a process; jaco.h has the keywords.

    Nothing moves unless `home_on_open` is set. `clock` needs `manual_cycle`. A fault halts the arm,
    and the next `poll` raises DeviceError. Once it is closed, all but `abort` raises ValueError.
    """

    _name = "jaco"
    _table_kind = c.trv_arm_adapter

    def __init__(
        self,
        *,
        library: FilePath | None = None,
        serial: str | None = None,
        robot: RobotLike = DEFAULT_ROBOT,
        mount: Numbers = (0.091, 0.0535, 0.2),
        mount_yaw: float = pi / 2,
        stick_length: float = 0.25,
        max_tilt: float = radians(40),
        max_swing: float = radians(110),
        stowed_tip: Numbers = (0.39, 0.05, 0.45),
        travel_height: float = 0.42,
        speed: float = 0.2,
        touch_speed: float = 0.07,
        contact_force: float = 8.0,
        torque_per_ampere: float = 20.0,
        max_depth: float = 1.2,
        time_limit: float = 39.0,
        max_temperature: float = 65.0,
        command_timeout: float = 0.17,
        call_timeout: float = 0.1,
        clock: Callable[[], float] | None = None,
        dry_run: bool = False,
        manual_cycle: bool = False,
        home_on_open: bool = False,
        ignore_torque_sensors: bool = False,
    ) -> None:
        robot = as_robot(robot)
        switches = {
            "dry_run": dry_run,
            "manual_cycle": manual_cycle,
            "home_on_open": home_on_open,
            "ignore_torque_sensors": ignore_torque_sensors,
        }
        self._open(
            clock,
            switches,
            library=None if library is None else encode_path(library),
            serial=serial,
            robot=robot,
            mount=mount,
            mount_yaw=mount_yaw,
            stick_length=stick_length,
            max_tilt=max_tilt,
            max_swing=max_swing,
            stowed_tip=stowed_tip,
            travel_height=travel_height,
            speed=speed,
            touch_speed=touch_speed,
            contact_force=contact_force,
            torque_per_ampere=torque_per_ampere,
            max_depth=max_depth,
            time_limit=time_limit,
            max_temperature=max_temperature,
            command_timeout=command_timeout,
            call_timeout=call_timeout,
        )
        self._shown = {"serial": serial, "robot": robot.name, "dry_run": dry_run}

    @property
    def health(self) -> JacoHealth:
        """Reading it does not count as a poll."""
        return JacoHealth._read(self._health())

    def abort(self) -> None:
        self._halt(c.trvpy_arm_abort)

    def recover(self) -> None:
        """Ends the "off" after a fault that a person must look into. A Runner may then stow it."""
        self._use("brief", c.trv_jaco_recover)

    def cycle(self) -> None:
        """With `manual_cycle`, at 100 Hz. It blocks; faults come through `poll`."""
        self._use("cycle", c.trv_jaco_cycle)
