"""Progress of long work. Every report runs Python, which is also what lets Ctrl-C through."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from typing import Any

from traverse import _native as c

Progress = bool | Callable[[str, float], bool | None] | None
"""A bar (True), none (False), a bar where someone watches (None), or a function of the stage and
the fraction that is done, which cancels by returning False."""

_WIDTH = 30
_PATIENCE = 1.0  # seconds before a bar appears unasked
_REDRAW = 0.2


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


class Reporter:
    """Use it in a `with` block, and put its `fields` into a config."""

    def __init__(self, progress: Progress) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise TypeError(f"progress is {progress!r}, expected True, False, None or a function")
        self._listener = progress if callable(progress) else None
        self._draws = progress is True or (progress is None and _is_watched())
        self._start = time.monotonic()
        self._next_drawing = self._start + (0 if progress is True else _PATIENCE)
        self._drawn = False
        self._stage = ""
        self._span = (0.0, 1.0)

    @property
    def fields(self) -> dict[str, Any]:
        return {"progress": c.trvpy_progress_slot, "progress_user": self}

    def part(self, start: float, end: float) -> Reporter:
        """From now on, fractions are of this part of the whole work."""
        self._span = (start, end)
        return self

    def progress(self, stage: str, fraction: float) -> bool:
        self._stage = stage
        fraction = self._span[0] + fraction * (self._span[1] - self._span[0])
        if self._listener:
            answer = self._listener(stage, fraction)
            return answer is None or bool(answer)
        if self._draws and time.monotonic() >= self._next_drawing:
            self._draw(fraction)
        return True

    def _draw(self, fraction: float) -> None:
        now = time.monotonic()
        bar = "#" * round(_WIDTH * fraction)
        line = f"{self._stage:<12} [{bar:<{_WIDTH}}] {fraction:4.0%} {now - self._start:4.0f} s"
        print("\r" + line, end="", file=sys.stderr, flush=True)
        self._drawn = True
        self._next_drawing = now + _REDRAW

    def __enter__(self) -> Reporter:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if self._drawn and failure is None:
            self._draw(1)
        if self._drawn:
            print(file=sys.stderr)
