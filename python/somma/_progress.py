"""Shows how far a long call has come."""
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass

# A call that is over sooner than this, in seconds, shows no bar.
QUIET_SECONDS = 0.5
BAR_WIDTH = 20


@dataclass(frozen=True)
class Progress:
    """What is being done, the share of the whole that is done, and perhaps a line worth keeping in a log."""

    stage: str
    fraction: float
    milestone: str | None


Listener = bool | Callable[[Progress], object]


class Display:
    """As the command does: a bar on a terminal or in a notebook, and only the milestones in a log."""

    def __init__(self) -> None:
        self._began = time.monotonic()
        self._width = 0

    def __call__(self, progress: Progress) -> None:
        if progress.milestone:
            self.clear()
            print(progress.milestone, file=sys.stderr, flush=True)
        if progress.stage and time.monotonic() - self._began > QUIET_SECONDS and _is_watched():
            done = "#" * round(BAR_WIDTH * progress.fraction)
            line = f"[{done:-<{BAR_WIDTH}}] {progress.fraction:4.0%} {progress.stage}"
            print(f"\r{line:<{self._width}}", end="", file=sys.stderr, flush=True)
            self._width = len(line)

    def clear(self) -> None:
        if self._width:
            print(f"\r{'':<{self._width}}\r", end="", file=sys.stderr, flush=True)
            self._width = 0


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
