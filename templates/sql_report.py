# ---
# jupyter:
#   slotbook:
#     title: SQL query report
#     description: The result of a query on a SQLite database, with bound parameters.
#     output: "{TITLE}"
#     report: {code: fold}
#     slots:
#       TITLE: {type: text, label: Title, default: Query report}
#       DATABASE_PATH: {type: path, label: SQLite database, description: It is opened read-only.}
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
#
# A query on *DATABASE_PATH*.

# %%
import sqlite3
from contextlib import closing
from pathlib import Path

import pandas as pd

import slotbook

query = QUERY
parameters = PARAMETERS

address = Path(DATABASE_PATH).resolve(strict=True).as_uri() + "?mode=ro"
with closing(sqlite3.connect(address, uri=True)) as connection:
    result = pd.read_sql_query(query, connection, params=parameters)

print(query)
print(f"Parameters: {parameters}")

# %% [markdown]
# ## Result

# %%
print(f"Rows: {len(result):,}")
pd.set_option("display.max_rows", ROW_LIMIT)
result.head(ROW_LIMIT)

# %% [markdown]
# ## Distribution
#
# The first columns of numbers in the result, if it has any.

# %%
numbers = result.select_dtypes("number").dropna(axis="columns", how="all").iloc[:, :3]
slotbook.histogram(numbers, list(numbers)) if numbers.size else None

# %% [markdown]
# # Coda
#
# How SQLite runs the query, and the tables that it could use. Reports leave this section out.

# %%
with closing(sqlite3.connect(address, uri=True)) as connection:
    for *_, step in connection.execute(f"explain query plan {query}", parameters):
        print(step)
    for (table,) in connection.execute("SELECT sql FROM sqlite_master WHERE type = 'table'"):
        print(table)
