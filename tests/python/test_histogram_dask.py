"""Dask, on a real cluster of worker processes."""

import os
import time

import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from distributed import Client, Event, LocalCluster

import slotbook
from slotbook.histograms.counting import BinnedColumn, Filter, Query
from slotbook.histograms.rows import finish

PARTITIONS = 40
ROWS = 200_000


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, processes=True, **options) as started:
        yield started


@pytest.fixture
def client(cluster):
    with Client(cluster) as connected:
        yield connected


def make_partition(index):
    rng = np.random.default_rng(index)
    size = ROWS // PARTITIONS
    tenths = rng.integers(-50, 50, size) / 10
    tenths[:3] = np.nan, np.inf, -np.inf
    return pd.DataFrame(
        {
            # The first partition has no values at all.
            "tenths": tenths if index else np.nan,
            "id": pd.array(2**62 + rng.integers(0, 500, size), dtype="Int64"),
            "at": pd.to_datetime(rng.integers(0, 10**17, size), utc=True).tz_convert("Asia/Tokyo"),
            "kind": rng.choice(["a", "b", f"only{index % 3}"], size),
        }
    )


WHOLE = pd.concat(map(make_partition, range(PARTITIONS)))


def partitioned(check=lambda index: None):
    def load(index):
        check(index)
        return make_partition(index)

    return dd.from_map(load, range(PARTITIONS), meta=WHOLE.iloc[:0])


def record_what_clients_gather(dask_scheduler):
    dask_scheduler.gathered = []

    async def gather(keys, serializers=None):
        dask_scheduler.gathered += [dask_scheduler.tasks[key].nbytes for key in keys]
        return await dask_scheduler.gather(keys, serializers)

    dask_scheduler.handlers["gather"] = gather


def test_the_cluster_counts_what_pandas_does_and_sends_no_rows(client):
    here = os.getpid()
    client.run_on_scheduler(record_what_clients_gather)

    def on_a_worker(_index):
        assert os.getpid() != here

    columns = ["tenths", "id", "at", "kind"]
    remote = slotbook.histogram(partitioned(on_a_worker), columns, bins="scott", by="kind")
    local = slotbook.histogram(WHOLE, columns, bins="scott", by="kind")
    assert [counts.tolist() for counts in remote.counts] == [c.tolist() for c in local.counts]
    assert (remote.missing, remote.outside) == (local.missing, local.outside)

    on_values = BinnedColumn(0, [n / 10 for n in range(-40, 41)])
    query = Query([on_values], [Filter(BinnedColumn(1, [2**62 + 7, 2**62 + 100]), [1])])
    (counts,) = finish(remote._live.rows.count([query]))
    assert counts.tolist() == finish(local._live.rows.count([query]))[0].tolist()
    assert counts.sum() == WHOLE["id"].between(2**62 + 7, 2**62 + 99).sum()
    # Profiles, the stored tables and these counts: one result a pass, whatever the partitions.
    gathered = client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.gathered)
    assert len(gathered) == 3
    assert gathered[-1] < 2000


def test_a_count_reports_progress_and_closing_it_cancels_the_tasks(client):
    def wait_at_the_gate(index):
        if index == 7 and Event("armed").is_set():
            Event("open").wait()

    rows = slotbook.histogram(partitioned(wait_at_the_gate), "tenths")._live.rows
    Event("armed").set()
    job = rows.count([Query([BinnedColumn(0, [0.0, 1.0])])])
    assert 0 < next(fraction for fraction in job if fraction) < 1
    job.close()
    while client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)):
        time.sleep(0.01)
    Event("open").set()


def test_without_a_cluster_threads_count():
    values = np.random.default_rng(0).normal(size=20_000)
    expected = slotbook.histogram(values, bins=30).counts.tolist()
    for data in da.from_array(values, 999), dd.from_pandas(pd.Series(values), npartitions=20):
        assert slotbook.histogram(data, bins=30).counts.tolist() == expected
    auto = slotbook.histogram(da.from_array(np.sort(values), 999))
    assert len(auto.counts) == pytest.approx(len(slotbook.histogram(values).counts), rel=0.03)


def test_an_error_in_a_partition_reaches_the_caller(client):
    def fail(index):
        raise OSError(f"part {index} is unreadable")

    with pytest.raises(OSError, match="is unreadable"):
        slotbook.histogram(partitioned(fail), "tenths")
