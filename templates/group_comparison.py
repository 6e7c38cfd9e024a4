# ---
# jupyter:
#   slotbook:
#     title: Comparison of two groups
#     description: How a measure differs between two groups, with a bootstrap interval.
#     output: "{GROUP_A} and {GROUP_B}"
#     report: {code: fold}
#     slots:
#       DATA_PATH: {type: path, label: Data file, description: "A CSV, TSV or Parquet file."}
#       MEASURE: {type: column, of: DATA_PATH, label: Measure, description: A column of numbers.}
#       GROUP_COLUMN: {type: column, of: DATA_PATH, label: Group by}
#       GROUP_A: {type: text, label: First group, description: A value of that column.}
#       GROUP_B: {type: text, label: Second group}
#       CONFIDENCE: {type: choice, label: Confidence level (%), choices: [90, 95, 99], default: 95}
# ---

# %% [markdown]
# # MEASURE: GROUP_A and GROUP_B
#
# **MEASURE** in *DATA_PATH*, for the rows whose GROUP_COLUMN is **GROUP_A** and those where it
# is **GROUP_B**.

# %%
import re
from pathlib import Path

import numpy as np
import pandas as pd

import slotbook

path = Path(DATA_PATH)
if path.suffix == ".parquet":
    data = pd.read_parquet(path)
else:
    with path.open(errors="replace") as file:
        sep = max(",\t;|", key=file.readline().count)
        commas = sep == ";" and re.search(r"; ?-?\d+,\d", file.read(9999))
    mark = "," if commas else "."
    data = pd.read_csv(path, sep=sep, decimal=mark, skipinitialspace=True)

# %%
names = [GROUP_A, GROUP_B]
labels = data[GROUP_COLUMN].convert_dtypes().astype("string")
rows = pd.DataFrame({GROUP_COLUMN: labels, MEASURE: pd.to_numeric(data[MEASURE])})
first, second = (rows.loc[labels.isin([name]), MEASURE].dropna().to_numpy() for name in names)

for name, values in zip(names, [first, second], strict=True):
    if len(values) < 2:
        known = ", ".join(labels.value_counts().index[:20])
        raise ValueError(f"The group {name!r} has fewer than two values. The groups are: {known}")

# %% [markdown]
# ## The groups side by side

# %%
compared = rows[labels.isin(names)]
compared.groupby(GROUP_COLUMN)[MEASURE].describe().loc[names].map("{:,.6g}".format)

# %%
slotbook.histogram(compared, MEASURE, by=GROUP_COLUMN)

# %% [markdown]
# ## The difference
#
# GROUP_A less GROUP_B. Each interval is a CONFIDENCE% percentile bootstrap, which takes the rows
# to be independent. Where it holds zero, the data do not show which group is higher.

# %%
random = np.random.default_rng(0)
tail = (100 - CONFIDENCE) / 2


def difference(statistic):
    resampled = [
        statistic(random.choice(first, len(first))) - statistic(random.choice(second, len(second)))
        for _ in range(2000)
    ]
    low, high = np.percentile(resampled, [tail, 100 - tail])
    return {"difference": statistic(first) - statistic(second), "from": low, "to": high}


differences = pd.DataFrame({"mean": difference(np.mean), "median": difference(np.median)}).T
differences.map("{:,.6g}".format)

# %% [markdown]
# # Coda
#
# Every group in the file, with its rows and how many of them have a value. Reports leave this
# section out.

# %%
rows.groupby(GROUP_COLUMN, dropna=False)[MEASURE].agg(rows="size", with_value="count")
