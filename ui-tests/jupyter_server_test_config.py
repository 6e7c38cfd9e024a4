"""A server for the browser tests alone: it has no authentication and listens on loopback."""

import json
import os
from pathlib import Path

from jupyterlab.galata import configure_jupyter_server

c = get_config()  # noqa: F821

Path(os.environ["JUPYTERLAB_GALATA_ROOT_DIR"]).mkdir(parents=True, exist_ok=True)
configure_jupyter_server(c)

c.Application.log_level = "ERROR"
c.ServerApp.ip = "127.0.0.1"
c.ServerApp.port = int(os.environ["SLOTBOOK_TEST_PORT"])
c.ServerApp.allow_root = True
c.LabApp.news_url = None
c.LabApp.check_for_updates_class = "jupyterlab.NeverCheckForUpdate"
c.LabApp.extension_manager = "readonly"
c.ServerApp.tornado_settings = {"page_config_data": {"buildAvailable": False, "buildCheck": False}}

# Each test loads JupyterLab afresh, so it gets only what it can meet. Release checks have it all.
UNUSED = "audio debugger extensionmanager help inspector pluginmanager settingeditor terminal video"
disabled = ["jupyterlab-plotly", *(f"@jupyterlab/{name}-extension" for name in UNUSED.split())]
settings = Path(os.environ["JUPYTER_CONFIG_DIR"], "labconfig", "page_config.json")
settings.parent.mkdir(parents=True, exist_ok=True)
settings.write_text(json.dumps({"disabledExtensions": dict.fromkeys(disabled, True)}))
