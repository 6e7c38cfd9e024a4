# ---
# jupyter:
#   slotbook:
#     title: SQL query report
#     description: The result of a query on a SQLite or DuckDB database, with bound parameters.
#     output: "{TITLE}"
#     report: {code: fold, date: run}
#     slots:
#       TITLE: {type: text, label: Title, default: Query report}
#       DATABASE_PATH: {type: path, label: Database, description: A SQLite or DuckDB file.}
#       QUERY:
#         type: text
#         label: Query
#         description: Write ? for each value, as in SELECT * FROM penguins WHERE island = ?
#       PARAMETERS:
#         type: list
#         label: Parameters
#         description: One for each ?, in order. They are bound, and never become part of the SQL.
#         default: []
#       ROW_LIMIT: {type: integer, label: Rows to show, min: 1, default: 20}
# ---

# %% [markdown]
# # TITLE

# %%
import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.parse import quote

import pandas as pd
from IPython.display import display

import slotbook

query = QUERY
parameters = PARAMETERS
path = Path(DATABASE_PATH).resolve(strict=True)
with path.open("rb") as file:
    is_duckdb = file.read(12).endswith(b"DUCK")


def connect():
    if is_duckdb:
        import duckdb

        return duckdb.connect(path, read_only=True)
    # With every separator escaped, a network share's server is not taken for the address's host.
    return sqlite3.connect(f"file:{quote(str(path), safe='')}?mode=ro", uri=True)


with closing(connect()) as connection:
    cursor = connection.execute(query, parameters)
    rows = cursor.fetchall()
    names = [column[0] for column in cursor.description or []]
if not rows:
    raise ValueError("The query gives no rows.")

# A join can give two columns of one name.
repeats = [names[:index].count(name) for index, name in enumerate(names)]
names = [f"{name} ({n + 1})" if n else name for name, n in zip(names, repeats, strict=True)]
result = pd.DataFrame.from_records(rows, columns=names, coerce_float=True)
result.index += 1

finding = f"{len(result):,} rows" if len(result) > 1 else "one row"
shown = f"The first {ROW_LIMIT} are shown." if len(result) > ROW_LIMIT else ""

# %% [markdown]
# **The query gives `{python} finding` from *DATABASE_PATH*.** `{python} shown`

# %%
with pd.option_context(
    "display.float_format",
    lambda value: slotbook.format_figure(value, digits=7),
    "display.max_rows",
    None,
    "display.max_columns",
    None,
):
    display(result.head(ROW_LIMIT))

# %%
numbers = result.select_dtypes("number").dropna(axis="columns", how="all").iloc[:, :3]
slotbook.histogram(numbers, bins="round") if shown and numbers.size else None

# %% [markdown]
# ## The query

# %%
print(query)
if parameters:
    print("With:", *parameters, sep="\n  ")

# %% [markdown]
# # Coda
#
# The tables that the query could use. Reports leave this section out.

# %%
with closing(connect()) as connection:
    tables = connection.execute("SELECT sql FROM sqlite_master WHERE type = 'table'").fetchall()
for (table,) in tables:
    print(table)
