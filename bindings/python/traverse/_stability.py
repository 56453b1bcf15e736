"""How far a robot is from tipping."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from traverse import _native as c
from traverse._arrays import shaped
from traverse._public import public
from traverse._records import Numbers, Record
from traverse._state import Pose


@public
@dataclass(frozen=True, kw_only=True)
class Rest(Record):
    """A robot at rest, with points in the world. Without contacts it found no rest.

    `margin` is the NESM, and `margins` has it for tipping to the front, left, rear and right.
    `unseen` is the share of its underside that lies over unseen ground.
    """

    pose: Pose
    differential: float
    centre_of_mass: Numbers
    margin: float
    margins: Numbers
    unseen: float
    contacts: tuple[Numbers, ...]


def rest_from_c(rest: Any) -> Rest:
    flat = rest.contacts
    contacts = tuple(flat[3 * i : 3 * i + 3] for i in range(rest.contact_count))
    return Rest._read(rest, pose=Pose._read(rest.pose), contacts=contacts)


@public
def nesm(centre: Numbers, contacts: ArrayLike) -> float:
    """The normalised energy stability margin on contacts of shape (n, 3).

    It is how far the centre of mass must rise to tip over the nearest edge of their polygon.
    """
    points = shaped("contacts", contacts, "n", 3)
    margin = np.empty(1)
    c.trv_nesm(centre, points, len(points), margin)
    return float(margin[0])


@public
def nesm_about(centre: Numbers, a: Numbers, b: Numbers) -> float:
    """The margin about one axis. Seen from above, the robot is left of the way from `a` to `b`."""
    return float(c.trv_nesm_about(centre, a, b))
