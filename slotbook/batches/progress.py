from __future__ import annotations

import sys
import time
from typing import Any

BAR_WIDTH = 24
#: Seconds between two drawings, since a notebook takes only so many messages.
PAUSE = 0.1


def has_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return hasattr(ipython and ipython.get_ipython(), "kernel")


class Progress:
    """A bar in a notebook's output or on a terminal's last line. In a log it writes nothing."""

    def __init__(self, total: int) -> None:
        self.total, self.done, self.failed = total, 0, 0
        self.drawn = 0.0
        self.display: Any = None
        self.is_terminal = bool(total and sys.stderr and sys.stderr.isatty())
        if total and has_notebook():
            from IPython.display import display

            self.is_terminal = False
            self.display = display(self.bundle(), raw=True, display_id=True)  # type: ignore[no-untyped-call]
        else:
            self.draw()

    def advance(self, *, failed: bool) -> None:
        self.done += 1
        self.failed += failed
        if time.monotonic() - self.drawn > PAUSE:
            self.draw()

    def finish(self) -> None:
        self.draw()
        if self.is_terminal:
            print(file=sys.stderr)

    def label(self) -> str:
        return f"{self.done}/{self.total}" + (f", {self.failed} failed" if self.failed else "")

    def bundle(self) -> dict[str, str]:
        bar = f'<progress value="{self.done}" max="{self.total}"></progress>'
        return {"text/plain": self.label(), "text/html": f"{bar} {self.label()}"}

    def draw(self) -> None:
        self.drawn = time.monotonic()
        if self.display:
            self.display.update(self.bundle(), raw=True)
        elif self.is_terminal:
            bar = ("█" * round(BAR_WIDTH * self.done / self.total)).ljust(BAR_WIDTH, "░")
            print(f"\r{bar} {self.label()}", end="", file=sys.stderr, flush=True)
