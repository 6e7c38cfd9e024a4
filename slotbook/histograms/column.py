"""A column as the browser knows it: see src/core/histogram/counts/column.ts."""

import json
import math
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .column_values import TICKS_PER_MS, Array, Values, ValueType
from .durations import PERIODS, TICK_NANOSECONDS, period_for, ticks_in
from .profile import QUANTILES, Profile

#: Doubles hold every integer up to here.
MAX_SAFE = 2**53 - 1
MAX_CATEGORIES = 200
MAX_SPLIT_CATEGORIES = 20


@dataclass(frozen=True)
class Stats:
    count: int
    min: float
    max: float
    whole: bool
    deviation: float
    quartiles: tuple[float, float]
    interquartile_range: float
    min_positive: float | None
    #: Where nearly all values lie: see `bodyOf` in src/core/histogram/counts/body.ts.
    body: tuple[float, float]
    #: The distance between neighbouring values, where they lie in steps.
    step: float | None = None


@dataclass(frozen=True)
class Encoded:
    """Doubles with NaN for missing rows, or a wide column's integers with a mask."""

    array: Array
    missing: Array | None = None

    def rows(self, rows: slice | Array) -> "Encoded":
        return Encoded(self.array[rows], None if self.missing is None else self.missing[rows])


@dataclass(frozen=True)
class Column:
    key: Any
    type: ValueType
    stats: Stats | None = None
    #: Integers past 2^53, whose edges are ints. All other edges are floats.
    wide: bool = False
    categories: tuple[object, ...] = ()
    #: For durations, the period that their values are numbers of.
    period: str | None = None
    #: The title of its axis.
    label: str | None = None

    @property
    def name(self) -> str:
        return str(self.key)

    @property
    def title(self) -> str:
        if self.label is not None:
            return self.label
        return f"{self.name} ({self.period}s)" if self.period else self.name

    def encode(self, values: Values) -> Encoded:
        """The values that are counted, in memory of their own, safe from later changes."""
        array = values.array
        if self.type.kind == "category":
            listed = {label: code for code, label in enumerate(self.categories)}
            codes = [listed.get(label, len(listed)) for label in values.labels]
            table = np.array([*codes, np.nan])
            return Encoded(table[array if values.labels else np.full(len(array), -1)])
        if self.type.kind == values.type.kind == "datetime":
            array = array // (TICKS_PER_MS[values.type.unit] // TICKS_PER_MS[self.type.unit])
        if self.period:
            array = array / ticks_in(self.period, values.type.unit)
        if self.wide and array.dtype.kind != "f":
            return Encoded(array.copy(), None if values.missing is None else values.missing.copy())
        doubles = array.astype(np.float64)
        if values.missing is not None:
            doubles[values.missing] = np.nan
        return Encoded(doubles)

    def to_json(self, *, stats: bool = True) -> dict[str, Any]:
        found: dict[str, Any] = {"name": self.name, "kind": self.type.kind}
        if self.label is not None:
            found["label"] = self.label
        if isinstance(self.key, tuple) and all(map(_is_plain, self.key)):
            found["key"] = list(self.key)
        if isinstance(self.key, int | float) and _is_plain(self.key):
            found["key"] = self.key
        if self.type.kind == "category":
            if all(map(_is_plain, self.categories)):
                return {**found, "categories": list(self.categories)}
            return {**found, "categories": list(map(str, self.categories)), "asText": True}
        found["dtype"] = self.type.dtype
        if self.period:
            found["period"] = self.period
        if self.type.kind == "datetime":
            found["unit"] = self.type.unit
        if self.type.zone:
            found["zone"] = self.type.zone
        if self.wide:
            found["wide"] = True
        if stats and self.stats:
            value = str if self.wide else float
            found["stats"] = {
                "count": self.stats.count,
                "min": value(self.stats.min),
                "max": value(self.stats.max),
                "whole": self.stats.whole,
                "deviation": self.stats.deviation,
                "interquartileRange": self.stats.interquartile_range,
                "body": list(self.stats.body),
            }
            if self.stats.step:
                found["stats"]["step"] = self.stats.step
            first, third = self.stats.quartiles
            if first > 0 and math.isfinite(third / first):
                found["stats"]["quartileRatio"] = third / first
            if self.stats.min_positive is not None:
                found["stats"]["minPositive"] = float(self.stats.min_positive)
        return found


def _finite(spread: float) -> float:
    """A spread that overflows is of no more use to a strategy than none."""
    return spread if math.isfinite(spread) else 0.0


def _is_plain(label: object) -> bool:
    """Whether a label is the same value after a trip through JSON."""
    return isinstance(label, str) or (isinstance(label, int | float) and abs(label) <= MAX_SAFE)


