"""The stored output and its picture. tests/core/summary reads these outputs back."""

import sys
from xml.etree import ElementTree

import nbformat
import numpy as np
import pandas as pd
import pytest

import slotbook
from slotbook.histograms.display import MIME_TYPE

RNG = np.random.default_rng(2)
ROWS = 100_000
WIDE = {f"c{n}": RNG.lognormal(0, 3, 5000) for n in range(24)}
LARGEST = sys.float_info.max
HARD = {
    "10,000 bins": (RNG.random(ROWS), None, {"bins": 10_000}),
    "a long tail": (RNG.standard_cauchy(ROWS), None, {}),
    "int64": (RNG.integers(-(2**63), 2**63, ROWS), None, {"bins": "sqrt"}),
    "a heatmap": (
        {"x": RNG.random(ROWS), "y": RNG.random(ROWS), "z": RNG.integers(0, 50, ROWS)},
        ["x", "y"],
        {"by": "z"},
    ),
    "a split": ({"x": RNG.standard_cauchy(ROWS), "z": RNG.integers(0, 50, ROWS)}, "x", {"by": "z"}),
    "24 columns": (WIDE, list(WIDE), {}),
    "long labels": ([f"{n}<&é\x00" * 300 for n in range(300)], None, {"title": "<b>&"}),
    "the ends of the doubles": ([-LARGEST, 5e-324, LARGEST], None, {}),
    "only the largest double": ([LARGEST], None, {"bins": 3}),
    "one bin above the largest double": ([LARGEST], None, {}),
    "the least doubles": ([0.0, 5e-324, 1e-323], None, {}),
    "distant years": (np.array(["-5000", "30000"], "datetime64[D]"), None, {}),
    "the last day": (np.array(["2020-01-01", "9999-12-31"], "datetime64[s]"), None, {}),
}


@pytest.mark.parametrize("name", HARD)
def test_the_saved_output_is_under_200_kb_with_a_valid_picture(name):
    data, columns, options = HARD[name]
    shown = slotbook.histogram(data, columns, **options)
    bundle = shown._repr_mimebundle_()
    cell = nbformat.v4.new_code_cell(outputs=[nbformat.v4.new_output("display_data", bundle)])
    text = nbformat.writes(nbformat.v4.new_notebook(cells=[cell]), allow_nan=False)
    assert len(text.encode()) < 200_000
    picture = ElementTree.fromstring(bundle["image/svg+xml"])
    assert "nan" not in bundle["image/svg+xml"].replace("-anchor", "")
    assert any("missing" in text for text in picture.itertext())
    assert "ticket" not in bundle[MIME_TYPE]


def test_storing_what_is_shown_leaves_no_trace_of_a_value():
    def bundle(salary):
        return slotbook.histogram(
            [10, salary], bins=[0, 50, 100], store="shown"
        )._repr_mimebundle_()

    assert bundle(61) == bundle(97)


def test_the_frame_is_named_for_inserted_code():
    scope = {"slotbook": slotbook, "_": (frame := pd.DataFrame({3: [1]})), "trips": frame}
    stored = eval("slotbook.histogram(trips, 3)", scope)._repr_mimebundle_()[MIME_TYPE]
    assert stored["origin"] == {"library": "pandas", "shape": "frame", "variable": "trips"}
    assert stored["columns"][0]["key"] == 3
    unnamed = eval("slotbook.histogram(trips[3])", scope)._repr_mimebundle_()[MIME_TYPE]
    assert unnamed["origin"] == {"library": "pandas", "shape": "series"}


def test_counts_from_elsewhere():
    noisy = slotbook.histogram_from_counts([3, -1.5, 0], [0, 1, 2, 10], missing=-2, outside=4)
    assert (noisy.counts.tolist(), noisy.missing, noisy.outside) == ([3, -1.5, 0], -2, 4)
    joint = np.histogram2d([0, 1, 1], [0, 0, 5], bins=(2, 3))
    assert slotbook.histogram_from_counts(*joint).counts.tolist() == joint[0].tolist()
    assert slotbook.histogram_from_counts(joint[0], joint[1:]).edges[1].tolist() == list(joint[2])
    assert slotbook.histogram_from_counts([1, 2], ["b", "a"]).edges.tolist() == ["b", "a"]
    months = pd.date_range("2024-01", periods=3, freq="MS")
    assert (slotbook.histogram_from_counts([1, 2], months).edges == months).all()
    closed = slotbook.histogram_from_counts([1], [0, 1], closed=True)
    assert closed.edges.tolist() == [0, np.nextafter(1, 2)]


@pytest.mark.parametrize(
    ("counts", "edges", "message"),
    [
        ([1, 2], [0, 1], "2 counts take 3 edges, not 2"),
        ([1, 2], [0, 2, 1], "rise strictly"),
        ([1], [0, np.inf], "must be finite"),
        ([1, np.nan], [0, 1, 2], "must be finite"),
        ([1, 2], ["a", "a"], "2 different labels"),
        ([[1]], [0, 1], "must be a list"),
        (["x"], [0, 1], "list of numbers"),
        ([], [0], "one or two dimensions"),
        (np.ones(30_000), np.arange(30_001), "limit of 200 KB"),
    ],
)
def test_bad_counts_are_named(counts, edges, message):
    with pytest.raises((TypeError, ValueError), match=message):
        slotbook.histogram_from_counts(counts, edges)
