# ---
# jupyter:
#   slotbook:
#     version: 2
#     title: This period and the last
#     description: How a measure has changed from the last period's file to this one's.
#     output: "Change in {MEASURE}"
#     report: {code: fold, date: run}
#     slots:
#       DATA_PATH: {type: path, label: This period's file}
#       PREVIOUS_PATH: {type: path, label: The last period's file}
#       MEASURE: {type: column, of: DATA_PATH, label: Measure, description: A column of numbers.}
#       STATISTIC: {type: choice, label: Statistic, choices: [mean, median, sum], default: mean}
#       GROUP_COLUMN:
#         type: column
#         of: DATA_PATH
#         label: Break down by
#         description: Adds the change for each value of this column.
#         required: false
# ---

# %% [markdown]
# # Change in MEASURE

# %%
import pandas as pd
from IPython.display import display

import slotbook
from slotbook import format_figure

files = {
    "Last": slotbook.read_table(PREVIOUS_PATH),
    "This": slotbook.read_table(DATA_PATH),
}
for period, table in files.items():
    if MEASURE not in table or table[MEASURE].dtype.kind not in "iuf" or not table[MEASURE].count():
        raise ValueError(f"{period} period's file has no numbers in a column MEASURE.")
last, this = files.values()
if last.equals(this):
    raise ValueError("PREVIOUS_PATH and DATA_PATH hold the same rows.")

before, now = last[MEASURE].agg(STATISTIC), this[MEASURE].agg(STATISTIC)
direction = "rose" if now > before else "fell"
if now == before:
    finding = "did not change"
elif before > 0 and now >= 0:
    finding = f"{direction} by {format_figure(100 * abs(now / before - 1), digits=2)}%"
else:
    finding = f"{direction} by {format_figure(abs(now - before))}"

same_columns = set(this.columns) == set(last.columns)
note = "" if same_columns else "The two files do not have the same columns."

# %% [markdown]
# **The STATISTIC of MEASURE `{python} finding`,** from `{python} format_figure(before)` in
# *PREVIOUS_PATH* to `{python} format_figure(now)` in *DATA_PATH*. `{python} note`

# %%
both = pd.concat({period: table[[MEASURE]] for period, table in files.items()})
both["Period"] = pd.Categorical(both.index.get_level_values(0), list(files), ordered=True)
slotbook.histogram(both, MEASURE, by="Period", bins="round", stat="percent", layout="overlay")

# %% [markdown]
# ## In figures

# %%
statistics = ["size", "count", "sum", "mean", "median", "min", "max"]
figures = pd.DataFrame({period: table[MEASURE].agg(statistics) for period, table in files.items()})
figures["Change"] = figures["This"] - figures["Last"]
figures = figures.rename(index={"size": "rows", "count": "with a value"})
with pd.option_context("display.float_format", format_figure):
    display(figures)

# %% [markdown] when="GROUP_COLUMN"
# ## By GROUP_COLUMN
#
# The STATISTIC of MEASURE, with the largest changes first, for up to 20 groups. A dash marks a
# group with no value in that period.

# %%
groups = pd.DataFrame(
    {
        period: table[MEASURE]
        .dropna()
        .groupby(table[GROUP_COLUMN].convert_dtypes().astype("string"))
        .agg(STATISTIC)
        for period, table in files.items()
    }
).astype(float)
groups["Change"] = groups["This"] - groups["Last"]
size = groups["Change"].abs().fillna(float("inf"))
largest = groups.loc[size.nlargest(20).index].rename_axis(index=None)
largest.apply(lambda column: column.map(format_figure))

# %% [markdown]
# # Coda
#
# The columns of each file and their types. Reports leave this section out.

# %%
pd.DataFrame({period: table.dtypes for period, table in files.items()})
