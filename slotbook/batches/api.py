from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from ..engine import call
from ..errors import HeldError, warn
from ..jobs import File, file_name, output_names
from ..literals import encode_values
from ..result import Result, result_from
from ..slot import value_from
from .dispatch import ROWS_IN_FLIGHT, Dispatcher, Executor
from .progress import Progress
from .rows import rows_of


def batch(
    template: File,
    rows: Any = None,
    *,
    output: File | Sequence[File],
    each: str | None = None,
    values: Mapping[str, object] | None = None,
    execute: bool = False,
    jobs: int = 1,
    executor: Executor | None = None,
    index: File | None = None,
    resume: bool = False,
    **options: Any,
) -> list[Result]:
    """Fills a template once for each row, and gives a result for each, in the rows' order.

    ``rows`` is a data frame, a list of dicts or a file. In its place, ``each`` names a slot and
    makes a row of each of its values. ``values`` are shared by all rows. ``output`` is a pattern
    such as ``"reports/{REGION}.html"``, or a list of them, and ``index`` a page that lists the
    reports. ``resume`` keeps the outputs that are up to date. ``options`` are the other flags of
    ``slotbook batch`` in snake case.

    ``jobs`` rows run at once. With ``executor``, a ``concurrent.futures.Executor`` or a Dask
    client, they run on its workers, which need Slotbook and the data but no shared disk.

    Every row is checked before any runs, and a bad one raises ``SlotbookError``. A row that is
    held or that fails stops no other: its result has an ``error``, which for a held row is a
    ``HeldError``, and the batch ends with a warning.
    """
    held = rows_of(rows)
    dispatcher = None if executor is None else Dispatcher(executor)
    params: dict[str, Any] = {
        "template": file_name(template, "template"),
        "rows": held and [encode_values(row, f"rows[{i}]: ") for i, row in enumerate(held)],
        "values": encode_values(values),
        "outputs": output_names(output),
        "remote": dispatcher is not None,
        "options": {
            **options,
            "rows": file_name(rows, "rows") if held is None and rows is not None else None,
            "each": each,
            "execute": execute,
            "jobs": ROWS_IN_FLIGHT if dispatcher and jobs == 1 else jobs,
            "index": None if index is None else file_name(index, "index"),
            "resume": resume,
        },
    }
    bars: list[Progress] = []
    notebooks: dict[int, str] = {}

    def settled(row: dict[str, Any], payloads: list[bytearray]) -> None:
        if payloads:
            notebooks[row["index"]] = payloads[0].decode()
        bars[0].advance(failed=row["failed"])

    handlers: dict[str, Any] = {
        "started": lambda total, _: bars.append(Progress(total)),
        "settled": settled,
        "row": dispatcher and dispatcher.submit,
    }
    try:
        made = call("batch", params, on=handlers)
    finally:
        if dispatcher:
            dispatcher.cancel()
        for bar in bars:
            bar.finish()

    results = []
    for i, row in enumerate(made):
        read = {name: value_from(reading) for name, reading in row["values"].items()}
        own = {**read, **held[i]} if held else read
        results.append(result_from({**row, "values": own, "ipynb": notebooks.get(i)}))
    _warn_of_errors(results, made)
    return results


def _warn_of_errors(results: list[Result], made: list[dict[str, Any]]) -> None:
    """Tells how many rows are held and how many failed, each with the first."""
    firsts: dict[str, str] = {}
    counts: Counter[str] = Counter()
    for result, row in zip(results, made, strict=True):
        if error := result.error:
            state, why = "failed", str(error).partition("\n")[0]
            if isinstance(error, HeldError):
                state, why = "are held", error.doubts[0].message
            # The engine names the values that are no secrets.
            values = {name: v for name, v in (result.values or {}).items() if name in row["values"]}
            firsts.setdefault(state, f"{values}: {why}")
            counts[state] += 1
    for state, first in firsts.items():
        warn(f"{counts[state]} of {len(results)} rows {state}. The first, {first}")
