"""A template's own say over its report. See src/core/run/own-holds.ts."""

from .errors import UsageError
from .notes import show_note

#: A run asks for these at its end, since a cell may have cleared or captured its output.
reasons: list[str] = []


def hold(reason: str) -> None:
    """Holds this notebook's report for review, with the code ``author``. The run goes on.

    >>> if len(flights) < 30:
    ...     slotbook.hold(f"Only {len(flights)} flights, too few for a rate.")

    Args:
        reason: What the reviewer is told. No report shows it.
    """
    if not isinstance(reason, str) or not reason.strip():
        raise UsageError("hold needs a reason, as text.")
    reasons.append(reason)
    show_note(f"Held for review: {reason}", hold=reason)
