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
from IPython.display import display

import slotbook
from slotbook import format_figure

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
figures = pd.DataFrame([summary], index=[column.name], dtype=float)
with pd.option_context("display.float_format", format_figure):
    display(figures)

# %% [markdown]
# ## Extremes
#
# The three lowest and the three highest values.

# %%
ordered = values.sort_values(kind="stable").convert_dtypes().astype("string")
lowest = ordered.head(3)
highest = ordered.iloc[::-1].head(3)
ranks = range(1, len(lowest) + 1)
pd.DataFrame({"lowest": lowest.array, "highest": highest.array}, index=ranks)

# %% [markdown]
# # Coda
#
# The whole rows with those values, and rows with none. Reports leave this section out.

# %%
data.loc[lowest.index.union(highest.index, sort=False)]

# %%
print(f"{data.duplicated().sum()} of {len(data)} rows repeat an earlier row.")
data[column.isna()].head(10)
