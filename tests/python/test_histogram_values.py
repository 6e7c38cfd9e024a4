"""What `slotbook.histogram` makes of each library's columns."""

import datetime as dt
import json
import subprocess
import sys
from decimal import Decimal
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import slotbook
from slotbook.histograms.display import MIME_TYPE

CASES = json.loads((Path(__file__).parents[1] / "cases/histograms.json").read_text())
NEW_YORK = ZoneInfo("America/New_York")


def column_of(shown):
    return shown._repr_mimebundle_()[MIME_TYPE]["columns"][0]


def tally(shown):
    return shown.counts.tolist(), shown.missing, shown.outside


def in_every_library(items, arrow_type):
    array = pa.array(items, arrow_type)
    return {
        "list": items,
        "dict": {"x": items},
        "objects": np.array(items, dtype=object),
        "arrow array": array,
        "arrow table": pa.table({"x": pa.chunked_array([array[:1], array[1:]])}),
        "polars": pl.DataFrame({"x": array}),
        "polars series": pl.Series("x", array),
        "polars lazy": pl.LazyFrame({"x": array}),
        "pandas objects": pd.DataFrame({"x": pd.Series(items, dtype=object)}),
        "pandas on arrow": pd.Series(pd.arrays.ArrowExtensionArray(array)),
    }


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_shared_case(case):
    values = [float(v) if isinstance(v, str) else v for v in case["values"]]
    shown = slotbook.histogram(values, bins=case.get("edges") or case["strategy"])
    found = {
        "expectEdges": shown.edges.tolist(),
        "expectCounts": shown.counts.tolist(),
        "total": shown.counts.sum(),
        "bins": len(shown.counts),
        "missing": shown.missing,
        "outside": shown.outside,
    }
    expected = {"missing": 0, "outside": 0, **{key: case[key] for key in found if key in case}}
    assert {key: found[key] for key in expected} == expected
    assert len(shown.counts) <= case.get("maxBins", 10_000)


