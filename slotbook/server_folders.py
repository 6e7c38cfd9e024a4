"""The team's template folders: where they are, and which of their files may be served."""

from __future__ import annotations

import os
from collections.abc import Iterator
from http import HTTPStatus
from pathlib import Path
from typing import TypedDict

from jupyter_core.paths import jupyter_path
from traitlets import Bool, List, Unicode
from traitlets.config import Config, Configurable
from traitlets.config.loader import DeferredConfigList, DeferredConfigString

#: jupyterlab_templates skips the files of a folder that holds this, but not its subfolders.
IGNORE_MARKER = ".jupyterlab_templates_ignore"
MAX_BYTES = 10 * 1024 * 1024


class ListedFile(TypedDict):
    path: str
    revision: str


class ListedFolder(TypedDict, total=False):
    name: str
    files: list[ListedFile]
    error: str


class UnreadableTemplateError(Exception):
    def __init__(self, status: HTTPStatus, message: str) -> None:
        super().__init__(message)
        self.status = status


class JupyterLabTemplates(Configurable):
    """Two options of jupyterlab_templates. With no class of this name, they arrive unparsed."""

    template_dirs = List(Unicode()).tag(config=True)
    include_core_paths = Bool(True).tag(config=True)

    @classmethod
    def folders_in(cls, config: Config) -> list[str]:
        given = config.get(cls.__name__, {})
        ours = {name: given[name] for name in cls.class_own_traits() if name in given}
        if isinstance(one := ours.get("template_dirs"), DeferredConfigString):
            # As the command line gives a list's single argument to a class that it knows.
            ours["template_dirs"] = DeferredConfigList([one])
        options = cls(config=Config({cls.__name__: ours}))
        usual = jupyter_path("notebook_templates") if options.include_core_paths else []
        return [*options.template_dirs, *filter(os.path.isdir, usual)]


class SlotbookTemplates(Configurable):
    """Set in the server's configuration, as in ``c.SlotbookTemplates.folders = ["/srv/team"]``."""

    folders = List(Unicode(), help="Folders of templates to offer, read-only, to users.").tag(
        config=True
    )
    include_shared = Bool(
        True,
        help="Also offer what jupyterlab_templates would: Jupyter's notebook_templates data "
        "folders, and those in JupyterLabTemplates.template_dirs.",
    ).tag(config=True)

    def roots(self) -> dict[str, Path]:
        """The folders by a name that is unique, and that does not reveal where they are."""
        shared = JupyterLabTemplates.folders_in(self.config) if self.include_shared else []
        roots: dict[str, Path] = {}
        # An empty name, as from a variable that is not set, would be the server's own folder.
        for folder in (Path(name).expanduser() for name in [*self.folders, *shared] if name):
            real = Path(os.path.realpath(folder))
            if real not in roots.values():
                name = stem = folder.name or "templates"
                copy = 1
                while name in roots:
                    copy += 1
                    name = f"{stem}-{copy}"
                roots[name] = real
        return roots

    def listing(self) -> list[ListedFolder]:
        roots = self.roots()
        listed: list[ListedFolder] = []
        for name, root in roots.items():
            try:
                listed.append({"name": name, "files": list(_walk(root, "", [*roots.values()]))})
            except OSError as error:
                listed.append({"name": name, "files": [], "error": str(error.strerror)})
        return listed

    def read(self, folder: str, path: str) -> str:
        roots = self.roots()
        parts = path.split("/")
        # A refusal reads the same as an absent file, so that it tells nothing of what is there.
        missing = UnreadableTemplateError(HTTPStatus.NOT_FOUND, f"{folder}/{path} does not exist.")
        if folder not in roots or not all(map(_is_visible, parts)):
            raise missing
        file = roots[folder].joinpath(*parts)
        try:
            if not _is_template(file, [*roots.values()]):
                raise missing
            with file.open("rb") as stream:
                data = stream.read(MAX_BYTES + 1)
            if len(data) > MAX_BYTES:
                raise UnreadableTemplateError(
                    HTTPStatus.UNPROCESSABLE_ENTITY, f"{path} is over the template limit of 10 MB."
                )
            return data.decode("utf-8")
        except UnicodeDecodeError:
            raise UnreadableTemplateError(
                HTTPStatus.UNPROCESSABLE_ENTITY, f"{path} is not UTF-8 text."
            ) from None
        except OSError as error:
            raise UnreadableTemplateError(
                HTTPStatus.FORBIDDEN, f"{path} cannot be read: {error.strerror}."
            ) from None


def _is_visible(name: str) -> bool:
    """False for hidden names, ``..``, ``__init__.py``, and anything that is not a single name."""
    return (
        name != ""
        and not name.startswith((".", "__"))
        and "\0" not in name
        and Path(name).name == name
    )


def _is_volume_data(folder: Path) -> bool:
    """A Kubernetes ConfigMap keeps its files in a hidden folder, which ``..data`` links to."""
    link = folder.parent / "..data"
    return folder.name.startswith("..") and os.path.realpath(link) == str(folder)


def _is_inside(path: Path, roots: list[Path]) -> bool:
    real = Path(os.path.realpath(path))
    for step in [real, *real.parents]:
        if step in roots:
            return True
        if not (_is_visible(step.name) or _is_volume_data(step)):
            break
    return False


def _is_template(file: Path, roots: list[Path]) -> bool:
    return (
        file.suffix in (".py", ".ipynb")
        and _is_inside(file, roots)
        and os.path.isfile(file)
        and not os.path.exists(file.parent / IGNORE_MARKER)
    )


def _walk(
    folder: Path, prefix: str, roots: list[Path], ancestors: frozenset[str] = frozenset()
) -> Iterator[ListedFile]:
    real = os.path.realpath(folder)
    if real in ancestors:
        return
    for child in sorted(folder.iterdir()):
        if not _is_visible(child.name):
            continue
        try:
            if _is_template(child, roots):
                stat = child.stat()
                revision = f"{stat.st_mtime_ns}-{stat.st_size}"
                yield {"path": prefix + child.name, "revision": revision}
            elif child.is_dir() and _is_inside(child, roots):
                yield from _walk(child, f"{prefix}{child.name}/", roots, ancestors | {real})
        except OSError:
            # One closed subfolder, or a file deleted meanwhile, must not hide the others.
            continue
