"""Makes the benchmark's notebooks, and times nbconvert on them. run.js has the method."""

import base64
import io
import json
import sys
import time

import nbformat
import pandas as pd
from matplotlib.figure import Figure
from nbconvert import HTMLExporter
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

penguins = pd.read_csv("examples/penguins.csv")
figure = Figure(figsize=(6, 3))
figure.add_subplot().hist(penguins.body_mass_g.dropna())
picture = io.BytesIO()
figure.savefig(picture)


def cell(index):
    start = index % 300
    rows = penguins.iloc[start : start + 5]
    source = (
        f"# Rows from {start}\nrows = penguins.iloc[{start} : {start + 5}]\n"
        'mean = rows["body_mass_g"].mean()\nprint(f"{mean:.1f} g")'
    )
    if index % 3 == 0:
        return new_markdown_cell(
            f"## Step {index}\n\nThe **next five** birds, from `penguins.csv`.\n\n- mass\n- island"
        )
    if index % 50 == 1:
        png = base64.b64encode(picture.getvalue()).decode()
        output = new_output("display_data", {"image/png": png, "text/plain": repr(figure)})
    elif index % 3 == 1:
        output = new_output("stream", name="stdout", text=f"{rows.body_mass_g.describe()}\n")
    else:
        data = {"text/html": rows._repr_html_(), "text/plain": repr(rows)}
        output = new_output("display_data", data)
    return new_code_cell(source, outputs=[output])


def export(text):
    start = time.perf_counter()
    page, _ = exporter.from_notebook_node(nbformat.reads(text, as_version=4))
    return 1000 * (time.perf_counter() - start), len(page.encode())


exporter = HTMLExporter()
language = {"language_info": {"name": "python", "pygments_lexer": "ipython3"}}
results = []
for cells, runs in json.loads(sys.argv[1]).items():
    text = nbformat.writes(
        new_notebook(cells=list(map(cell, range(int(cells)))), metadata=language)
    )
    if not results:
        export(text)
    measured = [export(text) for _ in range(runs)]
    times, size = [each for each, _ in measured], measured[0][1] if runs else 0
    results.append({"cells": int(cells), "text": text, "times": times, "bytes": size})
json.dump(results, sys.stdout)
