# ---
# jupyter:
#   slotbook:
#     title: Column profile
#     description: Summary, histogram and extremes of one column of a table.
#     output: "{COLUMN} profile"
#     report: {code: fold}
#     slots:
#       DATA_PATH: {type: path, label: Data file, description: "A CSV, TSV or Parquet file."}
#       COLUMN: {type: column, of: DATA_PATH, label: Column}
#       BIN_COUNT:
#         type: integer
#         label: Bins
#         description: Where the histogram starts. Its own control changes them later.
#         min: 1
#         max: 10000
#         default: 20
# ---

# %% [markdown]
# # Profile of COLUMN
#
# How complete the column **COLUMN** of *DATA_PATH* is, where its values lie, and which rows
# stand out.

# %%
import re
from pathlib import Path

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

column = data[COLUMN]
is_numeric = column.dtype.kind in "iuf"

# %% [markdown]
# ## At a glance

# %%
summary = {"rows": len(column), "missing": column.isna().sum(), "distinct": column.nunique()}
if is_numeric:
    figures = column.describe().drop("count")
    summary |= figures.map("{:,.6g}".format).to_dict()
pd.DataFrame(summary, index=[column.name])

# %% [markdown]
# ## Distribution

# %%
if is_numeric:
    distribution = slotbook.histogram(data, COLUMN, bins=BIN_COUNT)
else:
    distribution = column.value_counts().head(BIN_COUNT).to_frame("rows")
distribution

# %% [markdown]
# ## Extremes
#
# The rows with the three lowest and the three highest values.

# %%
order = column.dropna().sort_values(kind="stable").index
data.loc[order[:3].append(order[-3:]).unique()]

# %% [markdown]
# # Coda
#
# Checks for whoever runs this notebook. Reports leave this section out.

# %%
print(f"{data.duplicated().sum()} of {len(data)} rows repeat an earlier row.")
data[column.isna()].head(10)
