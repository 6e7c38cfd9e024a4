"""The arguments that describe a view, the overview, further types, and saving."""

import datetime as dt
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import slotbook
from slotbook.histograms.display import MIME_TYPE

RNG = np.random.default_rng(5)
ROWS = 4000
FRAME = pd.DataFrame(
    {
        "delay": np.r_[RNG.lognormal(2, 1.3, ROWS - 1).round() - 12, np.nan],
        "mass": RNG.normal(4200, 800, ROWS),
        "seats": RNG.uniform(0, 200, ROWS),
        "kind": RNG.choice(["a", "b", "c"], ROWS, p=[0.6, 0.3, 0.1]),
        "day": pd.Timestamp("2024-01-10") + pd.to_timedelta(RNG.integers(0, 100, ROWS), "D"),
    }
)


def stored(shown):
    return shown._repr_mimebundle_()[MIME_TYPE]


@pytest.mark.parametrize("seed", range(30))
def test_round_bins_are_few_and_round_and_hold_most_rows(seed):
    rng = np.random.default_rng(seed)
    draw = [rng.standard_normal, rng.standard_cauchy, rng.standard_exponential][seed % 3]
    values = draw(int(10 ** rng.uniform(1.5, 4.5))) * 10 ** rng.uniform(-4, 6)
    shown = slotbook.histogram(values, bins="round", store="shown")
    width = float(f"{shown.edges[1] - shown.edges[0]:.6g}")
    assert 10 <= len(shown.counts) <= 60
    assert f"{width:e}"[:8] in ("1.000000", "2.000000", "5.000000")
    assert np.allclose(shown.edges / width, np.round(shown.edges / width))
    assert shown.counts.tolist() == np.histogram(values, shown.edges)[0].tolist()
    assert shown.outside == len(values) - shown.counts.sum() < 0.15 * len(values)


@pytest.mark.parametrize(
    ("column", "options", "edges"),
    [
        ("delay", {"width": 50, "range": (-30, 120)}, [-30, 20, 70, 120]),
        ("delay", {"width": 40, "range": (0, 100)}, [0, 40, 80, 100]),
        ("delay", {"bins": 2, "range": (0, 5)}, [0, 2.5, 5]),
        ("delay", {"bins": "round", "range": (-30, 120)}, list(range(-30, 121, 5))),
        ("mass", {"width": 0.1, "range": (0, 0.4)}, [0, 0.1, 0.2, 0.3, 0.4]),
        ("seats", {"width": 75}, [0, 75, 150, 225]),
        ("mass", {"bins": 2, "range": (10, 1000), "log": "x"}, [10, 100, 1000]),
    ],
)
def test_width_and_range(column, options, edges):
    shown, values = slotbook.histogram(FRAME, column, **options), FRAME[column]
    assert shown.edges.tolist() == edges
    assert shown.counts.tolist() == np.histogram(values[values < edges[-1]], edges)[0].tolist()


def test_a_column_that_is_sorted_in_halves_keeps_a_copy_in_its_own_order():
    values = np.r_[np.nan, np.inf, np.random.default_rng(0).normal(size=1_000_001)]
    shown = slotbook.histogram(values, bins=[-1, 0, 0.5, 2])
    assert shown.counts.tolist() == np.histogram(values, shown.edges)[0].tolist()
    [held] = shown._live.rows.columns
    np.testing.assert_array_equal(held.array, values)
    assert (shown.missing, np.shares_memory(held.array, values)) == (1, False)


def test_a_width_of_dates_follows_the_calendar():
    months = slotbook.histogram(FRAME, "day", width="month")
    assert months.counts.tolist() == FRAME.groupby(FRAME.day.dt.month).size().tolist()
    weeks = slotbook.histogram(FRAME, "day", width=dt.timedelta(weeks=2))
    assert set(pd.DatetimeIndex(weeks.edges).day_name()) == {"Monday"}


def test_marks_are_exact_for_all_rows_and_for_each_group():
    marks = {"Late": 15, "Median": "p50", "Top": "p99.5", "Mean": "mean"}
    lines = stored(slotbook.histogram(FRAME, "mass", by="kind", marks=marks))["look"]["lines"]
    groups = FRAME.groupby("kind").mass
    assert [line["value"] for line in lines] == pytest.approx(
        [15, FRAME.mass.median(), FRAME.mass.quantile(0.995), FRAME.mass.mean()], rel=1e-14
    )
    assert lines[1]["groups"] == pytest.approx(groups.median().tolist(), rel=1e-14)
    assert not any("estimate" in line for line in lines)
    weighted = slotbook.histogram(FRAME, "mass", weights="seats", marks={"m": "p30"})
    assert stored(weighted)["look"]["lines"][0]["value"] == np.percentile(
        FRAME.mass, 30, weights=FRAME.seats, method="inverted_cdf"
    )


def test_every_output_has_version_3():
    assert stored(slotbook.histogram(FRAME, "delay", by="kind", layout="stack"))["version"] == 3
    assert stored(slotbook.histogram(FRAME, "delay", width=5, range=(0, 50)))["version"] == 3
    for options in ({"bins": "round"}, {"weights": "seats"}, {"labels": {"delay": "Delay"}}):
        assert stored(slotbook.histogram(FRAME, "delay", **options))["version"] == 3


def test_an_overview_passes_over_what_it_cannot_count():
    frame = FRAME.assign(id=list(map(str, range(ROWS))), tags=[[1]] * ROWS)
    for data in (frame, pl.from_pandas(frame).lazy()):
        shown = slotbook.histogram(data)
        assert [column["name"] for column in stored(shown)["columns"]] == list(FRAME)
        assert stored(shown)["look"]["round"] == [0, 1, 2, 4]
        assert "id (more than 200 different texts); tags (not all" in repr(shown)
    pair = slotbook.histogram(FRAME[["mass", "kind"]])
    assert [counts.ndim for counts in pair.counts] == [1, 1]


