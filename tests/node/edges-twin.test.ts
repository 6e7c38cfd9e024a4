/** `slotbook.histogram` and `slotbook hist` choose the same edges, for every argument about bins. */
import { expect, test } from '@jest/globals';
import { STRATEGIES } from '../../src/core/histogram/grid/index.js';
import { createProgram } from '../../src/node/command/program.js';
import { seeded } from '../support/property.js';
import { askPython } from '../support/python.js';
import { workspace } from './workspace.js';

const { folder, at, json } = workspace();

const cases = askPython(
  `
import numpy as np, pandas as pd, slotbook
rng = np.random.default_rng(data["seed"])

def times(n, unit, digits, zone=None):
    start = np.datetime64("2001-01-01") + rng.integers(0, 7000)
    column = pd.Series(start.astype(f"datetime64[{unit}]") + rng.integers(0, int(10 ** rng.uniform(3, digits)), n))
    return column.dt.tz_localize("UTC").dt.tz_convert(zone) if zone else column

KINDS = {
    "float": lambda n: pd.Series(rng.normal(rng.normal(0, 100), 10 ** rng.uniform(-3, 6), n)),
    "tail": lambda n: pd.Series(rng.lognormal(0, 1.5, n)),
    "integer": lambda n: pd.Series(rng.integers(1, int(10 ** rng.uniform(0.7, 8)), n)),
    "stepped": lambda n: pd.Series(rng.normal(30, rng.uniform(2, 40), n).round() * rng.choice([0.25, 0.02, 7, 15, 25]).item()).round(2),
    "monthly": lambda n: pd.Series(np.datetime64("2020-01") + rng.integers(0, rng.integers(6, 40), n) + np.timedelta64(9, "h")).astype("datetime64[ms]"),
    "milliseconds": lambda n: times(n, "ms", 11),
    "nanoseconds": lambda n: times(n, "ns", 17),
    "zoned": lambda n: times(n, "ms", 11, str(rng.choice(["America/New_York", "Asia/Kolkata"]))),
}
LENGTHS = {"5 seconds": 5, "minute": 60, "15 minutes": 900, "6 hours": 21600, "day": 86400, "3 days": 259200,
           "week": 6e5, "14 days": 12e5, "month": 26e5, "quarter": 79e5, "2 years": 63e6}

def some(number, digits):
    return float(f"{number:.{digits}g}")

result = []
for run in range(data["numRuns"]):
    kind = list(KINDS)[run % len(KINDS)]
    n = int(10 ** rng.uniform(1, 3))
    frame = pd.DataFrame({"x": KINDS[kind](n), "y": np.arange(n) % 2 + 0.5})
    x, is_time = frame["x"], kind not in ("float", "tail", "integer", "stepped")
    span = (x.max() - x.min()).total_seconds() if is_time else float(x.max() - x.min())
    asked = {"bins": [*data["strategies"], "round", "round", 1, 7, 30][rng.integers(11)]}
    if rng.random() < 0.3:
        fitting = [name for name, seconds in LENGTHS.items() if span / seconds < 200]
        asked = {"bins": str(rng.choice(["auto", "round"])),
                 "width": str(rng.choice(fitting[:3])) if is_time else some(span / rng.uniform(3, 40) or 1, 2)}
    elif kind in ("tail", "integer") and rng.random() < 0.4:
        asked["log"] = "x"
    ends = [x.quantile(q) for q in (rng.uniform(0, 0.4), rng.uniform(0.6, 1))]
    digits = rng.integers(1, 4)
    ends = [end.floor("s").isoformat() if is_time else some(end, digits) for end in (ends if kind != "zoned" else [end.tz_convert("UTC") for end in ends])]
    if ends[0] < ends[1] and rng.random() < 0.5:
        asked["closed"] = bool(rng.random() < 0.3)
        asked.update({"range": ends} if "width" in asked or rng.random() < 0.85 else {"bins": ends})
    columns = ["x", "y"] if run % 5 == 0 and set(asked) == {"bins"} else ["x"]
    frame.to_parquet(f"{data['folder']}/{run}.parquet")
    shown = slotbook.histogram(frame, columns, store="shown", **asked)
    edges = shown.edges[0] if len(columns) == 2 else shown.edges
    result.append({
        "kind": kind, "asked": asked, "columns": columns,
        "edges": edges.astype("datetime64[ms]").astype("int64").tolist() if is_time else edges.tolist(),
        "counts": np.ravel(shown.counts).tolist(),
    })`,
  { ...seeded(400), strategies: STRATEGIES, folder }
);

function flagsOf({ bins, width, range, log, closed }) {
  return [
    Array.isArray(bins) ? `--edges=${bins}` : bins !== 'auto' && `--bins=${bins}`,
    width && `--width=${width}`,
    range && `--range=${range}`,
    log && `--log=${log}`,
    closed && '--close-last'
  ].filter(Boolean);
}

test('the cases have every argument', () => {
  const names = new Set(cases.flatMap(({ asked }) => Object.keys(asked)));
  expect([...names].sort()).toEqual(['bins', 'closed', 'log', 'range', 'width']);
});

test('the command gives the edges and the counts of the function', async () => {
  const differing: unknown[] = [];
  for (const [run, { kind, asked, columns, edges, counts }] of cases.entries()) {
    const words = ['hist', at(`${run}.parquet`), ...flagsOf(asked), '-o', at(`${run}.json`)];
    await createProgram().parseAsync([...words, '-c', ...columns], { from: 'user' });
    const found = json(`${run}.json`);
    const own = found.edges[0].map(edge =>
      typeof edge === 'string'
        ? Date.parse(/(Z|[+-]\d\d:\d\d)$/.test(edge) || !edge.includes('T') ? edge : `${edge}Z`)
        : edge
    );
    // Powers differ in their last digit between the two languages, and a closed edge by one step.
    const isNear = (edge, i) =>
      Math.abs(edge - edges[i]) <=
      (asked.closed && i === own.length - 1 && typeof found.edges[0][0] === 'string'
        ? 1
        : 1e-14 * Math.abs(edge));
    if (own.length !== edges.length || !own.every(isNear) || `${found.counts}` !== `${counts}`) {
      differing.push(
        JSON.stringify({
          run,
          kind,
          asked,
          python: edges.slice(0, 4),
          n: [edges.length, own.length],
          command: own.slice(0, 4),
          last: [edges.at(-1), own.at(-1)]
        })
      );
    }
  }
  expect(differing).toEqual([]);
});

test('a range of the penguins has bins of one millimetre', () => {
  const edges = askPython(`
import slotbook
penguins = slotbook.read_table("examples/penguins.csv")
result = slotbook.histogram(penguins, "bill_length_mm", range=(35, 50)).edges.tolist()`);
  expect(edges).toEqual(Array.from({ length: 16 }, (_, i) => 35 + i));
});
