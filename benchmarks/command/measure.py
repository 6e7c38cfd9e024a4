"""Runs groups of commands, a given number at once, and prints their time and peak memory as JSON.

Input, on stdin: {"jobs": 2, "groups": [[argv, ...], ...]}. A group's commands run in order.
"""

import contextlib
import json
import resource
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import psutil

plan = json.load(sys.stdin)
finished = threading.Event()
samples = [0]


def sample():
    while not finished.wait(0.2):
        with contextlib.suppress(psutil.Error):
            children = psutil.Process().children(recursive=True)
            samples.append(sum(child.memory_info().rss for child in children))


def run(group):
    for argv in group:
        result = subprocess.run(argv, capture_output=True, text=True)
        if result.returncode:
            sys.exit(f"{argv} failed:\n{result.stderr}")
    return result.stdout


threading.Thread(target=sample, daemon=True).start()
start = time.perf_counter()
with ThreadPoolExecutor(plan["jobs"]) as pool:
    printed = list(pool.map(run, plan["groups"]))
seconds = time.perf_counter() - start
finished.set()

# Samples miss the peak of a short command; the system knows that of the largest process.
largest = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
largest *= 1 if sys.platform == "darwin" else 1024
print(json.dumps({"seconds": seconds, "bytes": max(*samples, largest), "stdout": printed[-1]}))
