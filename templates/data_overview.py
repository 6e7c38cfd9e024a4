# ---
# jupyter:
#   slotbook:
#     title: Overview of a data set
#     description: Every column of a table, with its range, its gaps and its histogram.
#     output: Overview
#     report: {code: fold, date: run}
#     slots:
#       DATA_PATH: {type: path, label: Data file, description: "A CSV, Excel or Parquet file."}
# ---

# %% [markdown]
# # Overview of DATA_PATH

# %%
import pandas as pd
from IPython.display import display

import slotbook
from slotbook import format_figure

data = slotbook.read_table(DATA_PATH)
if data.empty:
    raise ValueError("DATA_PATH has no rows.")

missing = data.isna().sum()
incomplete = data.isna().any(axis="columns").sum()
finding = "Every row is complete"
if incomplete:
    finding = f"{incomplete:,} of {len(data):,} rows lack a value, most often in {missing.idxmax()}"

# %% [markdown]
# **`{python} finding`.** The table has `{python} f"{len(data):,}"` rows and
# `{python} data.shape[1]` columns. Rows that repeat an earlier one:
# `{python} format_figure(data.duplicated().sum())`.

# %%
slotbook.histogram(data)

# %% [markdown]
# ## The columns


# %%
def describe(values):
    if values.empty:
        return ""
    if values.nunique() == 1:
        return f"always {str(values.iloc[0])[:24]}"
    if values.dtype.kind in "iuf":
        low, median, high = map(format_figure, values.quantile([0, 0.5, 1]))
        if values.between(1900, 2100).all():
            # Probably years, which are written without a comma.
            low, median, high = (text.replace(",", "") for text in (low, median, high))
        return f"{low} to {high}, median {median}"
    if values.dtype.kind == "M":
        return f"{values.min():%Y-%m-%d} to {values.max():%Y-%m-%d}"
    if values.is_unique:
        return "all different"
    shares = values.value_counts(normalize=True)
    share = f"{shares.iloc[0]:.0%}" if shares.iloc[0] >= 0.01 else "under 1%"
    return f"most often {str(shares.index[0])[:24]} ({share})"


columns = pd.DataFrame(
    {
        "values": {name: describe(data[name].dropna()) for name in data},
        "distinct": data.nunique().map(format_figure),
        "missing": missing.map(format_figure),
    }
)
with pd.option_context("display.max_rows", None):
    display(columns)

# %% [markdown]
# # Coda
#
# The first rows, as they were read. Reports leave this section out.

# %%
data.head(10)