def describe(key: Any, profile: Profile, *, splits: bool, label_bytes: int) -> Column:
    """`splits` says that other columns are split by this one, which then lists fewer categories."""
    if profile.type.kind == "category":
        limit = MAX_SPLIT_CATEGORIES if splits else MAX_CATEGORIES
        return Column(key, profile.type, categories=_listed(profile, limit, label_bytes))
    value_type, whole, period = profile.type, profile.whole, None
    scale: float = 1
    if value_type.kind == "datetime":
        scale = TICKS_PER_MS[value_type.unit] // TICKS_PER_MS[profile.unit]
        value_type = replace(value_type, unit=profile.unit)
    elif value_type.dtype == "duration":
        tick = TICK_NANOSECONDS[value_type.unit]
        period = period_for(max(map(abs, _body(profile, 1))) * tick if profile.count else 0)
        scale, whole = (
            ticks_in(period, value_type.unit),
            profile.grain * tick % PERIODS[period] == 0,
        )
    if not profile.count:
        return Column(key, value_type, period=period)
    integers = value_type.kind == "datetime" or value_type.dtype == "integer"
    # The margin keeps the edges around the values exact too.
    wide = integers and max(-profile.min, profile.max) // scale > MAX_SAFE // 2

    def value(raw: float) -> float:
        scaled = raw // scale if integers else raw / scale
        return scaled if wide else float(scaled)

    first, third = profile.quantiles[QUANTILES // 4], profile.quantiles[3 * (QUANTILES // 4)]
    stats = Stats(
        count=profile.count,
        min=value(profile.min),
        max=value(profile.max),
        whole=whole,
        deviation=_finite(math.sqrt(profile.squares / profile.count) / scale),
        quartiles=(value(first), value(third)),
        interquartile_range=float(min((third - first) / scale, sys.float_info.max)),
        min_positive=value(profile.min_positive) if profile.max > 0 else None,
        body=_body(profile, scale),
        step=_step(profile.sample / scale, whole, times=value_type.kind == "datetime"),
    )
    return Column(key, value_type, stats, wide, period=period)


def _body(profile: Profile, scale: float) -> tuple[float, float]:
    least, low, first, middle, third, high, most = (
        float(profile.quantiles[index]) / scale for index in (0, 1, 32, 64, 96, 127, 128)
    )
    fence = 6 * (third - first) or math.inf
    return (
        max(least, low - 0.6 * (middle - low), first - fence),
        min(most, high + 0.6 * (high - middle), third + fence),
    )


def _step(sample: Array, whole: bool, *, times: bool) -> float | None:
    """The twin of `stepOf` in src/core/histogram/counts/step.ts."""
    scale = 1 if whole else 10**6
    if np.abs(sample).max() > MAX_SAFE // 2 / scale:
        return None
    units = np.floor(sample * scale + 0.5)
    gaps, often = np.unique(np.diff(np.unique(units)), return_counts=True)
    if not len(gaps) or often.max() < 3:
        return None
    gap = float(gaps[often.argmax()])
    fitting = ((units - units[len(units) // 2]) % gap == 0).mean() >= 0.9
    stepped = gaps[0] >= 0.85 * gap if times else fitting
    return gap / scale if stepped and gap >= (2 if whole else 100) else None


def labelled(columns: Sequence[Column], labels: Any) -> list[Column]:
    """A dict of labels may serve many charts, so it may name columns that this one lacks."""
    if labels is None:
        return list(columns)
    if not isinstance(labels, Mapping):
        raise TypeError(f"labels= takes a dict from column to title, not {labels!r}.")
    keys = [column.key for column in columns]
    if labels and not any(key in labels for key in keys):
        raise ValueError(f"labels= names none of the columns {keys}.")
    return [replace(c, label=str(labels[c.key])) if c.key in labels else c for c in columns]


def _listed(profile: Profile, limit: int, label_bytes: int) -> tuple[object, ...]:
    ranked = sorted(profile.labels.items(), key=lambda item: (-item[1], str(item[0])))
    kept: list[Any] = []
    for label, _ in ranked[:limit]:
        # A saved notebook gives each label an indented line.
        label_bytes -= len(json.dumps(str(label))) + 12
        if label_bytes < 0:
            break
        kept.append(label)
    if profile.type.ordered:
        kept = [label for label in profile.labels if label in kept]
    elif not any(isinstance(label, str) for label in kept):
        kept = sorted(kept) if len(set(map(type, kept))) == 1 else kept
    return tuple(label.item() if isinstance(label, np.generic) else label for label in kept)
