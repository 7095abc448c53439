"""A line that shows how a long run is doing."""

import sys
import time
from typing import Any

# A run that ends within this many seconds shows nothing.
_DELAY = 1.0
_INTERVAL = 0.25


class Progress:
    """Shows in a notebook or on a terminal; or on any standard error, if it is `wanted`."""

    def __init__(self, wanted: bool | None) -> None:
        ipython = sys.modules.get("IPython")
        self._in_notebook = hasattr(ipython and ipython.get_ipython(), "kernel")
        is_seen = self._in_notebook or (sys.stderr is not None and sys.stderr.isatty())
        self._is_on = is_seen if wanted is None else wanted
        self._started = time.monotonic()
        self._due = self._started + _DELAY
        self._line = ""
        self._handle: Any = None

    def show(self, status: str) -> None:
        now = time.monotonic()
        if self._is_on and now >= self._due:
            self._due = now + _INTERVAL
            self._draw(f"{now - self._started:.0f} s: {status}")

    def clear(self) -> None:
        if self._line:
            self._draw("")

    def _draw(self, line: str) -> None:
        if not self._in_notebook:
            sys.stderr.write(f"\r{line:{len(self._line)}}" + ("" if line else "\r"))
            sys.stderr.flush()
        elif self._handle is None:
            display = sys.modules["IPython.display"].display
            self._handle = display({"text/plain": line}, raw=True, display_id=True)
        else:
            self._handle.update({"text/plain": line}, raw=True)
        self._line = line
