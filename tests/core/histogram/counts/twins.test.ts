/** What Python repeats beside the rows, held to the TypeScript on generated columns of every kind. */
import { expect, test } from '@jest/globals';
import { ENGLISH } from '../../../../src/core/histogram/chart/translator.js';
import { withBody } from '../../../../src/core/histogram/counts/body.js';
import {
  readColumns,
  readOutput,
  StoredSource
} from '../../../../src/core/histogram/counts/index.js';
import { BIN_LIMITS, edgesFor, fullRange } from '../../../../src/core/histogram/explore/edges.js';
import { measureByCounts } from '../../../../src/core/histogram/explore/percentiles.js';
import { Rows } from '../../../../src/core/histogram/explore/rows.js';
import { STRATEGIES } from '../../../../src/core/histogram/grid/index.js';
import { seeded } from '../../../support/property.js';
import { askPython } from '../../../support/python.js';
import { tally } from '../explore/sources.js';

const cases = askPython(
  `
import numpy as np, pandas as pd, slotbook
rng = np.random.default_rng(data["seed"])

def offsets(size, digits):
    return rng.integers(0, int(10 ** rng.uniform(0, digits)) + 1, size)

def times(size, unit, digits):
    start = np.datetime64("1900-01-01") + rng.integers(0, 45_000)
    return pd.Series(start.astype(f"datetime64[{unit}]") + offsets(size, digits))

def zoned(size):
    zone = rng.choice(["America/New_York", "Europe/London", "Asia/Kolkata", "Australia/Lord_Howe"])
    start = np.datetime64("2001-01-01", "s") + rng.integers(0, 5 * 10**8)
    return pd.Series(start + offsets(size, 8.7)).dt.tz_localize("UTC").dt.tz_convert(str(zone))

KINDS = {
    "float": lambda n: pd.Series(rng.normal(rng.normal(0, 100), 10 ** rng.uniform(-6, 9), n)),
    "tail": lambda n: pd.Series(rng.lognormal(0, 1.5, n)),
    "integer": lambda n: pd.Series(offsets(n, 12) - 50, dtype="Int64"),
    "wide": lambda n: pd.Series(2**62 + offsets(n, 15), dtype="Int64"),
    "category": lambda n: pd.Series([f"k{k}" for k in rng.geometric(0.3, n)], dtype=object),
    "date": lambda n: times(n, "D", 5).dt.date,
    "seconds": lambda n: times(n, "s", 10),
    "milliseconds": lambda n: times(n, "ms", 7),
    "microseconds": lambda n: times(n, "us", 9),
    "nanoseconds": lambda n: times(n, "ns", 17),
    "zoned": zoned,
    "duration": lambda n: pd.Series(offsets(n, 8).astype("timedelta64[s]")),
}
result = []
for run in range(data["numRuns"]):
    kind = list(KINDS)[run % len(KINDS)]
    column = KINDS[kind](int(10 ** rng.uniform(0.3, 2.7)))
    column = column.mask(rng.random(len(column)) < np.r_[0, np.full(len(column) - 1, 0.05)])
    strategy = str(rng.choice(data["strategies"]))
    shown = slotbook.histogram(column, bins=strategy)
    bundle, [held] = shown._repr_mimebundle_(), shown._live.rows.columns
    def presented(**options):
        made = slotbook.histogram(column, bins="round", store="shown", **options)
        edges = made._charts[0].axes[0].edges
        return {"column": made._columns[0].to_json(), "edges": list(map(str, edges)), "lines": made._summary["look"].get("lines")}
    numbers = run % 60 < 24 and kind in ("float", "tail", "integer")
    width = float(f"{(column.max() - column.min()) / 30 or 1:.2g}") if numbers else None
    result.append({
        "round": run % 60 < 24 and kind != "category" and presented(marks={"a": "p37.5"}),
        "log": numbers and bool(column.max() > 0) and presented(log="x"),
        "width": numbers and {**presented(width=width), "width": width},
        "kind": kind,
        "strategy": strategy,
        "output": bundle["application/vnd.slotbook.histogram+json"],
        "svg": bundle["image/svg+xml"],
        "rows": list(map(str, held.array.tolist())),
        "valid": None if held.missing is None else (~held.missing).tolist(),
    })`,
  { ...seeded(440), strategies: STRATEGIES }
).map(each => ({ ...each, summary: readOutput(each.output) }));

