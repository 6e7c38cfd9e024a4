"""The command of the wheel, on each runtime."""

import json
import os
import shutil
import signal
import sys

import openpyxl
import pytest
from processes import HANGING, RUNTIMES, hanging_ids, is_running, run, start, until

COMMAND = "from slotbook.command import main; main()"


def test_with_no_runtime_it_says_what_to_install(tmp_path):
    bare = f"import sys; sys.modules['deno'] = None; sys.executable = {str(tmp_path / 'python')!r}"
    result = run(f"{bare}\n{COMMAND}", "--help", cwd=tmp_path, PATH=tmp_path)
    assert result.returncode == 1
    assert "pip install deno" in result.stderr
    assert "nodejs.org" in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize("runtime", RUNTIMES)
def test_the_main_job_runs_with_its_own_python_and_passes_the_status_on(tmp_path, runtime):
    node = tmp_path / "node"
    if runtime == "node":
        node.symlink_to(shutil.which("node"))
    else:
        node.write_text("#!/bin/sh\necho v18.19.0\n")
        node.chmod(0o755)
    (tmp_path / "t.py").write_text(
        "# # In REGION\n\nimport psutil, sys\nprint(sys.prefix)\n"
        "print(psutil.Process().parent().parent().exe())\n\n# # Coda\n\nprint('private')\n"
    )
    # Deno must not take settings from a project that it is started in.
    (tmp_path / "deno.json").write_text("{")
    args = ["new", "t.py", "-s", "REGION=North", "-x", "-o", "r.ipynb", "-o", "r.html"]
    result = run(COMMAND, *args, cwd=tmp_path, PATH=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")

    cells = json.loads((tmp_path / "r.ipynb").read_text())["cells"]
    prefix, program = "".join(cells[1]["outputs"][0]["text"]).splitlines()
    assert (prefix, os.path.basename(program)) == (sys.prefix, runtime)
    assert cells[3]["outputs"][0]["text"] == ["private\n"]
    report = (tmp_path / "r.html").read_text()
    assert ["In North" in report, sys.prefix in report, "private" in report] == [True, True, False]

    assert run(COMMAND, "--unknown", cwd=tmp_path, PATH=tmp_path).returncode == 2
    gone = run(COMMAND, "export", "gone.ipynb", "-o", "a.html", cwd=tmp_path, PATH=tmp_path)
    assert gone.stderr == "slotbook: Cannot read gone.ipynb: no such file or directory.\n"


def test_on_deno_a_workbook_is_read(tmp_path):
    book = openpyxl.Workbook()
    for row in (["size"], [1], [2], [2]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    args = ["hist", "a.xlsx", "-c", "size", "--edges", "1,2,3", "--json"]
    result = run(COMMAND, *args, cwd=tmp_path, SLOTBOOK_RUNTIME="deno")
    assert json.loads(result.stdout)["counts"] == [1, 2]


def test_on_deno_no_kernel_outlives_a_signal(tmp_path):
    """tests/node/running.test.ts does the same on Node."""
    runs = []
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGKILL):
        folder = tmp_path / number.name
        (folder / "temp").mkdir(parents=True)
        (folder / "t.py").write_text(HANGING)
        (folder / "r.html").write_text("old")
        args = ["new", "t.py", "-x", "-o", "r.html", "--force"]
        variables = {"SLOTBOOK_RUNTIME": "deno", "TMPDIR": folder / "temp"}
        runs.append((number, folder, start(COMMAND, *args, cwd=folder, **variables)))
    for number, folder, process in runs:
        ids = hanging_ids(folder)
        os.killpg(process.pid, number)
        assert (process.communicate()[1], process.returncode) == ("", -number)
        until(lambda: not any(map(is_running, ids)))  # noqa: B023
        assert ((folder / "r.html").read_text(), os.listdir(folder / "temp")) == ("old", [])
