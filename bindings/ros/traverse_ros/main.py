"""Runs a node in whichever ROS is sourced, and closes it however that ends."""

import ctypes
import os
import signal
import threading
from collections.abc import Callable
from contextlib import closing
from importlib.util import find_spec
from typing import Protocol

from traverse_ros.port import Port, SetupError

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


class Node(Protocol):
    def tick(self) -> float:
        """Does what is due, and says within how many seconds to call it again."""

    def close(self) -> None: ...


def _open_port(name: str, ask_to_leave: Callable[[], None]) -> Port:
    if os.environ.get("ROS_VERSION", "2" if find_spec("rclpy") else "1") == "2":
        from traverse_ros.ros2 import Ros2Port

        return Ros2Port(name)
    from traverse_ros.ros1 import Ros1Port

    return Ros1Port(name, ask_to_leave)


def _keep_freed_memory() -> None:
    """Or glibc returns each cloud's buffers to the system, and takes the next a page at a time."""
    libc = ctypes.CDLL(None)
    if hasattr(libc, "mallopt"):
        libc.mallopt(_M_MMAP_THRESHOLD, 2**25)  # the most that it takes
        libc.mallopt(_M_TRIM_THRESHOLD, 2**27)


def run(name: str, make_node: Callable[[Port], Node]) -> int:
    """Returns the exit status."""
    _keep_freed_memory()
    leaving = threading.Event()
    with closing(_open_port(name, leaving.set)) as port:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, lambda *_: leaving.set())
        try:
            node = make_node(port)
        except SetupError as error:
            port.log("error", str(error))
            return 1
        with closing(node):
            while not leaving.is_set():
                port.spin(node.tick())
    return 0
