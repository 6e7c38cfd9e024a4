"""Leaves the Coda out of what the server converts, as for Save and Export Notebook As."""

from __future__ import annotations

from copy import deepcopy
from typing import TYPE_CHECKING

from traitlets import Bool, List
from traitlets.config import Configurable
from traitlets.config.loader import LazyConfigValue

if TYPE_CHECKING:
    from jupyter_server.serverapp import ServerApp

__all__ = ["SlotbookExport"]

# By name, so that the server does not import nbconvert in order to start.
_PREPROCESSOR = "slotbook.coda.StripAnyCoda"


class SlotbookExport(Configurable):
    """Settings for JupyterLab's own Save and Export Notebook As."""

    strip_coda = Bool(True, help="Leave the Coda out of the server's exports.").tag(config=True)


def strip_coda_in_exports(app: ServerApp) -> None:
    """Adds the preprocessor to the handlers' configuration, and tells the page that it is there."""
    if not SlotbookExport(parent=app).strip_coda:
        return
    settings = app.web_app.settings
    # A copy, since extensions that run notebooks through nbconvert read the application's.
    config = deepcopy(settings["config"])
    # The list of a particular exporter replaces the general one.
    own = [name for name in config if name.endswith("Exporter") and "preprocessors" in config[name]]
    for name in {"Exporter", *own}:
        listed = config[name].get("preprocessors", [])
        if isinstance(listed, str):
            # From the command line, where a class that is not loaded yet gets its text unparsed.
            listed = List().from_string(listed) if listed.startswith("[") else [listed]
        elif isinstance(listed, LazyConfigValue):
            listed.append(_PREPROCESSOR)
            continue
        config[name].preprocessors = [*listed, _PREPROCESSOR]
    settings["config"] = config
    settings.setdefault("page_config_data", {})["slotbookStripsCoda"] = True