BIG = 2**62
CENTS = [Decimal(n) / 100 for n in range(1, 200)]
KINDS = {
    "floats": ([0.1, 0.3, None, 0.5, float("inf")], pa.float64(), [0.1, 0.3, 0.5], ([1, 1], 1, 2)),
    "small integers": ([1, 2, None, 2], pa.int8(), [1, 2, 3], ([1, 2], 1, 0)),
    "int64": ([BIG, BIG + 1, None, BIG + 2], pa.int64(), [BIG, BIG + 1, BIG + 2], ([1, 1], 1, 1)),
    "the ends of int64": (
        [-(2**63), 2**63 - 1, None],
        pa.int64(),
        [-(2**64), 0, 2**63],
        ([1, 1], 1, 0),
    ),
    "uint64": ([0, 2**64 - 1, None], pa.uint64(), [-5, 2**64 - 1, 2**64], ([1, 1], 1, 0)),
    "decimals on their edges": (
        [*CENTS, None],
        pa.decimal128(10, 2),
        [n / 100 for n in range(1, 201)],
        ([1] * 199, 1, 0),
    ),
    "dates": (
        [dt.date(1969, 12, 31), None, dt.date(2024, 2, 29)],
        pa.date32(),
        ["1969-12-31", dt.date(2024, 2, 29), np.datetime64("2024-03-01")],
        ([1, 1], 1, 0),
    ),
    "microseconds": (
        [dt.datetime(2024, 1, 1, 0, 0, 0, n) for n in (0, 1, 1)] + [None],
        pa.timestamp("us"),
        ["2024-01-01", "2024-01-01T00:00:00.000001", "2024-01-02"],
        ([1, 2], 1, 0),
    ),
    "a zone": (
        [dt.datetime(2024, 3, day, 23, tzinfo=NEW_YORK) for day in (9, 10, 10)] + [None],
        pa.timestamp("ms", "America/New_York"),
        ["2024-03-09", "2024-03-10", "2024-03-11"],
        ([1, 2], 1, 0),
    ),
    "text": (["b", "a", None, "b"], pa.string(), "auto", ([2, 1], 1, 0)),
    "booleans": ([True, None, True, False], pa.bool_(), "auto", ([1, 2], 1, 0)),
    "nothing but missing": ([None, None], pa.float64(), "auto", ([0], 2, 0)),
    "missing text": ([None, None], pa.string(), "auto", ([0], 2, 0)),
    "no rows": ([], pa.int64(), "auto", ([0], 0, 0)),
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_library_gives_the_same_counts(kind):
    items, arrow_type, bins, expected = KINDS[kind]
    libraries = in_every_library(items, arrow_type)
    found = {name: tally(slotbook.histogram(data, bins=bins)) for name, data in libraries.items()}
    assert found == dict.fromkeys(libraries, expected)
    for data in libraries.values():
        assert slotbook.histogram(data).counts.sum() >= sum(expected[0])


@pytest.mark.parametrize(
    "data",
    [
        pd.Series([1, None, 2, 2], dtype="Int64"),
        pd.Series([1, None, 2, 2], dtype="UInt8"),
        pd.Series([1, None, 2, 2], dtype="Float32"),
        pd.Series([1, np.nan, 2, 2], dtype="Sparse[float]"),
        pd.Index([1, np.nan, 2, 2]),
        pl.Series([1.0, float("nan"), 2.0, 2.0]),
        np.ma.masked_equal([1, 9, 2, 2], 9),
        np.ma.masked_equal([1.0, 9, 2, 2], 9),
        np.array([1, np.nan, 2, 2], dtype=">f4"),
        np.array([(1,), (np.nan,), (2,), (2,)], dtype=[("x", float)]),
        [1, pd.NA, Decimal(2), np.float32(2)],
        (value for value in [1, None, 2, 2]),
    ],
    ids=lambda data: type(data).__name__,
)
def test_ways_to_be_missing(data):
    assert tally(slotbook.histogram(data)) == ([1, 2], 1, 0)


def test_a_narrow_float_is_compared_as_the_double_it_is():
    shown = slotbook.histogram(np.float32([0.7]), bins=[0, 0.7, 1])
    assert shown.counts.tolist() == [1, 0]
    assert column_of(shown)["dtype"] == "float32"


def test_nanoseconds_stay_exact_and_coarser_times_stay_doubles():
    ticks = pd.to_datetime([1_700_000_000 * 10**9 + n for n in (0, 1, 1)])
    shown = slotbook.histogram(pd.Series(ticks), bins=[ticks[0], ticks[1], "2030-01-01"])
    assert shown.counts.tolist() == [1, 2]
    assert (column_of(shown)["unit"], column_of(shown)["wide"]) == ("ns", True)
    seconds = column_of(slotbook.histogram(pd.Series(ticks.floor("s"))))
    assert (seconds["unit"], "wide" in seconds) == ("ms", False)


@pytest.mark.parametrize(
    ("zone", "name"),
    [
        ("Asia/Kolkata", "Asia/Kolkata"),
        ("dateutil/Europe/Paris", "Europe/Paris"),
        (dt.timezone(dt.timedelta(hours=-3, minutes=-30)), "-03:30"),
        (dt.timezone.utc, "UTC"),
    ],
)
def test_first_edges_are_local_midnights(zone, name):
    times = pd.Series(pd.date_range("2024-03-28", "2024-04-05", freq="h", tz=zone))
    shown = slotbook.histogram(times)
    assert column_of(shown)["zone"] == name
    assert shown.counts.tolist() == times.groupby(times.dt.date).size().tolist()


@pytest.mark.parametrize(
    "data",
    [
        pd.Series(pd.Categorical(["hi", "lo", "hi", None], ["lo", "mid", "hi"], ordered=True)),
        pl.Series(["hi", "lo", "hi", None], dtype=pl.Enum(["lo", "mid", "hi"])),
    ],
    ids=["pandas", "polars"],
)
def test_ordered_categories_keep_their_order(data):
    shown = slotbook.histogram(data)
    assert (shown.edges.tolist(), tally(shown)) == (["lo", "mid", "hi"], ([1, 0, 2], 1, 0))


@pytest.mark.parametrize(
    "data",
    [
        pd.Series(["a", "b", "b", None], dtype="category"),
        pl.Series(["a", "b", "b", None], dtype=pl.Categorical),
        pa.array(["a", "b", "b", None]).dictionary_encode(),
    ],
    ids=["pandas", "polars", "arrow"],
)
def test_other_categories_go_by_frequency(data):
    shown = slotbook.histogram(data)
    assert (shown.edges.tolist(), tally(shown)) == (["b", "a"], ([2, 1], 1, 0))


def test_rare_categories_are_outside_and_intervals_are_text():
    assert tally(slotbook.histogram([str(n) for n in range(250)])) == ([1] * 200, 0, 50)
    cut = column_of(slotbook.histogram(pd.cut(pd.Series([1, 2]), [0, 1, 2])))
    assert (cut["categories"], cut["asText"]) == (["(0, 1]", "(1, 2]"], True)


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table, dict])
def test_any_column_can_split(frame):
    data = frame({"x": [1, 2, 3], "month": [12, 2, 12], "rate": [0.5, float("nan"), 0.5]})
    for by, categories in [("month", [2, 12]), ("rate", [0.5])]:
        stored = slotbook.histogram(data, "x", by=by)._repr_mimebundle_()[MIME_TYPE]
        assert stored["columns"][stored["split"]]["categories"] == categories


