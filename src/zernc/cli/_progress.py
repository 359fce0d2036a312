"""A line on the terminal that says what long work is doing."""

import sys
import threading
import time
from collections.abc import Iterator, Sequence
from typing import Self, TypeVar

_Item = TypeVar("_Item")

QUIET_SECONDS = 0.7
_TICK_SECONDS = 0.2


class Progress:
    """Shows `doing` and the time so far, from a thread, so that one long call shows life too."""

    def __init__(self) -> None:
        self.doing = "working"
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._show, daemon=True)

    def __enter__(self) -> Self:
        if sys.stderr.isatty():
            self._thread.start()
        return self

    def __exit__(self, *error: object) -> None:
        self.clear()

    def clear(self) -> None:
        """Wipe the line for good, before anything else is printed."""
        self._done.set()
        if self._thread.is_alive():
            self._thread.join()

    def over(self, what: str, items: Sequence[_Item]) -> Iterator[_Item]:
        for i, item in enumerate(items):
            self.doing = f"{what} {i + 1:,} of {len(items):,}"
            yield item

    def _show(self) -> None:
        start, width = time.monotonic(), 0
        while not self._done.wait(_TICK_SECONDS if width else QUIET_SECONDS):
            line = f"zernc: {self.doing}, {time.monotonic() - start:.0f} s"
            width = max(width, len(line))
            print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)
        if width:
            print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)
