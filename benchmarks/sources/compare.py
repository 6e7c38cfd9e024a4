"""Counting at the source: DuckDB and Polars, beside DuckDB's own `floor` and `GROUP BY`.

    npm run bench sources rebin     # a table of 10 million rows
    npm run bench sources parquet   # 100 million rows of Parquet in 1 GB

A rebin is what the kernel does for one request of the view. The two queries take turns, no number
of bins is asked for twice, and each answer is checked against numpy. The target is 2 times.

For Parquet, each engine gets a process of its own, which is killed if its resident memory passes
the cap. The file is written to a temporary folder, and takes 0.9 GB. --rows N changes its size.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import slotbook
from slotbook.histograms.counting import BinnedColumn, Query
from slotbook.histograms.rows import finish

CAP = 10**9
GROUP_ROWS = 500_000
EDGES = np.linspace(-4, 4, 81)


def timed(work):
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def rebin(shown, edges):
    return finish(shown._live.rows.count([Query([BinnedColumn(0, edges.tolist())])]))[0][1:-2]


def left_closed(values, edges):
    return np.histogram(values[values < edges[-1]], edges)[0]


def compare_rebins(rows):
    import duckdb

    x = np.random.default_rng(1).normal(size=rows)
    connection = duckdb.connect()
    connection.register("given", {"x": x})
    connection.execute("CREATE TABLE t AS FROM given")
    shown, first = timed(lambda: slotbook.histogram(connection.table("t"), "x", bins=100))
    ours, theirs = [], []
    for bins in range(71, 101, 2):
        edges = np.linspace(-6, 6, bins + 1)
        sql = f"SELECT floor((x + 6) / {12 / bins}::DOUBLE) AS bin, count(*) FROM t GROUP BY bin"
        theirs.append(timed(lambda sql=sql: connection.sql(sql).fetchall())[1])
        counts, seconds = timed(lambda edges=edges: rebin(shown, edges))
        ours.append(seconds)
        assert (counts == left_closed(x, edges)).all()
    a, b = statistics.median(ours), statistics.median(theirs)
    print(f"{rows:,} rows. The call takes {first:.2f} s.")
    print(
        f"A rebin takes {a * 1000:.0f} ms, and DuckDB's own {b * 1000:.0f} ms: {a / b:.2f} times."
    )


def write_parquet(path, rows):
    """Gives the true counts on EDGES."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    rng, counts = np.random.default_rng(1), 0
    schema = pa.schema({"x": pa.float64()})
    with pq.ParquetWriter(path, schema, compression="none", use_dictionary=False) as writer:
        for start in range(0, rows, GROUP_ROWS):
            x = rng.normal(size=min(GROUP_ROWS, rows - start))
            x[: len(EDGES)] = EDGES
            counts += left_closed(x, EDGES)
            writer.write_table(pa.table({"x": x}))
    return counts


def count_parquet(engine, path):
    if engine == "DuckDB":
        import duckdb

        data = duckdb.connect(config={"memory_limit": "400MB"}).read_parquet(path)
    else:
        import polars

        data = polars.scan_parquet(path)
    shown, first = timed(lambda: slotbook.histogram(data, "x", bins="round"))
    counts, again = timed(lambda: rebin(shown, EDGES))
    print(first, again, *counts)


def under_cap(engine, path):
    import psutil

    child = subprocess.Popen([sys.executable, __file__, engine, path], stdout=subprocess.PIPE)
    watched, peak = psutil.Process(child.pid), 0
    while child.poll() is None:
        peak = max(peak, watched.memory_info().rss)
        if peak > CAP:
            child.kill()
            sys.exit(f"{engine} went past the cap.")
        time.sleep(0.01)
    first, again, *counts = map(float, child.stdout.read().split())
    return first, again, counts, peak


def compare_parquet(rows):
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder) / "rows.parquet")
        expected = write_parquet(path, rows).tolist()
        print(f"{rows:,} rows.\n\n| Source | The call | A rebin | Peak memory |")
        print("| --- | --- | --- | --- |")
        for engine in ("DuckDB", "Polars"):
            first, again, counts, peak = under_cap(engine, path)
            assert counts == expected
            print(f"| {engine} | {first:.1f} s | {again:.1f} s | {peak / 1e6:.0f} MB |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("work", nargs="?", choices=["rebin", "parquet", "DuckDB", "Polars"])
    parser.add_argument("path", nargs="?")
    parser.add_argument("--rows", type=int)
    given = parser.parse_args()
    if given.work in ("rebin", None):
        compare_rebins(given.rows or 10_000_000)
    if given.work in ("parquet", None):
        compare_parquet(given.rows or 100_000_000)
    if given.path:
        count_parquet(given.work, given.path)
