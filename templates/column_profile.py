# ---
# jupyter:
#   slotbook:
#     title: Column profile
#     description: Summary, histogram and extremes of one column of a table.
#     output: "{COLUMN} profile"
#     report: {code: fold, date: run}
#     slots:
#       DATA_PATH: {type: path, label: Data file, description: "A CSV, Excel or Parquet file."}
#       COLUMN: {type: column, of: DATA_PATH, label: Column}
#       BIN_COUNT:
#         type: integer
#         label: Bins
#         description: Left blank, the bins are round and rare values gather in one bar at each end.
#         min: 1
#         max: 10000
#         required: false
# ---

# %% [markdown]
# # Profile of COLUMN

# %%
import pandas as pd

import slotbook
from slotbook import format_figure

pd.set_option("display.float_format", format_figure)

data = slotbook.read_table(DATA_PATH)
column = data[COLUMN]
values = column.dropna()
if values.empty:
    raise ValueError("The column COLUMN of DATA_PATH has no values.")

summary = {"rows": len(column), "missing": column.isna().sum(), "distinct": column.nunique()}
marks = {}
if column.dtype.kind in "iuf":
    summary |= values.describe().drop("count").rename({"50%": "median"}).to_dict()
    low, median, high = map(format_figure, values.quantile([0.25, 0.5, 0.75]))
    finding = f"has a median of {median}, and half of its values lie between {low} and {high}"
    marks = {"Median": "p50"}
elif column.dtype.kind == "M":
    finding = f"runs from {values.min():%Y-%m-%d} to {values.max():%Y-%m-%d}"
else:
    shares = values.value_counts(normalize=True)
    finding = f"is most often {shares.index[0]}, in {shares.iloc[0]:.0%} of the rows with a value"

# %% [markdown]
# **COLUMN `{python} finding`.** It has a value in `{python} f"{len(values):,}"` of the
# `{python} f"{len(data):,}"` rows of *DATA_PATH*.

# %%
bins = BIN_COUNT
distribution = slotbook.histogram(data, COLUMN, bins=bins or "round", marks=marks)
distribution

# %% [markdown]
# ## In figures

# %%
pd.DataFrame([summary], index=[column.name], dtype=float)

# %% [markdown]
# ## Extremes
#
# The rows with the three lowest and the three highest values.

# %%
order = values.sort_values(kind="stable").index
extremes = data.loc[order[:3].append(order[-3:]).unique()]
extremes = extremes.convert_dtypes().astype("string").fillna("")
extremes.set_index(COLUMN, drop=data.shape[1] > 1).rename_axis(index=None, columns=COLUMN)

# %% [markdown]
# # Coda
#
# Checks for whoever runs this notebook. Reports leave this section out.

# %%
print(f"{data.duplicated().sum()} of {len(data)} rows repeat an earlier row.")
data[column.isna()].head(10)
