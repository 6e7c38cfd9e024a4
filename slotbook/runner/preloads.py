"""The libraries that can be imported before a notebook starts, with no change to its results.

A library reads the environment, the working folder and ``sys.path`` as it is imported. So it is
imported ahead only if the notebook would import it before any code that could change those.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from typing import Any

PANDAS = ["pandas", "pandas.io.formats.html", "pandas.io.formats.string"]
# Never matplotlib_inline, which shows pictures only if it finds the shell as it is imported.
PYPLOT = ["matplotlib.pyplot", "matplotlib.backends.backend_agg", "PIL.PngImagePlugin"]

#: What to import ahead for a library. Those with nothing start threads or look for the shell.
LIBRARIES = {
    "numpy": ["numpy"],
    "pandas": PANDAS,
    "matplotlib": PYPLOT,
    "seaborn": [*PANDAS, *PYPLOT],
    "slotbook": ["slotbook"],
    **{name: [] for name in ("altair", "duckdb", "plotly", "polars", "pyarrow")},
}
#: What the libraries above import on first use, by the attribute that is used.
ON_FIRST_USE = {
    "read_table": ["slotbook.table", *PANDAS],
    "histogram": ["slotbook.histograms"],
    "plot": [*PYPLOT, "pandas.plotting._matplotlib"],
}
#: The standard library changes nothing as it is imported, and these modules change nothing at all.
HARMLESS = {"calendar", "collections", "datetime", "decimal", "itertools", "json", "math", "re"}
#: Names through which code can reach anything.
ESCAPES = {"__import__", "environ", "eval", "exec", "get_ipython", "getattr", "open", "os", "sys"}


def statements(cells: list[dict[str, Any]]) -> Iterator[ast.stmt]:
    """Those of the code cells, up to the first cell that is not plain Python."""
    for cell in cells:
        if cell["cell_type"] == "code":
            try:
                source = re.sub(r"(?m)^%matplotlib inline *$", "", cell["source"])
                yield from ast.parse(source).body
            except (SyntaxError, ValueError, RecursionError, MemoryError):
                return


def preloads_for(cells: list[dict[str, Any]], standard: frozenset[str]) -> set[str]:
    """``standard`` are the names of the standard library that no local file shadows."""
    preloads: set[str] = set()
    unsafe = set(ESCAPES)
    for statement in statements(cells):
        found: list[str] = []
        for node in ast.walk(statement):
            if isinstance(node, ast.Import | ast.ImportFrom):
                for alias in node.names:
                    module = (getattr(node, "module", None) or alias.name).partition(".")[0]
                    if module in LIBRARIES:
                        found += LIBRARIES[module] + ON_FIRST_USE.get(alias.name, [])
                    elif module not in standard or alias.name == "*":
                        return preloads
                    elif module not in HARMLESS:
                        unsafe.add(alias.asname or alias.name.partition(".")[0])
            elif isinstance(node, ast.Name | ast.Attribute):
                name = node.id if isinstance(node, ast.Name) else node.attr
                if name in unsafe:
                    return preloads
                found += ON_FIRST_USE.get(name, []) if isinstance(node, ast.Attribute) else []
        preloads.update(found)
    return preloads
