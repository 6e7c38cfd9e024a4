"""Writes a clean CSV of six columns and about as many megabytes as asked: `inputs.py FILE MB`."""

import sys

import numpy as np
import polars as pl

BYTES_PER_ROW = 66

rows = int(float(sys.argv[2]) * 1e6 / BYTES_PER_ROW)
random = np.random.default_rng(0)
cities = np.array(["Oslo", "Lisbon", "Cape Town", "São Paulo", "Tokyo", "Washington, DC"])
pl.DataFrame(
    {
        "id": np.arange(rows),
        "at": np.datetime64("2024-01-01", "ms") + 1000 * random.integers(0, 366 * 86_400, rows),
        "city": random.choice(cities, rows),
        "units": random.integers(1, 500, rows),
        "amount": random.lognormal(4, 1, rows).round(2),
        "score": random.normal(size=rows),
    }
).write_csv(sys.argv[1], datetime_format="%Y-%m-%d %H:%M:%S")
