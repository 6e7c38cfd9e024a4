# ---
# jupyter:
#   slotbook:
#     title: Private histogram
#     description: Differentially private counts with OpenDP, in bins between public bounds.
#     output: "{COLUMN} private histogram"
#     report: {code: fold, date: run}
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
#         description: The most lines that one individual can have in the file.
#         min: 1
#         default: 1
#       DECIMAL_MARK:
#         type: choice
#         label: Decimal mark
#         description: By default a comma where the header line has semicolons, and else a point.
#         choices: [by separator, point, comma]
#         default: by separator
# ---

# %% [markdown]
# # Private histogram of COLUMN

# %%
import csv
import re
import sys
from pathlib import Path

import numpy as np
import opendp.prelude as dp
import pandas as pd

import slotbook
from slotbook import format_figure

# OpenDP builds the mechanism only with this feature, which is put back as it was below.
had_contrib = "contrib" in dp.GLOBAL_FEATURES
dp.enable_features("contrib")

# The bins and the scale of the noise are fixed before the data is read, and reveal nothing of it.
lower, upper = LOWER_BOUND, UPPER_BOUND
if not lower < upper:
    raise ValueError("The lower bound must be below the upper bound.")
edges = np.linspace(lower, upper, BIN_COUNT + 1).tolist()

# Each row falls in one count: below the edges, a bin, above them, or last for "no number".
no_number = sys.float_info.max
count = (
    (dp.vector_domain(dp.atom_domain(T=float, nan=False)), dp.symmetric_distance())
    >> dp.t.then_find_bin([*edges, no_number])
    >> dp.t.then_count_by_categories(list(range(len(edges) + 2)), null_category=False)
)
scale = dp.binary_search_param(
    lambda scale: count >> dp.m.then_laplace(scale), d_in=CONTRIBUTIONS, d_out=float(EPSILON)
)
mechanism = count >> dp.m.then_laplace(scale)
accuracy = int(dp.discrete_laplacian_scale_to_accuracy(scale, alpha=0.05))
if not had_contrib:
    dp.disable_features("contrib")

# %%
# The layout comes from the header line alone, and each line is read by itself, so that nobody's
# row can change how another is read.
path = Path(DATA_PATH)
decimal_mark = DECIMAL_MARK


def split(line):
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        cells = []
    return [cell.strip() for cell in cells]


def cell_in(line):
    cells = split(line)
    fits = len(cells) > position and not any(cells[len(names) :])
    return cells[position] if fits else ""


def number_in(text):
    if decimal_mark == "comma":
        text = re.sub(r"\.(?=\d{3}\b)", "", text).replace(",", ".")
    elif decimal_mark == "by separator" and separator == ";":
        # 1.200 could be 1.2 or 1200, and only the form can say which.
        text = "" if re.search(r"\.\d{3}\b", text) else text.replace(",", ".")
    is_number = re.fullmatch(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?", text)
    return float(text) if is_number else no_number


if path.suffix.lower() == ".parquet":
    separator, decimal_mark = "", "point"
    texts = [str(value) for value in pd.read_parquet(path, columns=[COLUMN])[COLUMN].tolist()]
else:
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        header, *lines = file
    separator = max(",\t;|", key=header.count)
    names = split(header)
    if COLUMN not in names:
        raise ValueError(
            f"The first line of {path} must name the columns, with {COLUMN!r} among them."
        )
    position = names.index(COLUMN)
    texts = [cell_in(line) for line in lines if line.strip()]
values = [number_in(text) for text in texts]

# %%
# Noise can make a count negative. Raising it to zero costs no privacy.
released = np.maximum(mechanism(values), 0)
below, *in_bins, above, unread = released.tolist()
peak = int(np.argmax(in_bins))
low, high = format_figure(edges[peak]), format_figure(edges[peak + 1])
finding = f"The fullest bin runs from {low} to {high}, with about {in_bins[peak]:,} rows."
if unread > max(accuracy, sum(in_bins)):
    finding = "Most rows hold no number: check the column and the decimal mark."

# %% [markdown]
# **`{python} finding`** About `{python} f"{below + above:,}"` rows lie outside LOWER_BOUND to
# UPPER_BOUND, and about `{python} f"{unread:,}"` hold no number. Each count has noise in it, which
# with 95% probability is no more than `{python} accuracy`.

# %%
slotbook.histogram_from_counts(in_bins, edges, name=COLUMN, missing=unread, outside=below + above)

# %% [markdown]
# ## Privacy
#
# The counts are made differentially private with [OpenDP](https://opendp.org). The privacy loss
# is ε = EPSILON for an individual with up to CONTRIBUTIONS of the rows. Every run draws new noise,
# and each result that is shared adds its ε to the total loss.

# %% [markdown]
# # Coda
#
# **The true counts below are not private.** Reports leave this section out, but the notebook
# keeps it: share the report, never the notebook.

# %%
bins = pd.IntervalIndex.from_breaks(edges, closed="left").astype(str)
labels = ["below", *bins, "above", "no number"]
pd.DataFrame({"true": count(values), "released": released}, index=labels)
