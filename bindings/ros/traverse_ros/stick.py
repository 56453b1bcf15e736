"""What the operator asks for."""

from math import nan
from typing import Any

from traverse import Request
from traverse_ros.freshness import Stale, demand_fresh, stamp_of
from traverse_ros.port import Port, Qos, SetupError
from traverse_ros.settings import Settings

_NEWEST = Qos(1, reliable=False)
_LEAST_SPEED, _LEAST_YAW_RATE = 0.005, 0.01  # below both, the runner takes the stick for let go
_NEITHER_WAY = Request(0, 1)  # to a runner that has aborted, neither a release nor a way back


class Stick:
    def __init__(self, port: Port, settings: Settings) -> None:
        self._port, self._settings = port, settings
        self._topic = port.resolve("cmd_vel_in")
        if self._topic == port.resolve("cmd_vel"):
            raise SetupError(
                f"cmd_vel_in and cmd_vel are both {self._topic}, so the operator would pass by "
                "the gate; remap the teleoperation's output instead"
            )
        self._awaits_release = False
        self.forget()
        kind = "TwistStamped" if settings.cmd_vel_in_stamped else "Twist"
        port.subscribe("cmd_vel_in", f"geometry_msgs/{kind}", self._hear, _NEWEST)

    def forget(self) -> None:
        self._request, self._stamp, self._arrival = Request(), nan, nan

    def _hear(self, message: Any) -> None:
        self._stamp = self._arrival = self._port.now()
        if self._settings.cmd_vel_in_stamped:
            self._stamp, message = stamp_of(message, self._arrival), message.twist
        self._request = Request(message.linear.x, message.angular.z)

    def read(self, now: float) -> tuple[Request, str]:
        """Silence is a stick that was let go. The text says why a request does not count."""
        try:
            for time in (self._arrival, self._stamp):
                demand_fresh(self._topic, time, now, self._settings.operator_timeout)
        except Stale as error:
            return Request(), str(error)
        return self._request, "present"

    def await_release(self) -> None:
        """A runner also ends an abort for a change of direction; the node waits for a release."""
        self._awaits_release = True

    def take(self, now: float) -> Request:
        """For the runner's step."""
        request = self.read(now)[0]
        if abs(request.speed) < _LEAST_SPEED and abs(request.yaw_rate) < _LEAST_YAW_RATE:
            self._awaits_release = False
        return _NEITHER_WAY if self._awaits_release else request
