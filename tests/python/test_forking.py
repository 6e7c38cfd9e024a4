"""A kernel that is forked from the warm parent is as fresh as a new one."""

import json
import os
import signal
import sys
from pathlib import Path

import psutil
import pytest
from processes import HANGING, RUNTIMES, hanging_ids, is_running, start, until

import slotbook
from slotbook.runner.preloads import preloads_for

pytestmark = pytest.mark.filterwarnings("ignore::slotbook.SlotbookWarning")

#: A last cell, which leaves the report alone and says how its kernel was started.
HOW = """
# %% [markdown]
# # Coda

# %%
import gc
print(gc.get_freeze_count() > 0)
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))


def batch(text, rows=2, **options):
    Path("t.py").write_text(f"# %%\nnumber = ROW\n{text}\n{HOW}")
    given = [{"ROW": row} for row in range(rows)]
    return slotbook.batch("t.py", given, output="r/{ROW}.html", execute=True, force=True, **options)


def printed(result, cell=0):
    assert result.error is None
    return "".join(output.get("text", "") for output in result.notebook.cells[cell].outputs).split()


@pytest.mark.parametrize(
    ("code", "libraries"),
    [
        ("x = 1\nimport os, numpy as np\n%matplotlib inline\nimport polars", {"numpy"}),
        ("import slotbook\nt = slotbook.read_table('a.csv')", {"slotbook", "pandas"}),
        ("import numpy\nimport os\nos.environ['A'] = '1'\nimport pandas", {"numpy"}),
        ("from os import environ as e\ne['A'] = '1'\nimport pandas", set()),
        ("import settings\nimport pandas", set()),
        ("from dotenv import load_dotenv\nimport pandas", set()),
        ("%env A=1\nimport pandas", set()),
        ("import sys\nsys.path.insert(0, 'lib')\nimport pandas", set()),
        ("from pathlib import Path\nPath('matplotlibrc').write_text('')\nimport matplotlib", set()),
    ],
)
def test_only_what_comes_before_any_change_is_imported_ahead(code, libraries):
    found = preloads_for([{"cell_type": "code", "source": code}], sys.stdlib_module_names)
    assert {name.partition(".")[0] for name in found} == libraries


def test_pages_are_equal_with_and_without_the_fork(monkeypatch):
    Path("matplotlibrc").write_text("lines.linewidth: 7\n")
    text = """import matplotlib.pyplot as plt, numpy as np, pandas as pd
print(plt.rcParams["lines.linewidth"], dict(plt.rcParams), pd.describe_option(_print_desc=False))
np.random.seed(number)
frame = pd.DataFrame(np.random.rand(3, 40))
frame[0].plot()
frame

# %%
import duckdb, polars, pyarrow.compute
big = np.ones((300, 300))
print((big @ big).sum(), pyarrow.compute.sum(pyarrow.array(range(9))))
print(polars.from_pandas(frame.rename(columns=str)).sort("0").height)
print(duckdb.sql("SELECT 1").fetchall())
"""
    forked = batch(text)
    pages = [result.html for result in forked]
    monkeypatch.setenv("SLOTBOOK_FORK", "0")
    plain = batch(text)
    assert [printed(result, -1) for result in forked + plain] == [["True"]] * 2 + [["False"]] * 2
    assert pages == [result.html for result in plain]
    assert (printed(forked[1])[0], pages[1].count("data:image/png")) == ("7.0", 1)


def test_random_numbers_differ_and_a_dead_parent_fails_no_row():
    results = batch(
        """import numpy as np, random
print(np.random.rand(), random.random(), np.random.default_rng().random())

# %%
import psutil
if number == 1:
    # The warm parent is the runner's oldest child.
    min(psutil.Process().parent().children(), key=psutil.Process.create_time).kill()
""",
        rows=4,
    )
    assert len({number for result in results for number in printed(result)}) == 12
    assert [printed(results[row], -1) for row in (0, 1, 3)] == [["True"], ["True"], ["False"]]


def test_a_variable_that_is_set_before_an_import_takes_effect():
    Path("own.rc").write_text("lines.linewidth: 9\n")
    text = """import os
os.environ["MATPLOTLIBRC"] = "own.rc"
import matplotlib
print(matplotlib.rcParams["lines.linewidth"])"""
    assert [printed(result) for result in batch(text)] == [["9.0"], ["9.0"]]


def test_a_local_module_shadows_a_library_also_when_a_row_writes_it():
    text = """import numpy
print(hasattr(numpy, "own"))

# %%
_ = open("numpy.py", "w").write("own = 1")"""
    assert [printed(result) for result in batch(text)] == [["False"], ["True"]]
    assert [printed(result) for result in batch(text)] == [["True"], ["True"]]


@pytest.mark.parametrize("way", ["env", "arguments", "start-up file"])
def test_a_kernels_own_settings_take_effect(way, tmp_path, monkeypatch):
    Path("own.rc").write_text("lines.linewidth: 9\n")
    code = "import os; os.environ['MATPLOTLIBRC'] = 'own.rc'"
    spec = {"argv": [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]}
    if way == "env":
        spec["env"] = {"MATPLOTLIBRC": "own.rc"}
    elif way == "arguments":
        spec["argv"].append(f"--IPKernelApp.exec_lines={code}")
    else:
        Path("ipython/profile_default/startup").mkdir(parents=True)
        Path("ipython/profile_default/startup/own.py").write_text(code)
    Path("kernels/own").mkdir(parents=True)
    Path("kernels/own/kernel.json").write_text(json.dumps({**spec, "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    text = "import matplotlib\nprint(matplotlib.rcParams['lines.linewidth'])"
    results = batch(text, kernel="own")
    assert [printed(result) + printed(result, -1) for result in results] == [["9.0", "True"]] * 2


def test_a_timeout_and_a_death_fail_their_rows_alone():
    text = "import os, time\n[lambda: time.sleep(600), lambda: os._exit(7), int][number]()"
    slow, dead, fine = batch(text, rows=3, timeout=2)
    assert ["timed out" in str(slow.error), "with status 7" in str(dead.error)] == [True, True]
    assert printed(fine, -1) == ["True"]


BATCH = """import signal, slotbook
signal.signal(signal.SIGINT, signal.default_int_handler)
slotbook.batch("t.py", [{"ROW": 1}, {"ROW": 2}], output="{ROW}.html", execute=True)"""


@pytest.mark.parametrize("fork", ["1", "0"])
def test_ctrl_c_and_a_kill_leave_no_process(fork, tmp_path):
    runs = []
    for runtime in RUNTIMES:
        for number in (signal.SIGINT, signal.SIGKILL):
            folder = tmp_path / f"{runtime}-{number.name}"
            folder.mkdir()
            (folder / "t.py").write_text(f"number = ROW\n{HANGING}")
            process = start(BATCH, cwd=folder, SLOTBOOK_RUNTIME=runtime, SLOTBOOK_FORK=fork)
            runs.append((number, folder, process))
    for number, folder, process in runs:
        hanging_ids(folder)
        ids = [each.pid for each in psutil.Process(process.pid).children(recursive=True)]
        os.killpg(process.pid, number)
        process.communicate()
        until(lambda: not any(map(is_running, ids)))  # noqa: B023
        assert not list(folder.glob("*.html"))