MINUTES = [dt.timedelta(minutes=n) for n in (0, 14, 15, 49, 50)]


@pytest.mark.parametrize(
    "waits",
    [
        [*MINUTES, None],
        pd.Series([*MINUTES, None], dtype="timedelta64[s]"),
        pd.Series([*MINUTES, None], dtype="duration[ns][pyarrow]"),
        pl.Series([*MINUTES, None]),
        pa.array([*MINUTES, None]),
        np.array([0, 14, 15, 49, 50, "NaT"], "timedelta64[m]"),
    ],
)
def test_durations_are_counted_in_a_fitting_unit(waits):
    shown = slotbook.histogram(waits, bins=MINUTES[::2])
    assert (shown.counts.tolist(), shown.missing, shown.outside) == ([2, 2], 1, 1)
    assert (shown.edges == np.array([0, 15, 50], "timedelta64[m]")).all()
    assert stored(shown)["columns"][0]["period"] == "minute"


class Arrayish:
    def __array__(self, dtype=None, copy=None):
        return np.array([1.0, 2.0, np.nan])


@pytest.mark.parametrize(
    ("data", "column"),
    [
        (pa.record_batch({"x": [1, 2, None]}), "x"),
        ({"x": pa.array([1, 2, None])}, "x"),
        ({"x": pd.array([1, 2, None])}, "x"),
        (Arrayish(), None),
        (pd.Series([1, 2, None], dtype="float64[pyarrow]"), None),
        (pd.Series([1, 2, None], dtype="float32[pyarrow]"), None),
        (pl.Series([1, 2, None], dtype=pl.Int128), None),
        (pd.DataFrame({("a", "b"): [1, 2, None], ("a", "c"): 0}), ("a", "b")),
    ],
)
def test_further_containers(data, column):
    shown = slotbook.histogram(data, column, bins=[1, 2, 3])
    assert (shown.counts.tolist(), shown.missing) == ([1, 1], 1)


def test_an_ordered_dictionary_keeps_its_order():
    sizes = pa.DictionaryArray.from_arrays([2, 2, 0, None], ["S", "M", "L"], ordered=True)
    for data in (sizes, pd.Series(sizes, dtype=pd.ArrowDtype(sizes.type))):
        shown = slotbook.histogram(data)
        assert (shown.edges.tolist(), shown.counts.tolist()) == (["S", "M", "L"], [1, 0, 2])


@pytest.mark.parametrize("bins", ["auto", "round", 3])
@pytest.mark.parametrize("kind", [list, pd.Series])
def test_the_first_and_last_timestamps(kind, bins):
    shown = slotbook.histogram(kind([pd.Timestamp.min, pd.Timestamp.max]), bins=bins)
    assert shown.counts.sum() == 2
    assert (shown.edges[1:] > shown.edges[:-1]).all()


def test_counts_from_elsewhere_in_groups():
    groups = {"North": [3, 5], "South": [1, -0.5]}
    shown = slotbook.histogram_from_counts(groups, [0, 1, 2], by="region", outside={"South": 2})
    assert (shown.counts.tolist(), shown.outside) == ([4, 4.5], 2)
    assert stored(shown)["columns"][1]["categories"] == ["North", "South"]
    with pytest.raises(TypeError, match="same length for each group"):
        slotbook.histogram_from_counts({"a": [1], "b": [1, 2]}, [0, 1])


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ("mass", {"weights": "delay"}, "missing or infinite in 1 of the rows of column 'delay'"),
        ("mass", {"weights": "kind"}, "must be numbers"),
        ("mass", {"width": 0}, "above zero"),
        ("mass", {"width": 1e-3}, "the limit is 10,000"),
        ("mass", {"width": 5, "bins": 3}, "width= goes with"),
        ("mass", {"range": (5, 1)}, "must rise"),
        ("mass", {"range": (0, 1), "log": "x"}, "above zero"),
        ("mass", {"stat": "share"}, "stat= takes"),
        ("mass", {"marks": {"a": "p101"}}, "The mark 'a'"),
        ("mass", {"labels": {"mas": "Mass"}}, "names none of the columns"),
        ("kind", {"log": "x"}, "no log axis"),
        ("kind", {"marks": {"a": 1}}, "needs a column of numbers"),
        ("day", {"width": 5}, "length of time"),
        (["mass", "seats"], {"stat": "cumulative"}, "heatmap"),
    ],
)
def test_bad_arguments_are_named(columns, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        slotbook.histogram(FRAME, columns, **options)


def test_a_saved_figure_has_whole_labels_and_a_caption_only_if_asked(tmp_path):
    names = [f"The same very long beginning of a name, number {n}" for n in range(70)]
    title = "A title that goes on " * 8 + "to its end"
    shown = slotbook.histogram([*names, None], title=title)

    def texts(**options):
        root = ElementTree.parse(shown.save(tmp_path / "a.svg", **options))
        return [node.text for node in root.iterfind(".//{*}text")]

    plain = texts()
    assert set(names) <= set(plain)
    assert title in " ".join(plain)
    assert set(texts(caption=True)) - set(plain) == {"70 in bins · 1 missing · 0 outside"}
    assert shown.save(tmp_path / "a.png").read_bytes()[1:4] == b"PNG"
    with pytest.raises(ValueError, match=r"\.svg or \.png"):
        shown.save(tmp_path / "a.pdf")


def test_a_histogram_does_not_load_the_engine():
    code = "import sys, slotbook; slotbook.histogram([1], bins='round'); print(*sys.modules)"
    assert "slotbook.engine" not in subprocess.check_output([sys.executable, "-c", code], text=True)
