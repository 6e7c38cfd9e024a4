/** What Python repeats beside the rows, held to the TypeScript on generated columns of every kind. */
import { expect, test } from '@jest/globals';
import { ENGLISH } from '../../../../src/core/histogram/chart/translator.js';
import { readOutput, StoredSource } from '../../../../src/core/histogram/counts/index.js';
import { BIN_LIMITS, edgesFor } from '../../../../src/core/histogram/explore/edges.js';
import { Rows } from '../../../../src/core/histogram/explore/rows.js';
import { STRATEGIES } from '../../../../src/core/histogram/grid/index.js';
import { seeded } from '../../../support/property.js';
import { askPython } from '../../../support/python.js';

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
}
result = []
for run in range(data["numRuns"]):
    kind = list(KINDS)[run % len(KINDS)]
    column = KINDS[kind](int(10 ** rng.uniform(0.3, 2.7)))
    column = column.mask(rng.random(len(column)) < np.r_[0, np.full(len(column) - 1, 0.05)])
    strategy = str(rng.choice(data["strategies"]))
    shown = slotbook.histogram(column, bins=strategy)
    bundle, [held] = shown._repr_mimebundle_(), shown._live.rows.columns
    result.append({
        "kind": kind,
        "strategy": strategy,
        "output": bundle["application/vnd.slotbook.histogram+json"],
        "svg": bundle["image/svg+xml"],
        "rows": list(map(str, held.array.tolist())),
        "valid": None if held.missing is None else (~held.missing).tolist(),
    })`,
  { ...seeded(440), strategies: STRATEGIES }
).map(each => ({ ...each, summary: readOutput(each.output) }));

function countRows({ summary, rows, valid }, axes) {
  const held = new Rows(summary.columns, summary.rows);
  const values = summary.columns[0].wide
    ? BigInt64Array.from(rows, BigInt)
    : Float64Array.from(rows, Number);
  held.write(0, 0, { values, valid: valid ? Uint8Array.from(valid) : undefined } as any);
  const counting = held.count({ axes });
  let step = counting.next();
  while (!step.done) {
    step = counting.next();
  }
  return step.value;
}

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
