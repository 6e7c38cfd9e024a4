"""Stops a build that would fail for want of npm, with a sentence in place of a traceback."""

import shutil
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class NpmCheck(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        targets = self.build_config.hook_config["jupyter-builder"]["skip-if-exists"]
        is_built = all(Path(self.root, target).exists() for target in targets)
        if not is_built and not shutil.which("npm"):
            sys.exit(
                "Building Slotbook from a checkout needs npm: install Node.js 20.19 or later from "
                "https://nodejs.org, or install Slotbook's wheel, which needs no Node."
            )
