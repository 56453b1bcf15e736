"""The verdict, as diagnostics and in the log."""

from dataclasses import dataclass

from traverse import Decision
from traverse_ros.port import REPORTS, Fields, Port, header

OK, WARN, ERROR = range(3)  # DiagnosticStatus's levels
_FAULTS = ("adapter", "bad_state", "clock", "deadline", "error", "jump", "stale", "time_reversed")
_UNDECIDED = Decision(verdict="stop", reason="error")


@dataclass(frozen=True)
class Status:
    """A decision, or a stop for a reason that only the node knows."""

    verdict: str
    reason_code: str
    reason: str
    decision: Decision | None = None

    @classmethod
    def of(cls, decision: Decision) -> "Status":
        return cls(decision.verdict, decision.reason, decision.explanation, decision)

    @property
    def level(self) -> int:
        return ERROR if self.reason_code in _FAULTS else OK if self.verdict == "go" else WARN


def diagnostics(now: float, name: str, robot: str, level: int, text: str, values: Fields) -> Fields:
    def spelt(value: object) -> str:
        if isinstance(value, float):
            return f"{value:.3f}"
        return str(value).lower() if isinstance(value, bool) else str(value)

    pairs = [{"key": key, "value": spelt(value)} for key, value in values.items()]
    status = {"level": level, "name": name, "message": text, "hardware_id": robot, "values": pairs}
    return {"header": header(now), "status": [status]}


class Reporter:
    _LOG_PERIOD = 5.0  # between lines about one fault, whose text may change as it goes on

    def __init__(self, port: Port, robot: str) -> None:
        self._port, self._robot = port, robot
        self._publisher = port.advertise("/diagnostics", "diagnostic_msgs/DiagnosticArray", REPORTS)
        self._logged: dict[str, tuple[float, str]] = {}

    def report(self, now: float, status: Status, more: Fields) -> None:
        decision = _UNDECIDED if status.decision is None else status.decision
        values = {
            "verdict": status.verdict,
            "reason_code": status.reason_code,
            "posture": decision.posture or "",
            "clear_distance": decision.clear_distance,
            "q_nan": decision.q_nan,
            "stability_margin": decision.stability_margin,
            **more,
        }
        name, text = f"{self._port.name.lstrip('/')}: verdict", f"{status.verdict}: {status.reason}"
        self._publisher.publish(diagnostics(now, name, self._robot, status.level, text, values))
        if status.level == ERROR:
            self._log(now, status.reason_code, text)

    def _log(self, now: float, code: str, text: str) -> None:
        then, last_text = self._logged.get(code, (now - self._LOG_PERIOD, ""))
        if text != last_text and abs(now - then) >= self._LOG_PERIOD:
            self._logged[code] = now, text
            self._port.log("warning", text)