function valuesOf({ summary, rows, valid }): any {
  const values = summary.columns[0].wide
    ? BigInt64Array.from(rows, BigInt)
    : Float64Array.from(rows, Number);
  return { values, valid: valid ? Uint8Array.from(valid) : undefined };
}

function countRows(each, axes) {
  const held = new Rows(each.summary.columns, each.summary.rows);
  held.write(0, 0, valuesOf(each));
  return tally(held, { axes });
}

const describedBy = ({ column }) => readColumns({ columns: [column] })[0];

test('round bins, their width and their log axis give the same edges in a kernel as in the view', () => {
  for (const { kind, round, log, width } of cases) {
    const rules = [
      [round, { bins: { strategy: 'round' } }],
      [log, { bins: { strategy: 'round' }, log: true }],
      [width, { bins: { width: width.width, round: true } }]
    ];
    for (const [python, state] of rules.filter(([made]) => made)) {
      const column = describedBy(python);
      const edges = edgesFor({ column, limits: BIN_LIMITS.bars, trans: ENGLISH }, state);
      const found = python.edges.map((column as any).wide ? BigInt : Number);
      expect([kind, column, state, found]).toEqual([kind, column, state, edges]);
    }
  }
});

test('the body and a percentile are the same from a kernel as from the rows in a browser', async () => {
  for (const each of cases.filter(({ round }) => round).slice(0, 110)) {
    const column = describedBy(each.round);
    const { min, max, body } = column.stats!;
    const slack = 1e-9 * (Number(max) - Number(min)) + 1e-15 * Math.abs(Number(max));
    const { values, estimate } = await measureByCounts(
      column,
      fullRange({ column }),
      'p37.5',
      false,
      async edges => ({ edges, counts: countRows(each, [{ column: 0, edges }]).counts })
    );
    const ours = [...withBody(column, valuesOf(each)).stats!.body!, values[0]!];
    const apart = [...body!, each.round.lines[0].value].map(
      (value, i) => Math.abs(value - ours[i]) > slack
    );
    expect([each.kind, estimate, apart]).toEqual([each.kind, false, [false, false, false]]);
  }
});

test('a strategy gives the same edges in a kernel as in the view', () => {
  for (const { kind, strategy, summary } of cases) {
    const [column] = summary.columns;
    const edges = edgesFor(
      { column, limits: BIN_LIMITS.bars, trans: ENGLISH },
      { bins: { strategy } }
    );
    expect([kind, strategy, column, summary.shown[0].edges]).toEqual([
      kind,
      strategy,
      column,
      edges
    ]);
  }
});

test('the bins shown and the fine bins hold the counts of the Grid', async () => {
  for (const each of cases) {
    const queries = [each.summary.shown, each.summary.tables[0].axes].map(axes => ({ axes }));
    const stored = await new StoredSource(each.summary, 'no-kernel').count(queries);
    queries.forEach(({ axes }, i) =>
      expect(stored[i]).toMatchObject({ ...countRows(each, axes), snapped: false })
    );
  }
});

test("the plain picture's bars are as tall as the Grid's counts", () => {
  const few = cases.filter(({ summary }) => summary.shown[0].edges.length <= 60);
  const even = few.filter(({ svg }) => !svg.includes('per mean bin width'));
  expect(even.length).toBeGreaterThan(cases.length / 2);
  for (const each of even) {
    const { counts, missing, outside } = countRows(each, each.summary.shown);
    const [, base, outline] = /<path d="M\d+ (\d+)(V[^"]*)Z"/.exec(each.svg)!;
    const heights = [...outline.matchAll(/V(\d+)H\d+V\d+H/g)].map(
      ([, top]) => Number(base) - Number(top)
    );
    const scale = Math.max(...heights) / Math.max(...counts);
    expect(heights.map((height, bin) => Math.abs(height - counts[bin] * scale) <= 1)).toEqual(
      Array.from(counts, () => true)
    );
    expect(each.svg).toContain(`${missing} missing, ${outside} outside`);
  }
});
