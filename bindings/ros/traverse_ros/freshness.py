"""Whether an input is recent enough to drive on."""

from math import isnan
from typing import Any

from traverse.messages import to_seconds

ROUNDING = 1e-3  # seconds
_FAR_OFF = 60.0  # no delay explains so many seconds


class Stale(Exception):
    """An input is missing, too old or of no use. The text is for the operator."""


def stamp_of(message: Any, arrival: float) -> float:
    """Some drivers leave their stamps at zero."""
    return to_seconds(message) or arrival


def demand_fresh(what: str, stamp: float, now: float, timeout: float) -> None:
    """A stamp of NaN says that nothing has come."""
    if isnan(stamp):
        raise Stale(f"waiting for {what}")
    age = now - stamp
    if age < -timeout or age > _FAR_OFF:
        raise Stale(
            f"{what} is stamped {abs(age):.2f} s {'ago' if age > 0 else 'in the future'}; "
            "if it still comes, check its sender's clock and use_sim_time"
        )
    if age > timeout - ROUNDING:
        raise Stale(f"{what} is {age:.2f} s old, and the limit is {timeout:g} s")
