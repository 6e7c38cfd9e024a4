"""The server extension, on a real Jupyter server."""

import json

import pytest
from tornado.httpclient import HTTPClientError

from slotbook.server_folders import IGNORE_MARKER, MAX_BYTES, SlotbookTemplates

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
