import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def run(*args, path, cwd):
    start = "from slotbook.command import main; main()"
    environment = {**os.environ, "PATH": str(path), "PYTHONPATH": str(ROOT)}
    environment.pop("SLOTBOOK_PYTHON", None)
    environment.pop("VIRTUAL_ENV", None)
    command = [sys.executable, "-c", start, *args]
    return subprocess.run(command, env=environment, cwd=cwd, capture_output=True, text=True)


def test_without_node_it_says_how_to_get_one(tmp_path):
    result = run("--help", path=tmp_path, cwd=tmp_path)
    assert result.returncode == 1
    assert "nodejs.org" in result.stderr
    assert "Traceback" not in result.stderr


def test_it_runs_notebooks_with_its_own_python_and_passes_the_status_on(tmp_path):
    (tmp_path / "node").symlink_to(shutil.which("node"))
    (tmp_path / "t.py").write_text("import sys\nprint(sys.prefix)\n")
    result = run("new", "t.py", "--execute", "-o", "-", path=tmp_path, cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    assert sys.prefix in result.stdout
    assert run("--unknown", path=tmp_path, cwd=tmp_path).returncode == 2
