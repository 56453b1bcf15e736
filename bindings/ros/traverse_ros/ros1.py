"""The port to rospy, whose threads hand their messages over to the one that spins."""

import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

import rospy

from traverse_ros.port import Fields, Qos
from traverse_ros.wire import fill, find_class

_CLOUD_BUFFER = 2**24  # with less than a message, rospy queues old ones in the socket
_LINGER = 0.2  # for the publishers' threads
_PATIENCE = 2.0


def _element_kind(message: Any, field: str) -> str:
    return str(message._slot_types[message.__slots__.index(field)]).partition("[")[0]


def _name(name: str) -> str:
    return name.replace("~/", "~")


class _Publisher:
    def __init__(self, topic: str, kind: str, qos: Qos) -> None:
        self._class = find_class(kind)
        self._publisher = rospy.Publisher(
            _name(topic), self._class, queue_size=qos.depth, latch=qos.latched, tcp_nodelay=True
        )

    def publish(self, fields: Fields) -> None:
        self._publisher.publish(fill(self._class(), fields, _element_kind))

    def has_listeners(self) -> bool:
        return bool(self._publisher.get_num_connections())


class _Client:
    def __init__(self, service: str, kind: str) -> None:
        self._proxy = rospy.ServiceProxy(_name(service), find_class(kind, "srv"))
        self._ready = False
        threading.Thread(target=self._watch, daemon=True).start()

    def _watch(self) -> None:
        while not rospy.is_shutdown():
            try:
                self._proxy.wait_for_service(1.0)
            except rospy.ROSException:
                self._ready = False
            else:
                self._ready = True
                time.sleep(1.0)

    def is_ready(self) -> bool:
        return self._ready

    def call(self, fields: Fields) -> Future[Any]:
        reply: Future[Any] = Future()
        request = fill(self._proxy.request_class(), fields, _element_kind)

        def wait() -> None:
            try:
                reply.set_result(self._proxy(request))
            except Exception as error:
                rospy.logerr("%s", error)
                reply.set_result(None)

        threading.Thread(target=wait, daemon=True).start()
        return reply


class Ros1Port:
    def __init__(self, name: str, ask_to_leave: Callable[[], None]) -> None:
        rospy.init_node(name, disable_signals=True)
        self._inboxes: list[tuple[deque[Any], Callable[[Any], None]]] = []
        self._news = threading.Event()
        self._closed = threading.Event()

        def hold_shutdown() -> None:
            """After `rosnode kill`, the topics must stay open for the last stop."""
            ask_to_leave()
            self._closed.wait(_PATIENCE)

        rospy.on_shutdown(hold_shutdown)
        if not rospy.rostime.is_wallclock():
            rospy.Subscriber("/clock", find_class("rosgraph_msgs/Clock"), self._wake)

    @property
    def name(self) -> str:
        return str(rospy.get_name())

    def parameters(self, defaults: Fields) -> Fields:
        return dict(rospy.get_param("~", {}))

    def resolve(self, topic: str) -> str:
        return str(rospy.resolve_name(_name(topic)))

    def now(self) -> float:
        return float(rospy.get_time())

    def _wake(self, _: object = None) -> None:
        self._news.set()

    def _inbox(self, hear: Callable[[Any], None], depth: int | None) -> Callable[[Any], None]:
        inbox: deque[Any] = deque(maxlen=depth)
        self._inboxes.append((inbox, hear))

        def post(message: Any) -> None:
            inbox.append(message)
            self._wake()

        return post

    def subscribe(self, topic: str, kind: str, hear: Callable[[Any], None], qos: Qos) -> None:
        room = {"buff_size": _CLOUD_BUFFER} if kind == "sensor_msgs/PointCloud2" else {}
        post = self._inbox(hear, qos.depth)
        rospy.Subscriber(
            _name(topic), find_class(kind), post, queue_size=qos.depth, tcp_nodelay=True, **room
        )

    def advertise(self, topic: str, kind: str, qos: Qos) -> _Publisher:
        return _Publisher(topic, kind, qos)

    def serve(self, service: str, kind: str, answer: Callable[[Any], Fields]) -> None:
        post = self._inbox(lambda call: call[1].set_result(answer(call[0])), None)

        def handle(request: Any) -> Fields:
            reply: Future[Fields] = Future()
            post((request, reply))
            return reply.result()

        rospy.Service(_name(service), find_class(kind, "srv"), handle)

    def connect(self, service: str, kind: str) -> _Client:
        return _Client(service, kind)

    def log(self, level: str, text: str) -> None:
        {"info": rospy.loginfo, "warning": rospy.logwarn, "error": rospy.logerr}[level]("%s", text)

    def spin(self, patience: float) -> None:
        self._news.wait(patience)
        self._news.clear()
        for inbox, hear in self._inboxes:
            for _ in range(len(inbox)):
                hear(inbox.popleft())

    def close(self) -> None:
        time.sleep(_LINGER)
        self._closed.set()
        rospy.signal_shutdown("the node has ended")
