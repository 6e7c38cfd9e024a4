# ---
# jupyter:
#   slotbook:
#     title: Time series summary
#     description: One measure by day, week, month or year, with its peaks and its gaps.
#     output: "{MEASURE} by {PERIOD}"
#     report: {code: fold}
#     slots:
#       DATA_PATH: {type: path, label: Data file, description: "A CSV, TSV or Parquet file."}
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
#         description: ISO8601 reads 2024-03-31. For 31/03/2024, write %d/%m/%Y.
#         default: ISO8601
# ---

# %% [markdown]
# # MEASURE by PERIOD
#
# The STATISTIC of **MEASURE** in *DATA_PATH* for each PERIOD. Times that name a zone are read
# in UTC.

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

# %%
times = pd.to_datetime(data[TIME_COLUMN], format=DATE_FORMAT, utc=True).dt.tz_localize(None)
values = pd.to_numeric(data[MEASURE])
periods = times.dt.to_period(PERIOD[0].upper())

# A period with no value stays empty: it is a gap, not a zero.
series = values.dropna().groupby(periods).agg(STATISTIC)
series = series.reindex(pd.period_range(periods.min(), periods.max()))

pd.DataFrame(
    {
        "first": times.min(),
        "last": times.max(),
        "values": values.count(),
        "periods": len(series),
        "empty periods": series.isna().sum(),
    },
    index=[values.name],
)

# %% [markdown]
# ## Over time

# %%
axes = series.plot(figsize=(9, 3.5), marker=".", grid=True)
axes.set_ylabel("STATISTIC of MEASURE", parse_math=False)
axes.spines[["top", "right"]].set_visible(False)

# %% [markdown]
# ## Highest and lowest periods

# %%
peaks = {"highest": series.nlargest(3), "lowest": series.nsmallest(3)}
pd.concat(peaks).map("{:,.6g}".format).to_frame(STATISTIC)

# %% [markdown]
# ## Distribution of the single values

# %%
slotbook.histogram(values.to_frame(), MEASURE)

# %% [markdown]
# # Coda
#
# What could distort the summary. Reports leave this section out.

# %%
print(f"Rows without a time: {times.isna().sum()}")
print(f"Rows that repeat a time: {times.dropna().duplicated().sum()}")
print(f"Longest gap: {times.sort_values().diff().max()}")
