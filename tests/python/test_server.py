"""The server extension, on a real Jupyter server."""

import json

import pytest
from tornado.httpclient import HTTPClientError
from traitlets.config import Config, KVArgParseConfigLoader

from slotbook.server_folders import (
    IGNORE_MARKER,
    MAX_BYTES,
    SlotbookTemplates,
    UnreadableTemplateError,
)

pytest_plugins = ["pytest_jupyter.jupyter_server"]


def write(path, text="print(GREETING)\n"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


@pytest.fixture
def team(tmp_path):
    folder = tmp_path / "team"
    write(folder / "sales" / "monthly café.py", "print('é', MONTH)\n")
    write(folder / "top.ipynb", "{}")
    for unlisted in ["notes.txt", "__init__.py", ".hidden.py", ".ipynb_checkpoints/a.ipynb"]:
        write(folder / unlisted)
    write(folder / "drafts" / IGNORE_MARKER, "")
    write(folder / "drafts" / "draft.py")
    write(folder / "drafts" / "ready" / "done.py")
    write(tmp_path / "team-private" / "outside.py")
    (folder / "file-link.py").symlink_to(tmp_path / "team-private" / "outside.py")
    (folder / "folder-link").symlink_to(tmp_path / "team-private")
    (folder / "hidden-link.py").symlink_to(folder / ".hidden.py")
    (folder / "alias.py").symlink_to(folder / "sales" / "monthly café.py")
    (folder / "sales" / "loop").symlink_to(folder)
    return folder


@pytest.fixture
def jp_server_config(team, tmp_path, jp_data_dir):
    write(jp_data_dir / "notebook_templates" / "group" / "Sample.ipynb", "{}")
    write(tmp_path / "library" / "group" / "Other.ipynb", "{}")
    return {
        "ServerApp": {"jpserver_extensions": {"slotbook.server": True}},
        "SlotbookTemplates": {"folders": [str(team), str(tmp_path / "unmounted")]},
        "JupyterLabTemplates": {"template_dirs": [str(tmp_path / "library")]},
    }


async def status_of(request):
    with pytest.raises(HTTPClientError) as caught:
        await request
    return caught.value.code


async def test_lists_and_reads_team_folders_and_jupyterlab_templates_libraries(jp_fetch, tmp_path):
    body = (await jp_fetch("slotbook", "templates")).body
    folders = {folder["name"]: folder for folder in json.loads(body)["folders"]}
    assert {name: [file["path"] for file in found["files"]] for name, found in folders.items()} == {
        "team": ["alias.py", "drafts/ready/done.py", "sales/monthly café.py", "top.ipynb"],
        "unmounted": [],
        "library": ["group/Other.ipynb"],
        "notebook_templates": ["group/Sample.ipynb"],
    }
    assert folders["unmounted"]["error"] == "No such file or directory"
    assert str(tmp_path).encode() not in body

    reply = await jp_fetch("slotbook", "templates", "team", "sales", "monthly café.py")
    assert json.loads(reply.body) == {"text": "print('é', MONTH)\n"}


async def test_serves_nothing_but_the_templates_in_its_folders(jp_fetch, team):
    for path in [
        "../team-private/outside.py",
        "sales/../../team-private/outside.py",
        "file-link.py",
        "folder-link/outside.py",
        "hidden-link.py",
        "notes.txt",
        ".hidden.py",
        "drafts/draft.py",
        "sales",
        "nul\0.py",
        "x" * 5000 + ".py",
        str(team.parent / "team-private" / "outside.py"),
    ]:
        assert await status_of(jp_fetch("slotbook", "templates", "team", path)) == 404, path
    assert await status_of(jp_fetch("slotbook", "templates", "team-private", "outside.py")) == 404


async def test_needs_a_login_and_is_read_only(jp_fetch):
    for route in [("slotbook", "templates"), ("slotbook", "templates", "team", "top.ipynb")]:
        assert await status_of(jp_fetch(*route, headers={"Authorization": ""})) == 403
        for method, body in [("PUT", "{}"), ("POST", "{}"), ("PATCH", "{}"), ("DELETE", None)]:
            assert await status_of(jp_fetch(*route, method=method, body=body)) == 405


async def test_names_why_a_file_cannot_be_a_template(jp_fetch, team):
    (team / "huge.py").write_bytes(b"#" * (MAX_BYTES + 1))
    (team / "latin.py").write_bytes(b"# caf\xe9\n")
    for name, cause in [("huge.py", "limit of 10 MB"), ("latin.py", "not UTF-8")]:
        reply = await jp_fetch("slotbook", "templates", "team", name, raise_error=False)
        assert reply.code == 422
        assert cause in json.loads(reply.body)["message"]


def test_folders_of_one_name_are_told_apart_and_revisions_follow_edits(tmp_path):
    write(tmp_path / "a" / "shared" / "one.py")
    write(tmp_path / "b" / "shared" / "two.py")
    folders = [str(tmp_path / parent / "shared") for parent in "aba"]
    library = SlotbookTemplates(folders=folders, include_shared=False)
    before = library.listing()
    assert [folder["name"] for folder in before] == ["shared", "shared-2"]

    write(tmp_path / "b" / "shared" / "two.py", "print(FAREWELL, NAME)\n")
    after = library.listing()
    assert after[0] == before[0]
    assert after[1] != before[1]


def files_of(library):
    return {
        folder["name"]: folder.get("error") or [file["path"] for file in folder["files"]]
        for folder in library.listing()
    }


@pytest.mark.filterwarnings("ignore:.*for containers is deprecated")
def test_template_dirs_are_read_as_traitlets_reads_them(tmp_path, jp_environ, jp_data_dir):
    one, absent = str(tmp_path / "one"), str(tmp_path / "absent")
    write(tmp_path / "one" / "a.py")
    write(jp_data_dir / "notebook_templates" / "core.py")

    def flags(*values):
        words = [f"--JupyterLabTemplates.template_dirs={value}" for value in values]
        off = "--JupyterLabTemplates.include_core_paths=False"
        return KVArgParseConfigLoader([*words, off]).load_config()

    def assigned(change):
        config = Config({"JupyterLabTemplates": {"include_core_paths": False, "other": 1}})
        change(config.JupyterLabTemplates)
        return config

    found = {"one": ["a.py"]}
    both = {**found, "absent": "No such file or directory"}
    for config, expected in [
        (flags(one), found),
        (flags(one, absent), both),
        (flags([one, absent]), both),
        (flags(""), {}),
        (assigned(lambda section: section.update(template_dirs=one)), found),
        (assigned(lambda section: section.template_dirs.extend([one, absent])), both),
    ]:
        assert files_of(SlotbookTemplates(config=config)) == expected


def test_lists_the_templates_of_a_config_map_volume(tmp_path):
    volume = tmp_path / "team" / "mounted"
    write(volume / "..2024_03_01.123" / "a.py", "print(NEW)\n")
    write(volume / "..2024_03_01.123" / "sales" / "b.py")
    write(volume / "..2024_02_01.456" / "old.py")
    (volume / "..data").symlink_to("..2024_03_01.123")
    for name in ["a.py", "sales"]:
        (volume / name).symlink_to(f"..data/{name}")
    (volume / "old.py").symlink_to("..2024_02_01.456/old.py")

    library = SlotbookTemplates(folders=[str(volume)], include_shared=False)
    assert files_of(library) == {"mounted": ["a.py", "sales/b.py"]}
    assert library.read("mounted", "a.py") == "print(NEW)\n"
    with pytest.raises(UnreadableTemplateError):
        library.read("mounted", "..data/a.py")
    above = SlotbookTemplates(folders=[str(volume.parent)], include_shared=False)
    assert files_of(above) == {"team": ["mounted/a.py", "mounted/sales/b.py"]}
