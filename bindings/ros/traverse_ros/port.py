"""All that the nodes ask of a middleware. ros1.py and ros2.py provide it.

Types are named as in "sensor_msgs/Imu". Messages come in as the middleware's own, and go out as
nested dictionaries, with each `stamp` in seconds. Callbacks run only within `spin`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Protocol

Fields = Mapping[str, Any]


class SetupError(Exception):
    """The node cannot start as it was configured."""


@dataclass(frozen=True)
class Qos:
    depth: int
    reliable: bool = True
    latched: bool = False


SENSOR = Qos(5, reliable=False)
ORDERS = Qos(1)
REPORTS = Qos(10)
LATCHED = Qos(1, latched=True)
TF = Qos(100)
TF_STATIC = Qos(100, latched=True)


class Publisher(Protocol):
    def publish(self, fields: Fields) -> None: ...

    def has_listeners(self) -> bool: ...


class Reply(Protocol):
    def done(self) -> bool: ...

    def result(self) -> Any:
        """The response, or None if the call broke off."""


class Client(Protocol):
    """Of a service. Neither method blocks."""

    def is_ready(self) -> bool: ...

    def call(self, fields: Fields) -> Reply: ...


class Port(Protocol):
    @property
    def name(self) -> str:
        """The node's, with its namespace."""

    def parameters(self, defaults: Fields) -> Fields:
        """Those that the user gave, known or not."""

    def resolve(self, topic: str) -> str:
        """The full name, after remapping."""

    def now(self) -> float:
        """ROS time, which is 0 until a simulated clock has been heard."""

    def subscribe(self, topic: str, kind: str, hear: Callable[[Any], None], qos: Qos) -> None: ...

    def advertise(self, topic: str, kind: str, qos: Qos) -> Publisher: ...

    def serve(self, service: str, kind: str, answer: Callable[[Any], Fields]) -> None: ...

    def connect(self, service: str, kind: str) -> Client: ...

    def log(self, level: str, text: str) -> None:
        """`level` is "info", "warning" or "error"."""

    def spin(self, patience: float) -> None:
        """Waits at most so many seconds for a message, then handles all that have come."""

    def close(self) -> None:
        """Sends what is left to send, and leaves."""


def header(stamp: float, frame: str = "") -> Fields:
    return {"stamp": stamp, "frame_id": frame}
