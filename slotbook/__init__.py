"""Slotbook's kernel and server side."""


def _jupyter_labextension_paths() -> list[dict[str, str]]:
    return [{"src": "labextension", "dest": "slotbook"}]
