# ---
# jupyter:
#   slotbook:
#     title: Time series summary
#     description: One measure by day, week, month or year, with its peaks and its gaps.
#     output: "{MEASURE} by {PERIOD}"
#     report: {code: fold, date: run}
#     slots:
#       DATA_PATH: {type: path, label: Data file, description: "A CSV, Excel or Parquet file."}
#       TIME_COLUMN: {type: column, of: DATA_PATH, label: Date or time}
#       MEASURE: {type: column, of: DATA_PATH, label: Measure, description: A column of numbers.}
#       PERIOD:
#         type: choice
#         label: Period
#         choices: [day, week, month, quarter, year]
#         default: week
#       STATISTIC:
#         type: choice
#         label: Statistic
#         choices: [mean, median, sum, min, max]
#         default: mean
#       DATE_FORMAT:
#         type: text
#         label: Date format
#         description: Only for dates that are not recognised, such as %d%b%Y for 31Mar2024.
#         default: ISO8601
# ---

# %% [markdown]
# # MEASURE by PERIOD

# %%
import pandas as pd
from IPython.display import display

import slotbook
from slotbook import format_figure

date_format = DATE_FORMAT
data = slotbook.read_table(DATA_PATH, text=[] if date_format == "ISO8601" else [TIME_COLUMN])
values = data[MEASURE]
if values.dtype.kind not in "iuf":
    raise ValueError("The column MEASURE does not hold numbers.")

times = data[TIME_COLUMN]
if times.dtype.kind != "M":
    times = pd.to_datetime(times.astype("string"), format=date_format, utc=True)
times = times.dt.tz_convert(None) if times.dt.tz else times
periods = times.dt.to_period(PERIOD[0].upper())

series = values.dropna().groupby(periods).agg(STATISTIC)
if series.empty:
    raise ValueError("No row of DATA_PATH has both a time and a value of MEASURE.")
# A period with no value stays empty: it is a gap, not a zero.
series = series.reindex(pd.period_range(periods.min(), periods.max()))


def name(period):
    formats = {"day": "%Y-%m-%d", "week": "the week of %Y-%m-%d", "month": "%B %Y"}
    return period.start_time.strftime(formats[PERIOD]) if PERIOD in formats else str(period)


# %% [markdown]
# **The STATISTIC of MEASURE was highest for `{python} name(series.idxmax())`, at
# `{python} format_figure(series.max())`, and lowest for `{python} name(series.idxmin())`, at
# `{python} format_figure(series.min())`.** *DATA_PATH* runs from
# `{python} f"{times.min():%Y-%m-%d}"` to `{python} f"{times.max():%Y-%m-%d}"`, so its first and
# last PERIOD may be incomplete. Times that name a zone are read in UTC.

# %%
axes = series.plot(figsize=(9, 3.5), marker=".", xlabel="", grid=True)
axes.set_ylabel("STATISTIC of MEASURE", parse_math=False)
axes.yaxis.set_major_formatter(lambda value, _: format_figure(round(value, 12), digits=6))
axes.grid(alpha=0.3)
axes.spines[["top", "right"]].set_visible(False)

# %% [markdown]
# ## Highest and lowest
#
# `{python} f"{series.count():,}"` of the `{python} f"{len(series):,}"` periods have a value.

# %%
table = pd.DataFrame({STATISTIC: series, "values": values.groupby(periods).count()})
ends = {"highest": series.nlargest(3).index, "lowest": series.nsmallest(3).index}
extremes = pd.concat(
    {end: table.loc[index].rename(index=name) for end, index in ends.items()}, names=[None, None]
)
with pd.option_context("display.float_format", format_figure):
    display(extremes)

# %% [markdown]
# ## The single values

# %%
slotbook.histogram(data, MEASURE, bins="round", marks={"Median": "p50"})

# %% [markdown]
# # Coda
#
# What could distort the summary. Reports leave this section out.

# %%
print(f"Rows without a time: {times.isna().sum()}")
print(f"Rows that repeat a time: {times.dropna().duplicated().sum()}")
print(f"Longest gap: {times.sort_values().diff().max()}")
