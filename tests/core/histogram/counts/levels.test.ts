/** Python's stored outputs, merged here, against the live level's counts of the same rows. */
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { readOutput, StoredSource } from '../../../../src/core/histogram/counts/index.js';
import { Rows } from '../../../../src/core/histogram/explore/rows.js';
import { chooseBins, statisticsOf, STRATEGIES } from '../../../../src/core/histogram/grid/index.js';
import { seeded } from '../../../support/property.js';
import { askPython } from '../../../support/python.js';

const python = askPython(
  `
import numpy as np, slotbook
rng = np.random.default_rng(3)
n = 3000
columns = {
    "tenths": np.r_[rng.integers(-300, 300, n - 3) / 10, np.nan, np.inf, -np.inf],
    "tail": rng.lognormal(0, 3, n),
    "whole": rng.integers(0, 90, n),
    "sparse": rng.integers(0, 10**7, n),
    "id": 2**62 + rng.integers(0, 10**5, n),
    "at": np.datetime64("2024-01-01", "s") + rng.integers(0, 3 * 10**7, n),
    "ns": np.datetime64("2024-01-01", "ns") + rng.integers(0, 10**16, n),
    "kind": [None if k == 0 else f"k{k}" for k in rng.geometric(0.15, n) - 1],
}
def stored(shown):
    return shown._repr_mimebundle_()["application/vnd.slotbook.histogram+json"]
def case(names, **options):
    shown = slotbook.histogram(columns, names, **options)
    return {"output": stored(shown), "rows": [list(map(str, c.array.tolist())) for c in shown._live.rows.columns]}
numbers = ["tenths", "tail", "whole", "sparse", "id"]
result = {
    "cases": [
        *(case(name, by="kind") for name in columns),
        case(["tenths", "id"]),
        case(["at", "kind"]),
        case(["whole", "tail"], store="shown"),
    ],
    "first": [
        [index, bins, list(map(str, slotbook.histogram(columns, name, bins=bins, store="shown").edges.tolist()))]
        for index, name in enumerate(numbers) for bins in [*data, 1, 7, 100]
    ],
    "noisy": stored(slotbook.histogram_from_counts([2.5, 0, -1], [0, 1, 2, 3])),
    "linked": stored(slotbook.histogram(columns, numbers)),
}`,
  STRATEGIES
);

const numberOf = (word: string) => Number(word.replace('inf', 'Infinity'));

const cases = python.cases.map(({ output, rows }) => {
  const summary = readOutput(output);
  const values = rows.map((words, i) =>
    (summary.columns[i] as any).wide
      ? BigInt64Array.from(words, BigInt)
      : Float64Array.from(words, numberOf)
  );
  const live = new Rows(summary.columns, summary.rows!);
  values.forEach((own, column) => live.write(column, 0, { values: own.slice() }));
  return { summary, values, live, stored: new StoredSource(summary, 'no-kernel') };
});

function countLive(live, query) {
  const counting = live.count(query);
  let step = counting.next();
  while (!step.done) {
    step = counting.next();
  }
  return step.value;
}

async function expectSame({ stored, live }, wanted) {
  const [{ query, snapped, ...tally }] = await stored.count([wanted]);
  expect(JSON.stringify(tally)).toBe(JSON.stringify({ ...tally, ...countLive(live, query) }));
  expect(stored.snap(query)).toBe(query);
  return snapped;
}

test('the bins first shown never snap', async () => {
  for (const each of cases) {
    const { shown, split } = each.summary;
    expect(await expectSame(each, { axes: shown, split })).toBe(false);
  }
});

test('edges on, beside and beyond the values give the live counts', async () => {
  const place = fc.tuple(fc.nat(2990), fc.constantFrom(0, 0, 0, 1, -1, 0.5, 1e-9, 1e12, -1e12));
  const places = fc.array(place, { minLength: 2, maxLength: 9 });
  const property = fc.asyncProperty(
    fc.nat(cases.length - 1),
    fc.tuple(places, places, places),
    fc.boolean(),
    async (index, [first, second, bounds], filtered) => {
      const { summary, values } = cases[index];
      const edgesOf = (column, wanted) => {
        const edges = wanted.map(([row, shift]) => {
          const value = values[column][row];
          return typeof value === 'bigint' ? value + BigInt(Math.trunc(shift)) : value + shift;
        });
        const rising = [...new Set<any>(edges)]
          .filter(e => e === e)
          .sort((a, b) => (a < b ? -1 : 1));
        fc.pre(rising.length > 1);
        return rising;
      };
      const isCategory = column => summary.columns[column].kind === 'category';
      const axes = summary.shown.map((axis, i) =>
        isCategory(i) ? axis : { column: i, edges: edgesOf(i, [first, second][i]) }
      );
      const [from, to] = isCategory(1) ? [] : edgesOf(1, bounds);
      const filter = isCategory(1) ? { column: 1, codes: [0, 3] } : { column: 1, from, to };
      const { split } = summary;
      await expectSame(
        cases[index],
        filtered ? { axes: axes.slice(0, 1), filters: [filter] } : { axes, split }
      );
    }
  );
  await fc.assert(property, seeded(300));
});

test('round numbers, whole data and months need no snapping', async () => {
  const months = Array.from({ length: 13 }, (_, month) => Date.UTC(2024, month));
  for (const [index, edges] of [
    [0, [-100, -0.3, 0, 0.7, 12.1, 100]],
    [1, [0.001, 0.01, 0.1, 1, 10, 100, 1000]],
    [2, [-0.5, 0.5, 17.25, 1e6]],
    [5, months]
  ] as const) {
    expect(await expectSame(cases[index], { axes: [{ column: 0, edges }] })).toBe(false);
  }
});

test("Python's first edges are the grid's", () => {
  for (const [index, bins, words] of python.first) {
    const [values] = cases[index].values;
    const options = typeof bins === 'number' ? { bins } : { strategy: bins };
    const edges = chooseBins(statisticsOf(values), options).edges.toArray();
    const found = words.map(values instanceof BigInt64Array ? BigInt : Number);
    expect([index, bins, found.join()]).toEqual([index, bins, edges.join()]);
  }
});

test('counts from elsewhere merge, and are never parted, even where they are zero', async () => {
  const source = new StoredSource(readOutput(python.noisy), 'no-kernel');
  const [found] = await source.count([{ axes: [{ column: 0, edges: [0, 1.4, 9] }] }]);
  expect(source.status.reason).toBe('counts');
  expect([found!.query.axes[0].edges, [...found!.counts]]).toEqual([
    [0, 1, 3],
    [2.5, -1]
  ]);
});

test('brushing among more than two columns is not stored', () => {
  const summary = readOutput(python.linked);
  const query = { axes: [summary.shown[0]], filters: [{ column: 1, from: 0, to: 1 }] };
  expect(new StoredSource(summary, 'no-kernel').snap(query)).toBeUndefined();
});
