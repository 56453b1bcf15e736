"""Runs a node in whichever ROS is sourced, and closes it however that ends."""

import os
import signal
import threading
from collections.abc import Callable
from contextlib import closing
from importlib.util import find_spec
from typing import Protocol

from traverse_ros.port import Port, SetupError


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


def run(name: str, make_node: Callable[[Port], Node]) -> int:
    """Returns the exit status."""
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
