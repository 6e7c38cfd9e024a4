# ---
# jupyter:
#   slotbook:
#     title: Private histogram
#     description: Differentially private counts with OpenDP, in bins between public bounds.
#     output: "{COLUMN} private histogram"
#     report: {code: fold}
#     slots:
#       DATA_PATH: {type: path, label: Data file, description: "A CSV, TSV or Parquet file."}
#       COLUMN: {type: column, of: DATA_PATH, label: Column}
#       LOWER_BOUND:
#         type: number
#         label: Lower bound
#         description: Take both bounds from public knowledge, never from a look at the data.
#       UPPER_BOUND: {type: number, label: Upper bound}
#       BIN_COUNT: {type: integer, label: Bins, min: 1, max: 1000, default: 10}
#       EPSILON:
#         type: number
#         label: Privacy loss (epsilon)
#         description: Smaller is more private and less accurate.
#         min: 0.001
#         default: 1
#       CONTRIBUTIONS:
#         type: integer
#         label: Rows per individual
#         description: The most rows that one individual can have in the file.
#         min: 1
#         default: 1
# ---

# %% [markdown]
# # Private histogram of COLUMN
#
# Counts of **COLUMN** from LOWER_BOUND up to UPPER_BOUND, made differentially private with
# [OpenDP](https://opendp.org). The privacy loss is ε = EPSILON for an individual with up to
# CONTRIBUTIONS of the rows. Missing values and values outside the bounds are not counted.

# %%
from pathlib import Path

import numpy as np
import opendp.prelude as dp
import pandas as pd

import slotbook

dp.enable_features("contrib")

# %% [markdown]
# ## The mechanism
#
# The bins and the scale of the noise are fixed before the data is read, and reveal nothing of it.

# %%
lower, upper = LOWER_BOUND, UPPER_BOUND
if not lower < upper:
    raise ValueError("The lower bound must be below the upper bound.")
edges = np.linspace(lower, upper, BIN_COUNT + 1).tolist()

# OpenDP numbers the bins from 1, and gives 0 to values below the first edge.
count = (
    (dp.vector_domain(dp.atom_domain(T=float, nan=False)), dp.symmetric_distance())
    >> dp.t.then_find_bin(edges)
    >> dp.t.then_count_by_categories(list(range(1, len(edges))), null_category=False)
)
scale = dp.binary_search_param(
    lambda scale: count >> dp.m.then_laplace(scale), d_in=CONTRIBUTIONS, d_out=float(EPSILON)
)
mechanism = count >> dp.m.then_laplace(scale)

accuracy = dp.discrete_laplacian_scale_to_accuracy(scale, alpha=0.05)
print(f"With 95% probability, a count is off by no more than {int(accuracy)}.")

# %% [markdown]
# ## The release
#
# Every run draws new noise. Each result that is shared adds its ε to the total loss.

# %%
path = Path(DATA_PATH)
if path.suffix == ".parquet":
    data = pd.read_parquet(path)
else:
    with path.open(errors="replace") as file:
        sep = max(",\t;|", key=file.readline().count)
    # Each row is read by itself, so that no individual can change how the others are read.
    data = pd.read_csv(path, sep=sep, dtype=str, skipinitialspace=True)
    if sep == ";":
        data[COLUMN] = data[COLUMN].str.replace(",", ".")
values = pd.to_numeric(data[COLUMN], errors="coerce").dropna().astype(float).tolist()

# Noise can make a count negative. Raising it to zero costs no privacy.
noisy_counts = np.maximum(mechanism(values), 0)
slotbook.histogram_from_counts(noisy_counts, edges, name=COLUMN)

# %% [markdown]
# # Coda
#
# **The true counts below are not private.** Reports leave this section out, but the notebook
# keeps it: share the report, never the notebook.

# %%
print(f"{len(data) - len(values)} of {len(data)} rows hold no number.")
bins = pd.IntervalIndex.from_breaks(edges, closed="left")
pd.DataFrame({"true": count(values), "released": noisy_counts}, index=bins)
