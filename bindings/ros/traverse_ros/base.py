"""A base adapter over standard messages."""

from collections.abc import Sequence
from math import isfinite
from typing import Any

from traverse import RobotConfig, State
from traverse_ros.joints import Joints
from traverse_ros.locator import Locator
from traverse_ros.port import ORDERS, Port, header
from traverse_ros.settings import Settings
from traverse_ros.wire import twist_fields


class Base:
    """Unless it is `engaged` it publishes nothing, so that something else can drive."""

    def __init__(
        self, port: Port, settings: Settings, robot: RobotConfig, locator: Locator, joints: Joints
    ) -> None:
        self._port, self._settings, self._robot = port, settings, robot
        self._locator, self._joints = locator, joints
        self._torque_limits = [robot.flipper_torque] * 4
        self.engaged = False
        kind = "TwistStamped" if settings.cmd_vel_stamped else "Twist"
        self._cmd_vel = port.advertise("cmd_vel", f"geometry_msgs/{kind}", ORDERS)
        self._open_topics()

    def _open_topics(self) -> None:
        advertise = self._port.advertise
        self._commands = advertise("flipper_commands", "sensor_msgs/JointState", ORDERS)
        array = "std_msgs/Float64MultiArray"
        self._positions = advertise("flipper_position_commands", array, ORDERS)

    def _send_flippers(self, positions: Sequence[float]) -> None:
        joints = {"name": list(self._settings.flipper_joints), "position": positions}
        stamp = header(self._port.now())
        self._commands.publish({"header": stamp, **joints, "effort": self._torque_limits})
        self._positions.publish({"data": positions})

    def _send_twist(self, speed: float, yaw_rate: float) -> None:
        twist = twist_fields(speed, yaw_rate)
        if self._settings.cmd_vel_stamped:
            twist = {"header": header(self._port.now(), self._settings.base_frame), "twist": twist}
        self._cmd_vel.publish(twist)

    def read_state(self) -> State:
        """It holds for now, since the pilot gives no pose once the joints are too old."""
        now = self._port.now()
        return self._joints.at(now).replace(speed=self._locator.speed(now))

    def set_track_speeds(self, speeds: Any, /) -> None:
        left, right = speeds
        if self.engaged:
            turning = self._robot.steering_efficiency / self._robot.track_separation
            self._send_twist((left + right) / 2, (right - left) * turning)

    def set_torque_limits(self, limits: Any, /) -> None:
        self._torque_limits = [min(float(limit), self._robot.flipper_torque) for limit in limits]

    def set_flipper_angles(self, angles: Any, /) -> None:
        positions = self._joints.positions(angles)
        if self.engaged and all(map(isfinite, positions)):
            self._send_flippers(positions)

    def stop(self) -> None:
        if self.engaged:
            self.force_stop()

    def force_stop(self) -> None:
        """Engaged or not."""
        self._send_twist(0.0, 0.0)
