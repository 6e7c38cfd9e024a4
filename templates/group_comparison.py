# ---
# jupyter:
#   slotbook:
#     title: Comparison of groups
#     description: Which of two or more groups is higher on a measure, and by how much.
#     output: "{GROUP_A} and {GROUP_B}"
#     report: {code: fold, date: run}
#     slots:
#       DATA_PATH: {type: path, label: Data file, description: "A CSV, Excel or Parquet file."}
#       MEASURE: {type: column, of: DATA_PATH, label: Measure, description: A column of numbers.}
#       GROUP_COLUMN: {type: column, of: DATA_PATH, label: Group by}
#       GROUP_A: {type: value, of: DATA_PATH, column: GROUP_COLUMN, label: First group}
#       GROUP_B: {type: value, of: DATA_PATH, column: GROUP_COLUMN, label: Second group}
#       MORE_GROUPS:
#         type: list
#         items: value
#         of: DATA_PATH
#         column: GROUP_COLUMN
#         label: More groups
#         default: []
#       CONFIDENCE: {type: choice, label: Confidence level (%), choices: [90, 95, 99], default: 95}
# ---

# %% [markdown]
# # MEASURE by GROUP_COLUMN

# %%
import numpy as np
import pandas as pd
from IPython.display import display

import slotbook
from slotbook import format_figure

data = slotbook.read_table(DATA_PATH, text=[GROUP_COLUMN])
rows = data[[GROUP_COLUMN, MEASURE]].dropna()
if rows[MEASURE].dtype.kind not in "iuf":
    raise ValueError("The column MEASURE does not hold numbers.")

names = [str(name) for name in [GROUP_A, GROUP_B, *MORE_GROUPS]]
groups = {name: rows.loc[rows[GROUP_COLUMN] == name, MEASURE].to_numpy() for name in names}
if len(groups) < 2:
    raise ValueError("Choose at least two different groups.")
for name, values in groups.items():
    if len(values) < 2:
        raise ValueError(f"The group {name} has fewer than two values of MEASURE.")

random = np.random.default_rng(0)
tail = (100 - CONFIDENCE) / 2


def difference(first, second, statistic):
    resampled = [
        statistic(random.choice(first, len(first))) - statistic(random.choice(second, len(second)))
        for _ in range(2000)
    ]
    low, high = np.percentile(resampled, [tail, 100 - tail])
    return {"difference": statistic(first) - statistic(second), "from": low, "to": high}


means = pd.Series({name: values.mean() for name, values in groups.items()})
top, *others = means.sort_values(ascending=False, kind="stable").index
differences = pd.DataFrame(
    {
        (f"{top} less {other}", label): difference(groups[top], groups[other], statistic)
        for other in others
        for label, statistic in [("mean", np.mean), ("median", np.median)]
    }
).T

lead = differences.iloc[0]
if lead["from"] > 0:
    finding = f"{top} has the {'higher' if len(groups) == 2 else 'highest'} mean MEASURE"
else:
    finding = f"The data do not show whether {top} or {others[0]} has the higher mean MEASURE"

# %% [markdown]
# **`{python} finding`.** In *DATA_PATH* it is `{python} format_figure(means[top])` for
# `{python} top` and `{python} format_figure(means[others[0]])` for `{python} others[0]`, a
# difference of `{python} format_figure(lead["difference"])` (CONFIDENCE% interval
# `{python} format_figure(lead["from"])` to `{python} format_figure(lead["to"])`).

# %%
compared = rows[rows[GROUP_COLUMN].isin(names)]
slotbook.histogram(
    compared,
    MEASURE,
    by=GROUP_COLUMN,
    bins="round",
    stat="percent",
    layout="facet",
    marks={"Mean": "mean"},
)

# %% [markdown]
# ## The groups

# %%
figures = compared.groupby(GROUP_COLUMN)[MEASURE].describe().loc[[top, *others]]
figures = figures.rename(columns={"count": "rows", "50%": "median"}).rename_axis(index=None)
with pd.option_context("display.float_format", format_figure):
    display(figures)

# %% [markdown]
# ## The differences
#
# Each interval is a CONFIDENCE% percentile bootstrap, which takes the rows to be independent and
# is not adjusted for making several comparisons. Where it holds zero, the data do not show which
# group is higher.

# %%
with pd.option_context("display.float_format", format_figure):
    display(differences)

# %% [markdown]
# # Coda
#
# Every group in the file, with its rows and how many of them have a value. Reports leave this
# section out.

# %%
data.groupby(GROUP_COLUMN, dropna=False)[MEASURE].agg(rows="size", with_value="count")
