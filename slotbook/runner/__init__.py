"""Runs notebooks for ``slotbook/node``, one at a time and each in a fresh kernel.

The build copies these modules into the npm package, so they import nothing else of Slotbook.
"""

#: The text of each module, where Node has loaded them from text.
SOURCES: dict[str, str] = {}
