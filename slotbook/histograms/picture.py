"""A plain SVG of the bins first shown, for viewers without Slotbook, such as GitHub."""

import math
import sys
from collections.abc import Callable, Sequence
from html import escape
from itertools import groupby, pairwise

import numpy as np

from .calendar import DAY, MINUTE, SECOND, calendar_edges, moment_of, steps_of
from .column import Column
from .column_values import Array
from .counting import Edges
from .summary import Shown, Storage

WIDTH, LEFT, RIGHT, TOP, BOTTOM = 640, 76, 28, 26, 46
INK, GRID, BAR = "#333", "#e3e3e3", "#3b78b5"
SHADES = ("#dbe8f5", "#b4d0e9", "#84b3da", "#5593c8", "#2f71b0", "#14508f", "#082f62")
LARGEST = sys.float_info.max
MAX_CHARTS = 6
MAX_CELLS_ACROSS = 36

Ticks = list[tuple[float, str]]


def draw(storage: Storage, charts: Sequence[Shown], title: str | None) -> str:
    columns, weights = storage.columns, storage.weights
    measure = "Count" if weights is None else f"Sum of {_short(columns[weights].title, 30)}"
    heatmap = len(charts[0].axes) == 2
    each = 400 if heatmap else 300 if len(charts) == 1 else 180
    top = 22 if title else 0
    parts = [_text(LEFT, 18, _short(title, 80), "start", ' font-weight="bold"')] if title else []
    for chart in charts[:MAX_CHARTS]:
        bottom = each - BOTTOM
        body = (
            _heatmap(columns, chart, bottom) if heatmap else _bars(columns, chart, bottom, measure)
        )
        note = f"{_number(chart.missing)} missing, {_number(chart.outside)} outside"
        name = _short(columns[chart.axes[0].column].title, 60)
        label = _text((LEFT + WIDTH - RIGHT) / 2, each - 10, name, "middle")
        parts.append(
            f'<g transform="translate(0 {top})">{body}{label}'
            f"{_text(WIDTH - RIGHT, TOP - 10, note, 'end')}</g>"
        )
        top += each
    if len(charts) > MAX_CHARTS:
        top += 20
        parts.append(_text(LEFT, top - 6, f"and {len(charts) - MAX_CHARTS} more columns", "start"))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{top}" role="img" '
        f'viewBox="0 0 {WIDTH} {top}" font-family="sans-serif" font-size="12" fill="{INK}">'
        f'<title>Histogram</title><rect width="{WIDTH}" height="{top}" fill="#fff"/>'
        f"{''.join(parts)}</svg>"
    )


def _short(text: str, limit: int) -> str:
    printable = "".join(char if char.isprintable() else " " for char in text[: limit + 1])
    return printable if len(printable) <= limit else printable[: limit - 1] + "…"


def _text(x: float, y: float, text: str, anchor: str, more: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}"{more}>{escape(text)}</text>'


def _number(value: float, digits: int = 10) -> str:
    return f"{value + 0.0:,.{digits}g}"


def _scale(low: float, high: float, start: float, end: float) -> Callable[[float], float]:
    if low == LARGEST:
        return lambda value: end if value > low else start
    if not math.isfinite(high - low):
        # The range of doubles can overflow, and the edge above the largest is infinite.
        halves = _scale(low / 2, min(high, LARGEST) / 2, start, end)
        return lambda value: halves(min(value, LARGEST) / 2)
    return lambda value: start + (value - low) / (high - low) * (end - start)