def test_counts_match_numpy():
    x, y = np.random.default_rng(1).normal(size=(2, 5000))
    counts, edges = np.histogram(x, 37)
    assert slotbook.histogram(x, bins=37).counts.tolist() == counts.tolist()
    assert slotbook.histogram(x, bins=edges, closed=True).counts.tolist() == counts.tolist()
    assert slotbook.histogram(x, bins=edges).outside == 1
    joint = slotbook.histogram({"x": x, "y": y}, ["x", "y"], bins={"x": 5, "y": [-1, 0, 1]})
    assert joint.counts.tolist() == np.histogram2d(x, y, joint.edges)[0].tolist()
    assert joint.outside == (abs(y) > 1).sum()


FRAME = pd.DataFrame({"dep_delay": [1], "arr_delay": [2], "wait": pd.to_timedelta([1], "s")})


@pytest.mark.parametrize(
    ("data", "columns", "options", "message"),
    [
        (FRAME, "Dep_dely", {}, "no column 'Dep_dely'. Did you mean 'dep_delay'"),
        (FRAME, "zzz", {}, "The columns are 'dep_delay', 'arr_delay', 'wait'"),
        (FRAME, "dep_delay", {"by": "wiat"}, "Did you mean 'wait'"),
        (FRAME, [], {}, "from 1 to 24 columns"),
        (FRAME, "wait", {"bins": [0, 1]}, "must be durations"),
        (FRAME[["wait", "wait"]], "wait", {}, "2 columns are named 'wait'"),
        (FRAME, "dep_delay", {"bins": "sturgess"}, "Choose from auto"),
        (FRAME, "dep_delay", {"bins": 0}, "from 1 to 10,000"),
        (FRAME, "dep_delay", {"bins": 2.5}, "whole number"),
        (FRAME, "dep_delay", {"bins": [1, 1]}, "two different edges"),
        (FRAME, "dep_delay", {"bins": [0, float("nan")]}, "finite numbers"),
        (FRAME, "dep_delay", {"bins": {"x": 3}}, "names 'x'"),
        (FRAME, "dep_delay", {"store": "all"}, "store= takes"),
        (FRAME, ["dep_delay", "arr_delay"], {"bins": 5000}, "limit of 16,000,000"),
        (FRAME, ["dep_delay", "arr_delay"], {"bins": 10_000}, "limit of 200 KB"),
        ([dt.date(2024, 1, 1)], None, {"bins": [1, 2]}, "must be dates"),
        ([1, "2"], None, {}, "holds int and str"),
        ([[1], [2]], None, {}, "lists or dicts"),
        ([1, 2], 20, {}, "pass bins="),
        (np.eye(2), None, {}, r"shape \(2, 2\)"),
        ({"a": [1], "b": [1, 2]}, ["a", "b"], {}, "differ in length"),
        ("flights.csv", "x", {}, "not str"),
    ],
)
def test_bad_input_is_named(data, columns, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        slotbook.histogram(data, columns, **options)


def test_importing_loads_no_library_and_counting_needs_no_frame_library():
    program = (
        "import sys, slotbook; assert not {'numpy', 'narwhals'} & set(sys.modules);"
        "slotbook.histogram([1, 2])._repr_mimebundle_();"
        "assert not {'pandas', 'polars', 'pyarrow', 'dask', 'IPython'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
