"""A base adapter over the topics of Niftibot's ROS 1 driver, with the driver's own messages.

The tracks go through cmd_vel, since the driver's watchdog does not cover tracks_vel_cmd.
"""

from collections.abc import Sequence
from math import inf, nan
from typing import Any

from traverse import DeviceError, State
from traverse_ros.base import Base
from traverse_ros.port import ORDERS, SENSOR, Fields, Port

_MESSAGES = "nifti_robot_driver_msgs"
_FLIPPERS = ("frontLeft", "frontRight", "rearLeft", "rearRight")
_MOTORS = ("trackLeft", "trackRight", *_FLIPPERS)
_CURRENT_SIGNS = (1, 1, 1, -1, -1, 1)  # as the angles', but the left flippers' are mirrored
_DRIVES = (
    "track_left",
    "track_right",
    "flipper_front_left",
    "flipper_front_right",
    "flipper_rear_left",
    "flipper_rear_right",
)
_FAULT_BITS, _MOTOR_ON = 0b100_1110, 0b1_0000
_TOP_SPEED = 0.6  # the driver drops a faster order, and goes on with the one before
_MOST_FINE_CURRENT, _MOST_CURRENT = 3.0, 5.0  # between them is 3 A, and beyond them 16 A
_REPEAT = 0.5  # the driver shortens targets at which flippers would meet, and does not resume


def _offered_current(amperes: float) -> float:
    high = amperes >= (_MOST_FINE_CURRENT + _MOST_CURRENT) / 2
    return _MOST_CURRENT if high else min(amperes, _MOST_FINE_CURRENT)


class _Order:
    """Each costs the driver many exchanges on its bus, so an unchanged one is seldom repeated."""

    def __init__(self, port: Port, topic: str, kind: str) -> None:
        self._port = port
        self._publisher = port.advertise(topic, f"{_MESSAGES}/{kind}", ORDERS)
        self._sent: Fields = {}
        self._time = -inf

    def send(self, fields: Fields) -> None:
        now = self._port.now()
        if fields != self._sent or abs(now - self._time) >= _REPEAT:
            self._publisher.publish(fields)
            self._sent, self._time = fields, now


class Niftibot(Base):
    def _open_topics(self) -> None:
        port = self._port
        self._flippers = _Order(port, "flippers_cmd", "FlippersState")
        self._torque = _Order(port, "set_flippers_torque", "FlippersTorque")
        self._readings: dict[str, tuple[float, Any]] = {}
        self._emergency = False
        self._suspects: set[str] = set()
        self._failed: set[str] = set()
        port.subscribe("tracks_vel", f"{_MESSAGES}/TracksStamped", self._hear_tracks, SENSOR)
        port.subscribe("currents", f"{_MESSAGES}/CurrentsStamped", self._hear_currents, SENSOR)
        port.subscribe("robot_status", f"{_MESSAGES}/RobotStatusStamped", self._hear_status, SENSOR)

    def _hear_tracks(self, message: Any) -> None:
        self._readings["speed"] = self._port.now(), (message.left + message.right) / 2

    def _hear_currents(self, message: Any) -> None:
        signed = zip(_MOTORS, _CURRENT_SIGNS, strict=True)
        currents = tuple(sign * getattr(message, motor) for motor, sign in signed)
        self._readings["currents"] = self._port.now(), currents  # its stamp is zero

    def _hear_status(self, message: Any) -> None:
        """A lost reply reads as garbage, so trouble with a drive is believed the second time."""
        words = {drive: getattr(message.controllers_status, drive) for drive in _DRIVES}
        suspects = {name for name, word in words.items() if word & _FAULT_BITS or ~word & _MOTOR_ON}
        self._failed, self._suspects = suspects & self._suspects, suspects
        self._emergency = message.emergency_stop_on

    def read_state(self) -> State:
        if self._emergency:
            raise DeviceError("the emergency stop is pressed")
        if self._failed:
            raise DeviceError(
                f"these drives are off or at fault: {', '.join(sorted(self._failed))}; "
                "publish true on the driver's enable"
            )
        state = super().read_state()
        fresh = {
            name: value
            for name, (time, value) in self._readings.items()
            if abs(state.time - time) <= self._settings.state_timeout
        }
        return state.replace(**{"speed": nan, **fresh})

    def set_track_speeds(self, speeds: Any, /) -> None:
        scale = _TOP_SPEED / max(*map(abs, speeds), _TOP_SPEED)
        super().set_track_speeds([scale * speed for speed in speeds])

    def _send_flippers(self, positions: Sequence[float]) -> None:
        # Of a pair the stiffer wins, so that neither gives way under a load that it should hold.
        front, rear = (
            _offered_current(max(pair) / self._robot.flipper_torque_per_ampere)
            for pair in (self._torque_limits[:2], self._torque_limits[2:])
        )
        self._torque.send({"front": front, "rear": rear})
        self._flippers.send(dict(zip(_FLIPPERS, positions, strict=True)))
