"""``batch``, here and on an executor's workers."""

import io
import os
import signal
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from datetime import date
from pathlib import Path

import pandas as pd
import polars as pl
import pytest
from distributed import Client, LocalCluster
from processes import until

import slotbook
from slotbook import SlotbookError, SlotbookWarning


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("t.py").write_text(
        "# ---\n# jupyter:\n#   slotbook:\n#     slots:\n"
        "#       SHOP: {type: choice, choices: [York, Leeds]}\n"
        "#       PARTS: {type: integer, default: 1}\n"
        "#       DAY: {type: date, default: 2020-01-01}\n# ---\n\n"
        '# # SHOP on DAY\n\nprint("share", 12 // PARTS)\n'
    )


def test_every_kind_of_rows_gives_the_same_notebooks():
    rows = [{"SHOP": "York", "PARTS": 3, "DAY": date(2024, 3, 1)}, {"SHOP": "Leeds"}]
    Path("rows.csv").write_text("SHOP,PARTS,DAY\nYork,3,2024-03-01\nLeeds,,\n")
    frame = pd.read_csv("rows.csv", parse_dates=["DAY"])
    kinds = [rows, iter(rows), Path("rows.csv"), frame, frame.set_index("SHOP"), pl.DataFrame(rows)]
    for given in kinds:
        york, leeds = slotbook.batch("t.py", given, output="{SHOP}.py", force=True)
        assert (york.path, york.values["PARTS"], leeds.values["SHOP"]) == (
            Path("York.py"),
            3,
            "Leeds",
        )
        assert '# # York on 2024-03-01\n\n# %%\nprint("share", 12 // 3)' in york.path.read_text()
        assert '# # Leeds on 2020-01-01\n\n# %%\nprint("share", 12 // 1)' in leeds.path.read_text()


def test_every_row_is_checked_before_any_is_made():
    with pytest.raises(SlotbookError, match=r"rows\[1\]: .*did you mean York"):
        slotbook.batch("t.py", [{"SHOP": "Leeds"}, {"SHOP": "Yrok"}], output="{SHOP}.py")
    with pytest.raises(SlotbookError, match=r"rows\[0\]: SHOP holds a value of type set"):
        slotbook.batch("t.py", [{"SHOP": {"York"}}], output="{SHOP}.py")
    with pytest.raises(SlotbookError, match="no rows"):
        slotbook.batch("t.py", [], output="{SHOP}.py")
    assert os.listdir() == ["t.py"]


def test_each_index_resume_and_a_bar_in_a_terminal(monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    order = {"each": "SHOP", "output": ["r/{SHOP}.ipynb", "r/{SHOP}.html"], "index": "r/index.html"}
    made = {each.values["SHOP"]: each for each in slotbook.batch("t.py", **order)}
    assert terminal.getvalue().endswith(f"{'█' * 24} 2/2\n")
    assert made["York"].paths == [Path("r/York.ipynb"), Path("r/York.html")]
    assert "Leeds on 2020-01-01" in made["Leeds"].html
    assert 'href="York.html"' in Path("r/index.html").read_text()

    with pytest.raises(SlotbookError, match="resume=True"):
        slotbook.batch("t.py", **order)
    Path("r/York.html").unlink()
    again = slotbook.batch("t.py", resume=True, **order)
    assert {each.values["SHOP"]: each.kept for each in again} == {"York": False, "Leeds": True}
    changed = slotbook.batch("t.py", values={"PARTS": 2}, resume=True, **order)
    assert [each.kept for each in changed] == [False, False]


def test_a_failed_row_on_an_executor_stops_no_other():
    rows = [{"SHOP": "York", "PARTS": 0}, {"SHOP": "Leeds", "PARTS": 4}]
    with ProcessPoolExecutor(2) as pool, pytest.warns(SlotbookWarning, match="1 of 2 rows failed"):
        york, leeds = slotbook.batch(
            "t.py", rows, output="{SHOP}.html", execute=True, executor=pool
        )
    assert (leeds.error, leeds.notebook.cells[1].outputs[0].text) == (None, "share 3\n")
    assert "share 3" in leeds.html
    assert (york.path, york.error.cell) == (None, 2)
    assert "ZeroDivisionError" in york.error.traceback
    assert Path("slotbook-review/York.failed.ipynb").exists()

    with pytest.warns(SlotbookWarning, match=r"2 of 2 rows failed.*after shutdown"):
        slotbook.batch("t.py", rows, output="late/{SHOP}.html", execute=True, executor=pool)


def test_large_rows_cross_in_both_directions_at_once():
    Path("t.py").write_text("x = NUMBER, TEXT\n")
    rows = [{"NUMBER": n, "TEXT": str(n) * 200_000} for n in range(6)]
    with ThreadPoolExecutor(1) as pool:
        results = slotbook.batch("t.py", rows, output="{NUMBER}.ipynb", executor=pool)
    assert [each.notebook.cells[0].source[-2] for each in results] == list("012345")


#: Notes its worker's id. The first run of row 0 waits to be killed.
ON_A_WORKER = """import os, psutil, time
with open(f"{NUMBER}.runs", "a") as runs:
    print(psutil.Process().parents()[2].pid, file=runs)
if NUMBER == 0 and len(open("0.runs").readlines()) == 1:
    time.sleep(600)
print("square", NUMBER ** 2)
"""


def test_a_dask_cluster_makes_every_report_once_though_a_worker_is_killed(tmp_path):
    Path("t.py").write_text(ON_A_WORKER)
    far = tmp_path / "far"
    far.mkdir()
    first = far / "0.runs"
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, dashboard_address=None, host="127.0.0.1"
        ) as cluster,
        Client(cluster) as client,
        ThreadPoolExecutor(1) as aside,
    ):
        rows = [{"NUMBER": n} for n in range(3)]
        order = {"output": "r/{NUMBER}.html", "execute": True, "cwd": far, "executor": client}
        workers = client.run(os.getpid).values()
        running = aside.submit(slotbook.batch, "t.py", rows, **order)
        until(lambda: running.done() or (first.exists() and first.read_text()))
        victim = int(first.read_text())
        assert victim in workers
        os.kill(victim, signal.SIGKILL)
        results = running.result()

    assert [each.error for each in results] == [None] * 3
    assert all(f"square {n * n}" in Path(f"r/{n}.html").read_text() for n in range(3))
    assert sorted(os.listdir("r")) == ["0.html", "1.html", "2.html", "slotbook-batch.jsonl"]
    assert [len((far / f"{n}.runs").read_text().split()) for n in range(3)] == [2, 1, 1]
    assert sorted(os.listdir(far)) == ["0.runs", "1.runs", "2.runs"]
