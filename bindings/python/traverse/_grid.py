"""Where square cells lie in the world."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from traverse import _native as c
from traverse._arrays import Floats, as_places
from traverse._public import public
from traverse._records import Numbers, Record


@public
@dataclass(frozen=True)
class Grid(Record):
    """Columns run along its x and rows along its y, from the corner `origin`, turned by `yaw`."""

    _kind = c.trv_grid

    rows: int
    columns: int
    resolution: float
    origin: Numbers = (0.0, 0.0)
    yaw: float = 0.0

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns

    def centre(self, row: ArrayLike, column: ArrayLike) -> tuple[Floats, Floats]:
        """The world's x and y in the middle of cells."""
        v, u = ((index + 0.5) * self.resolution for index in as_places(row, column))
        cos, sin = np.cos(self.yaw), np.sin(self.yaw)
        return self.origin[0] + u * cos - v * sin, self.origin[1] + u * sin + v * cos
