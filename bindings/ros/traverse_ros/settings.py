"""The nodes' parameters. docs/ros.md explains each."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, fields
from difflib import get_close_matches
from math import isfinite
from typing import Any, TypeVar

from traverse_ros.port import Port, SetupError

NIFTIBOT_FLIPPERS = (
    "front_left_flipper_j",
    "front_right_flipper_j",
    "rear_left_flipper_j",
    "rear_right_flipper_j",
)
_KIND_NAMES = {bool: "true or false", float: "a finite number", int: "a whole number", str: "text"}


def _one_of(default: str, *others: str) -> str:
    return field(default=default, metadata={"choices": (default, *others)})


def within(default: float, least: float, most: float) -> float:
    return field(default=default, metadata={"range": (least, most)})


@dataclass(frozen=True)
class Settings:
    start_enabled: bool = False
    assume_ground: bool = True
    controller: str = _one_of("auto", "learned", "geometric")
    model: str = ""
    robot: str = ""
    rate: float = within(20.0, 10, 200)

    world_frame: str = "odom"
    base_frame: str = "base_link"
    sensor_frame: str = ""
    origin: Sequence[float] = (0.0, 0.0, 0.0)
    pose_source: str = _one_of("tf", "odometry")
    use_imu: bool = False

    cloud_timeout: float = within(0.3, 0.01, 10)
    state_timeout: float = within(0.25, 0.01, 10)
    operator_timeout: float = within(0.4, 0.01, 10)

    base: str = _one_of("standard", "niftibot")
    cmd_vel_in_stamped: bool = False
    cmd_vel_stamped: bool = False
    flipper_joints: Sequence[str] = NIFTIBOT_FLIPPERS
    flipper_signs: Sequence[float] = (-1.0, -1.0, 1.0, 1.0)
    flipper_offsets: Sequence[float] = (0.0, 0.0, 0.0, 0.0)
    differential_joint: str = "left_track_j"
    differential_bias: float = 0.0

    arm: str = _one_of("none", "jab_dem")
    strategy: str = ""
    jab_dem_frame: str = ""
    jab_dem_first_index: int = field(default=1, metadata={"range": (0, 1)})

    def __post_init__(self) -> None:
        if len(set(self.flipper_joints)) < len(self.flipper_joints):
            raise SetupError(f"flipper_joints is {self.flipper_joints}, expected four that differ")
        if any(abs(sign) != 1 for sign in self.flipper_signs):
            raise SetupError(f"flipper_signs is {self.flipper_signs}, expected 1 or -1 for each")
        if self.base == "niftibot" and self.cmd_vel_stamped:
            raise SetupError("cmd_vel_stamped is true, but Niftibot's driver takes a plain Twist")
        for name in ("world_frame", "base_frame"):
            if not getattr(self, name):
                raise SetupError(f"{name} is empty, expected the name of a frame")


def _convert(name: str, value: Any, default: Any) -> Any:
    if isinstance(default, tuple):
        if isinstance(value, str) or not isinstance(value, Sequence) or len(value) != len(default):
            raise SetupError(f"{name} is {value!r}, expected a list of {len(default)}")
        return tuple(_convert(f"{name}[{i}]", part, default[0]) for i, part in enumerate(value))
    if isinstance(default, float) and type(value) is int:
        value = float(value)
    if type(value) is not type(default) or (isinstance(value, float) and not isfinite(value)):
        raise SetupError(f"{name} is {value!r}, expected {_KIND_NAMES[type(default)]}")
    return value.lstrip("/") if name.endswith("_frame") else value


def _check_limits(name: str, value: Any, limits: Any) -> None:
    if "choices" in limits and value not in limits["choices"]:
        raise SetupError(f"{name} is {value!r}, expected one of {', '.join(limits['choices'])}")
    if "range" in limits and not limits["range"][0] <= value <= limits["range"][1]:
        raise SetupError("{} is {}, expected {} to {}".format(name, value, *limits["range"]))


_Kind = TypeVar("_Kind")


def read_settings(port: Port, kind: type[_Kind]) -> _Kind:
    """A misspelt name is an error. A strange one is not, since a file may serve many nodes."""
    blank: Any = kind()
    defaults = asdict(blank)
    limits = {entry.name: entry.metadata for entry in fields(blank)}
    values = {}
    for name, value in port.parameters(defaults).items():
        if name in defaults:
            values[name] = _convert(name, value, defaults[name])
            _check_limits(name, values[name], limits[name])
        elif meant := get_close_matches(name.lower(), defaults, 1, 0.8):
            raise SetupError(f"there is no parameter {name}; did you mean {meant[0]}?")
        else:
            port.log("warning", f"there is no parameter {name}; it is ignored")
    return kind(**values)