def _number_ticks(low: float, high: float, whole: bool = False) -> Ticks:
    high = min(high, LARGEST)
    least = max(high / 6 - low / 6, 1 if whole else 1e-300)
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least)
    if max(-low, high) > step * 1e9:
        return [(low, f"{low:,}")]
    values = [step * index for index in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return [(value, _number(value)) for value in values]


def _ticks(column: Column, edges: Edges) -> Ticks:
    low, high = edges[0], edges[-1]
    if column.type.kind == "category":
        stride = math.ceil(len(column.categories) / 16) or 1
        room = 84 // math.ceil(high / stride)
        labels = enumerate(column.categories)
        return [(code + 0.5, _short(str(text), room)) for code, text in labels][::stride]
    if column.type.kind == "number":
        return _number_ticks(low, high, bool(column.stats and column.stats.whole))
    for step in steps_of(column, low, high, 18)[:1]:
        shapes = [(SECOND, "%M:%S.%f"), (MINUTE, "%H:%M:%S"), (DAY, "%m-%d %H:%M")]
        shape = next((shape for limit, shape in shapes if step.length < limit), "%Y-%m-%d")
        shape = "%Y" if step.months >= 12 else "%Y-%m" if step.months else shape
        inside = [tick for tick in calendar_edges(column, low, high, step) if low <= tick <= high]
        return [(t, moment_of(column, t).strftime(shape)) for t in inside[:: len(inside) // 7 + 1]]
    return []


def _x_axis(column: Column, edges: Edges, bottom: int) -> str:
    x = _scale(edges[0], edges[-1], LEFT, WIDTH - RIGHT)
    ticks = _ticks(column, edges)
    marks = "".join(f"M{x(value):.0f} {bottom}v4" for value, _ in ticks)
    labels = "".join(_text(x(value), bottom + 17, label, "middle") for value, label in ticks)
    return f'<path d="M{LEFT} {bottom}H{WIDTH - RIGHT}{marks}" stroke="{INK}"/>{labels}'


def _relative_widths(column: Column, edges: Edges) -> Array | None:
    """None where the bins are even, or as even as months are."""
    x = _scale(edges[0], edges[-1], 0, 1)
    widths = np.diff([x(edge) for edge in edges])
    slack = 1.15 if column.type.kind == "datetime" else 1.01
    if widths.max() <= widths.min() * slack:
        return None
    relative: Array = np.maximum(widths / widths.mean(), 1e-12)
    return relative


def _bars(columns: Sequence[Column], chart: Shown, bottom: int, measure: str) -> str:
    column, edges = columns[chart.axes[0].column], chart.axes[0].edges
    widths = _relative_widths(column, edges)
    heights = chart.counts if widths is None else chart.counts / widths
    low, high = min(float(heights.min()), 0), max(float(heights.max()), 0)
    high = high if high > low else 1
    x, y = _scale(edges[0], edges[-1], LEFT, WIDTH - RIGHT), _scale(low, high, bottom, TOP)
    ticks = _number_ticks(low, high, heights.dtype.kind != "f")
    lines = "".join(f"M{LEFT} {y(value):.0f}H{WIDTH - RIGHT}" for value, _ in ticks)
    labels = "".join(_text(LEFT - 6, y(value) + 4, label, "end") for value, label in ticks)

    # Bins that share a pixel are drawn as the tallest of them, which bounds the file's size.
    pixel = 1 if bottom > 200 else 3
    spans = [(round(x(a) / pixel) * pixel, round(x(b) / pixel) * pixel) for a, b in pairwise(edges)]
    outline = []
    for left, group in groupby(zip(spans, heights.tolist(), strict=True), lambda bar: bar[0][0]):
        bars = list(group)
        tallest, right = max((height for _, height in bars), key=abs), bars[-1][0][1]
        # A bin that holds anything is at least one pixel tall.
        level = round(y(0)) - int(math.copysign(math.ceil(abs(y(tallest) - y(0))), tallest))
        gap = f"H{right - 1}V{y(0):.0f}" if right - left > 5 else ""
        outline.append(f"V{level}{gap}H{right}")
    measure += "" if widths is None else " per mean bin width"
    return (
        f'<path d="{lines}" stroke="{GRID}"/>{labels}{_text(8, TOP - 10, measure, "start")}'
        f'<path d="M{LEFT} {y(0):.0f}{"".join(outline)}V{y(0):.0f}Z" fill="{BAR}"/>'
        f"{_x_axis(column, edges, bottom)}"
    )


def _heatmap(columns: Sequence[Column], chart: Shown, bottom: int) -> str:
    cells, edges = chart.counts.astype(float), []
    for dimension, axis in enumerate(chart.axes):
        # Neighbouring bins are averaged where there are many, which bounds the file's size.
        bins = len(axis.edges) - 1
        starts = range(0, bins, math.ceil(bins / MAX_CELLS_ACROSS))
        widths = _relative_widths(columns[axis.column], axis.edges)
        sizes = np.add.reduceat(np.ones(bins) if widths is None else widths, starts)
        cells = np.add.reduceat(cells, starts, axis=dimension) / np.expand_dims(
            sizes, 1 - dimension
        )
        edges.append([*(axis.edges[start] for start in starts), axis.edges[-1]])
    x = _scale(edges[0][0], edges[0][-1], LEFT, WIDTH - RIGHT)
    y = _scale(edges[1][0], edges[1][-1], bottom, TOP)
    xs, ys = [round(x(edge)) for edge in edges[0]], [round(y(edge)) for edge in edges[1]]
    # The square root keeps sparse cells visible beside a dense one.
    shades = np.ceil(np.sqrt(np.maximum(cells, 0) / max(cells.max(), 1e-300)) * len(SHADES))
    paths = [
        "".join(
            f"M{xs[i]} {ys[j]}H{xs[i + 1]}V{ys[j + 1]}H{xs[i]}"
            for i, j in np.argwhere(shades == shade + 1)
        )
        for shade in range(len(SHADES))
    ]
    across, up = (columns[axis.column] for axis in chart.axes)
    heading = f"{_short(up.title, 24)} (darker is denser)"
    return (
        "".join(f'<path d="{d}" fill="{fill}"/>' for d, fill in zip(paths, SHADES, strict=True))
        + "".join(_text(LEFT - 6, y(v) + 4, text, "end") for v, text in _ticks(up, edges[1]))
        + _text(8, TOP - 10, heading, "start")
        + _x_axis(across, edges[0], bottom)
    )
