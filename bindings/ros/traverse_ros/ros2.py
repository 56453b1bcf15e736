"""The port to rclpy."""

import time
from collections.abc import Callable
from typing import Any

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from rclpy.signals import SignalHandlerOptions

from traverse_ros.port import Fields, Qos, Reply
from traverse_ros.wire import fill, find_class

_LINGER = 0.2  # for the last messages to be acknowledged
_LONGEST_SPIN = 0.02  # a flood of messages must not keep the node from its step
_OWN_PARAMETERS = ("use_sim_time", "start_type_description_service", "qos_overrides.")


def _element_kind(message: Any, field: str) -> str:
    return str(message.get_fields_and_field_types()[field]).removeprefix("sequence<")[:-1]


def _profile(qos: Qos) -> Any:
    return QoSProfile(
        depth=qos.depth,
        reliability=ReliabilityPolicy.RELIABLE if qos.reliable else ReliabilityPolicy.BEST_EFFORT,
        durability=DurabilityPolicy.TRANSIENT_LOCAL if qos.latched else DurabilityPolicy.VOLATILE,
    )


def _refuse_change(_: object) -> Any:
    result = find_class("rcl_interfaces/SetParametersResult")
    return result(successful=False, reason="parameters are read at the start; restart the node")


class _Publisher:
    def __init__(self, publisher: Any) -> None:
        self._publisher = publisher

    def publish(self, fields: Fields) -> None:
        self._publisher.publish(fill(self._publisher.msg_type(), fields, _element_kind))

    def has_listeners(self) -> bool:
        return bool(self._publisher.get_subscription_count())


class _Client:
    def __init__(self, client: Any) -> None:
        self._client = client

    def is_ready(self) -> bool:
        return bool(self._client.service_is_ready())

    def call(self, fields: Fields) -> Reply:
        request = fill(self._client.srv_type.Request(), fields, _element_kind)
        reply: Reply = self._client.call_async(request)
        return reply


class Ros2Port:
    def __init__(self, name: str) -> None:
        # rclpy's own handlers would close the topics before the last stop is sent.
        rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
        self._node = rclpy.create_node(name, automatically_declare_parameters_from_overrides=True)
        self._executor = SingleThreadedExecutor()
        self._executor.add_node(self._node)
        self._heard = False

    @property
    def name(self) -> str:
        return str(self._node.get_fully_qualified_name())

    def parameters(self, defaults: Fields) -> Fields:
        given = {
            name: parameter.value
            for name, parameter in self._node.get_parameters_by_prefix("").items()
            if not name.startswith(_OWN_PARAMETERS)
        }
        for name in defaults.keys() - given.keys():
            self._node.declare_parameter(name, defaults[name])
        self._node.add_on_set_parameters_callback(_refuse_change)
        return given

    def resolve(self, topic: str) -> str:
        return str(self._node.resolve_topic_name(topic))

    def now(self) -> float:
        return float(self._node.get_clock().now().nanoseconds / 10**9)

    def subscribe(self, topic: str, kind: str, hear: Callable[[Any], None], qos: Qos) -> None:
        def note_and_hear(message: Any) -> None:
            self._heard = True
            hear(message)

        self._node.create_subscription(find_class(kind), topic, note_and_hear, _profile(qos))

    def advertise(self, topic: str, kind: str, qos: Qos) -> _Publisher:
        return _Publisher(self._node.create_publisher(find_class(kind), topic, _profile(qos)))

    def serve(self, service: str, kind: str, answer: Callable[[Any], Fields]) -> None:
        def handle(request: Any, response: Any) -> Any:
            return fill(response, answer(request), _element_kind)

        self._node.create_service(find_class(kind, "srv"), service, handle)

    def connect(self, service: str, kind: str) -> _Client:
        return _Client(self._node.create_client(find_class(kind, "srv"), service))

    def log(self, level: str, text: str) -> None:
        logger = self._node.get_logger()
        if level == "info":  # rclpy wants a line of source for each level
            logger.info(text)
        elif level == "warning":
            logger.warning(text)
        else:
            logger.error(text)

    def spin(self, patience: float) -> None:
        self._executor.spin_once(patience)
        deadline = time.monotonic() + _LONGEST_SPIN
        self._heard = True
        while self._heard and time.monotonic() < deadline:
            self._heard = False
            self._executor.spin_once(0)

    def close(self) -> None:
        time.sleep(_LINGER)
        self._executor.shutdown()
        self._node.destroy_node()
        rclpy.try_shutdown()
