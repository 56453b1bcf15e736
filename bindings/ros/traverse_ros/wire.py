"""From names and dictionaries to the classes and messages of either ROS."""

from array import array
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from typing import Any

from traverse import Pose
from traverse_ros.port import Fields, SetupError


def find_class(kind: str, folder: str = "msg") -> Any:
    package, name = kind.split("/")
    try:
        return getattr(import_module(f"{package}.{folder}"), name)
    except (ImportError, AttributeError) as error:
        raise SetupError(
            f"there is no {kind} ({error}); source the workspace that has {package}"
        ) from error


def fill(message: Any, fields: Fields, element_kind: Callable[[Any, str], str]) -> Any:
    """`element_kind` names the type of the messages in an array field."""
    for name, value in fields.items():
        blank = getattr(message, name)
        if isinstance(value, Mapping):
            fill(blank, value, element_kind)
        elif name in ("stamp", "clock"):
            parts = ("sec", "nanosec") if hasattr(blank, "sec") else ("secs", "nsecs")
            fill(blank, dict(zip(parts, _split(value), strict=True)), element_kind)
        elif isinstance(value, list) and value and isinstance(value[0], Mapping):
            element = find_class(element_kind(message, name))
            setattr(message, name, [fill(element(), part, element_kind) for part in value])
        else:
            setattr(message, name, _like(blank, value))
    return message


def _split(seconds: float) -> tuple[int, int]:
    carry, nanoseconds = divmod(round(seconds % 1 * 1e9), 10**9)
    return int(seconds // 1) + carry, nanoseconds


def _like(blank: Any, value: Any) -> Any:
    """rclpy ends the process over an int where a float belongs."""
    if isinstance(blank, float):
        return float(value)
    if isinstance(blank, array):
        return array(blank.typecode, value)
    if isinstance(blank, bytes) and isinstance(value, int):
        return bytes([value])
    return value


def vector(values: Any) -> Fields:
    """Three numbers as x, y and z, or four as a quaternion."""
    return dict(zip("xyzw", values, strict=False))


def pose_fields(pose: Pose, names: Sequence[str] = ("position", "orientation")) -> Fields:
    return dict(zip(names, (vector(pose.position), vector(pose.orientation)), strict=True))


def twist_fields(speed: float, yaw_rate: float) -> Fields:
    return {"linear": {"x": speed}, "angular": {"z": yaw_rate}}
