"""What one pass learns of a column. Profiles of partitions merge into that of the whole."""

import math
from collections import Counter
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from .column_values import TICKS_PER_MS, Array, Values, ValueType

#: Quartiles of one partition are exact; those of several come from this many of their quantiles.
QUANTILES = 129
#: The values of even ranks by which the data's step is found.
SAMPLED = 1000
#: Far more than are listed, so that a category's rank is right unless nearly all are distinct.
TRACKED_LABELS = 10_000
#: Values summed at a time, which then stay in the processor's cache.
BLOCK = 1 << 15


@dataclass
class Profile:
    type: ValueType
    rows: int
    count: int = 0
    min: float = math.inf
    max: float = -math.inf
    min_positive: float = math.inf
    whole: bool = True
    mean: Fraction = Fraction(0)
    #: The sum of squared distances from the mean.
    squares: float = 0.0
    quantiles: Array = field(default_factory=lambda: np.empty(0, dtype=object))
    sample: Array = field(default_factory=lambda: np.empty(0))
    #: The coarsest unit that holds every datetime exactly.
    unit: str = "ms"
    #: The most ticks that every duration is a multiple of.
    grain: int = 0
    labels: Counter[object] = field(default_factory=Counter)


def profile_of(values: Values, rising: Array | None = None) -> Profile:
    """`rising` is a column of doubles in order, for a caller that has it so."""
    if rising is None:
        present = values.present()
    else:
        present = rising[rising.searchsorted(-np.inf, "right") : rising.searchsorted(np.inf)]
    profile = Profile(values.type, len(values.array), len(present))
    if values.type.kind == "category":
        counts = np.bincount(present, minlength=len(values.labels)).tolist()
        profile.labels = _tracked(Counter(dict(zip(values.labels, counts, strict=True))))
        return profile
    if not len(present):
        return profile
    ordered = np.sort(present) if rising is None else present
    profile.min, profile.max = ordered[0].item(), ordered[-1].item()
    if profile.max > 0:
        profile.min_positive = ordered[ordered.searchsorted(ordered.dtype.type(0), "right")].item()
    profile.quantiles = np.array([_quantile(ordered, index) for index in range(QUANTILES)])
    profile.sample = _sampled(ordered)
    blocks = [ordered[start : start + BLOCK] for start in range(0, len(ordered), BLOCK)]
    if ordered.dtype.kind == "f":
        profile.whole = all((block == np.floor(block)).all() for block in blocks)
    mean, profile.squares = _moments(blocks)
    if values.type.dtype == "duration":
        profile.grain = int(np.gcd.reduce(ordered))
    profile.mean = Fraction(profile.min) + Fraction(mean if math.isfinite(mean) else 0)
    if values.type.kind == "datetime":
        given = TICKS_PER_MS[values.type.unit]
        profile.unit = next(
            unit
            for unit, ticks in TICKS_PER_MS.items()
            if ticks == given or not (ordered % (given // ticks)).any()
        )
    return profile


def _sampled(ordered: Array) -> Array:
    size = min(len(ordered), SAMPLED)
    return ordered[np.arange(size) * len(ordered) // size].astype(float)


def _moments(blocks: list[Array]) -> tuple[float, float]:
    """The mean's distance from the least value, and the sum of squared distances from the mean."""
    sizes = np.array([len(block) for block in blocks])
    means, squares = np.empty((2, len(blocks)))
    with np.errstate(all="ignore"):
        for index, block in enumerate(blocks):
            offsets = block - blocks[0][0]
            if block.dtype.kind != "f":
                # Unsigned, since the range of int64 values can overflow an int64.
                offsets = offsets.view(np.uint64).astype(np.float64)
            means[index] = offsets.mean()
            offsets -= means[index]
            squares[index] = np.einsum("i,i", offsets, offsets)
        mean = (means * (sizes / sizes.sum())).sum()
        return float(mean), float(squares.sum() + (sizes * (means - mean) ** 2).sum())


def _quantile(ordered: Array, index: int) -> Fraction:
    """Interpolated as by numpy, but exactly, since doubles cannot tell large integers apart."""
    rank, part = divmod(index * (len(ordered) - 1), QUANTILES - 1)
    low, high = Fraction(ordered[rank].item()), Fraction(ordered[rank + bool(part)].item())
    return low + (high - low) * Fraction(part, QUANTILES - 1)


def _tracked(labels: Counter[object]) -> Counter[object]:
    if len(labels) <= TRACKED_LABELS:
        return labels
    return Counter(dict(labels.most_common(TRACKED_LABELS)))


def merge_profiles(parts: list[Profile], name: str) -> Profile:
    rows = sum(part.rows for part in parts)
    # A partition of objects that are all missing has no type.
    filled = [part for part in parts if part.count] or parts[:1]
    kinds = sorted({part.type.kind for part in filled})
    if len(kinds) > 1:
        raise TypeError(f"The partitions of column {name!r} differ: {' and '.join(kinds)}.")
    if len(filled) == 1:
        return replace(filled[0], rows=rows)
    types = [part.type for part in filled]
    count = sum(part.count for part in filled)
    merged = Profile(next((t for t in types if t.dtype != "integer"), types[0]), rows, count)
    if kinds == ["category"]:
        for part in filled:
            merged.labels.update(part.labels)
        merged.labels = _tracked(merged.labels)
        return merged
    if len({t.unit for t in types}) > 1:
        raise TypeError(f"The partitions of column {name!r} have different time units.")
    merged.min = min(part.min for part in filled)
    merged.max = max(part.max for part in filled)
    merged.min_positive = min(part.min_positive for part in filled)
    merged.whole = all(part.whole for part in filled)
    merged.grain = math.gcd(*(part.grain for part in filled))
    merged.unit = max((part.unit for part in filled), key=TICKS_PER_MS.__getitem__)
    merged.mean = sum((part.mean * part.count for part in filled), Fraction(0)) / count
    for part in filled:
        half = float((part.mean - merged.mean) / 2)
        merged.squares += part.squares + 4 * half * half * part.count
    merged.sample = _sampled(np.sort(np.concatenate([part.sample for part in filled])))
    points = np.concatenate([part.quantiles for part in filled])
    order = np.argsort(points, kind="stable")
    weights = np.repeat([part.count for part in filled], QUANTILES)[order].cumsum()
    merged.quantiles = points[order][weights.searchsorted(np.linspace(0, weights[-1], QUANTILES))]
    return merged
