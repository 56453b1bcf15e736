"""The network that tells steps, stairs and walls apart."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from traverse import _native as c
from traverse._arrays import Floats, shaped
from traverse._handle import Bytes, FilePath, Handle, call, encode_path, sized
from traverse._progress import Progress, Reporter
from traverse._public import public
from traverse._records import Record, struct
from traverse._robot import CLASS_NAMES, CLASSES, DEFAULT_ROBOT, RobotLike, as_robot


@public
@dataclass(frozen=True, kw_only=True)
class ClassScore(Record):
    """Counts of simulated scenes. `alone` is the network without the rule that may overrule it."""

    _kind = c.trv_class_score

    scenes: int
    right: int
    right_alone: int
    unknown: int
    walls: int
    walls_passed: int
    walls_passed_alone: int
    heights: int
    heights_within_cm: int
    mean_height_error: float
    worst_height_error: float


@public
class Classifier(Handle):
    """A small backpropagation network, from the features of a slice to its class. Immutable.

    It learns from rows of `features`, as `Fan.features` gives them, and the class of each.
    """

    def __init__(self, features: ArrayLike, classes: Iterable[str], *, seed: int = 0) -> None:
        numbers = np.array([CLASSES.value("a class", name) for name in classes], np.intc)
        table = shaped("features", features, len(numbers), "columns").copy()
        self._adopt(c.trv_classifier_fit(table, numbers, *table.shape, seed))

    @classmethod
    def preset(cls) -> Classifier:
        """The built-in one, trained on simulated scans."""
        return cls._wrap(c.trv_classifier_preset())

    @classmethod
    def train(
        cls, scenes: int = 24000, *, seed: int = 0, threads: int = 0, progress: Progress = None
    ) -> Classifier:
        """Learns from simulated scans, as the built-in one did."""
        with Reporter(progress) as reporter:
            settings = {"count": scenes, "seed": seed, "threads": threads, **reporter.fields}
            return cls._wrap(call(c.trv_scenes_train, struct(c.trv_scenes_config, **settings)))

    def score(
        self,
        robot: RobotLike = DEFAULT_ROBOT,
        scenes: int = 2000,
        *,
        seed: int = 1,
        threads: int = 0,
        progress: Progress = None,
    ) -> ClassScore:
        """On simulated scenes that no training has seen."""
        score = c.trv_class_score()
        with Reporter(progress) as reporter:
            settings = {"count": scenes, "seed": seed, "threads": threads, **reporter.fields}
            config = struct(c.trv_scenes_config, **settings)
            call(c.trv_scenes_score, as_robot(robot), self, config, score)
        return ClassScore._read(score)

    def predict(self, features: ArrayLike) -> dict[str, float]:
        """The probability of each class, for one row."""
        row = shaped("features", features, "columns").copy()
        chances: Floats = np.empty(len(CLASS_NAMES))
        call(c.trv_classifier_predict, self, row, len(row), chances)
        return dict(zip(CLASS_NAMES, chances.tolist(), strict=True))

    def save(self, path: FilePath) -> None:
        call(c.trv_classifier_save, self, encode_path(path))

    @classmethod
    def load(cls, path: FilePath) -> Classifier:
        return cls._wrap(c.trv_classifier_load(encode_path(path)))

    def to_bytes(self) -> bytes:
        return bytes(call(c.trv_classifier_encode, self))

    @classmethod
    def from_bytes(cls, data: Bytes) -> Classifier:
        return cls._wrap(c.trv_classifier_decode(*sized(data)))

    def __reduce__(self) -> tuple[Any, ...]:
        return Classifier.from_bytes, (self.to_bytes(),)

    def __repr__(self) -> str:
        return self._describe(bytes=len(self.to_bytes()))
