"""Runs the Python peers for run.js: one JSON request a line in, one JSON answer a line out."""

import json
import sys
import time

import boost_histogram as bh
import fast_histogram
import numpy as np


def make(rows, path):
    """Two columns of normal doubles, with a few thousand values on and next to the edges."""
    global x, y, even, uneven
    random = np.random.default_rng(1)
    x, y = columns = random.standard_normal((2, rows))
    even = np.linspace(-6.5, 6.5, 101)
    uneven = np.sort(np.concatenate([[-6.5, 6.5], random.standard_normal(99)]))
    edges = np.concatenate([even[1:-1], uneven[1:-1]])
    near = np.concatenate([edges, np.nextafter(edges, -np.inf), np.nextafter(edges, np.inf)])
    for column in columns:
        column[random.choice(rows, 5 * len(near), replace=False)] = np.tile(near, 5)
    columns.tofile(path)
    return {"even": even.tolist(), "uneven": uneven.tolist()}


def boost(*axes):
    return bh.Histogram(*axes).fill(*(x, y)[: len(axes)]).values()


def regular():
    return bh.axis.Regular(100, even[0], even[-1])


PEERS = {
    "fast-histogram even": lambda: fast_histogram.histogram1d(x, 100, even[[0, -1]]),
    "numpy even": lambda: np.histogram(x, 100, (even[0], even[-1]))[0],
    "boost-histogram even": lambda: boost(regular()),
    "numpy uneven": lambda: np.histogram(x, uneven)[0],
    "boost-histogram uneven": lambda: boost(bh.axis.Variable(uneven)),
    "fast-histogram joint": lambda: fast_histogram.histogram2d(x, y, 100, [even[[0, -1]]] * 2),
    "boost-histogram joint": lambda: boost(regular(), regular()),
    "numpy auto": lambda: np.histogram(x, "auto")[0],
    "sum": lambda: x.sum(),
}


def run(name):
    start = time.perf_counter()
    PEERS[name]()
    return (time.perf_counter() - start) * 1000


def truth(*edges):
    """Counts by numpy's binary search, in pieces that fit in memory."""
    counts = 0
    for start in range(0, len(x), 5_000_000):
        piece = [column[start : start + 5_000_000] for column in (x, y)[: len(edges)]]
        counts += np.histogramdd(piece, edges)[0]
    return counts.ravel().tolist()


for line in sys.stdin:
    request, *arguments = json.loads(line)
    answer = {"make": make, "run": run, "truth": truth}[request](*arguments)
    print(json.dumps(answer), flush=True)
