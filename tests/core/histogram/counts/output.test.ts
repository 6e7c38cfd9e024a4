import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  outputFromCounts,
  readOutput,
  StoredSource,
  SummaryError
} from '../../../../src/core/histogram/counts/index.js';
import { exportOutput } from '../../../../src/core/histogram/export/output.js';
import { seeded } from '../../../support/property.js';

const FIXTURE = new URL('../../../fixtures/formats/histogram-output-1.json', import.meta.url);
const frozen = () => JSON.parse(readFileSync(FIXTURE, 'utf8'));

async function count(payload, query) {
  const [found] = await new StoredSource(readOutput(payload), 'exported').count([query]);
  return found && { ...found, counts: [...found.counts] };
}

test('an output of version 1 opens for ever', async () => {
  const { title, rows, columns, shown, split, origin } = readOutput(frozen());
  expect([title, rows, split, origin!.variable]).toEqual(['Trips', 6, 3, 'trips']);
  expect(columns.map(({ kind }) => kind)).toEqual(['number', 'number', 'datetime', 'category']);
  expect(shown[2].edges[0]).toBe(Date.parse('2024-03-30T00:00+01:00'));
  expect(await count(frozen(), { axes: [shown[0]], split })).toMatchObject({
    counts: [2, 1, 0, 0, 0, 0, 0, 1],
    missing: 1,
    outside: 1
  });
  const edges = [1n, 2n, 3n].map(n => 2n ** 60n + n);
  expect(await count(frozen(), { axes: [{ column: 1, edges }] })).toMatchObject({
    counts: [1, 2],
    outside: 3,
    snapped: false
  });
});

describe('an output that cannot be read says why', () => {
  test.each([
    [output => (output.version = 4), /newer Slotbook, in version 4/],
    [output => delete output.version, /version should be 1/],
    [output => (output.tables[1].counts += ' 1'), /tables\[1\]\.counts should be \d+ numbers/],
    [output => (output.tables[0].counts = '0*999999999999'), /tables\[0\]\.counts/],
    [output => output.rows++, /add up to 7 rows/],
    [output => output.tables.pop(), /counts of every chart/],
    [output => (output.shown[1].edges = '3 2'), /shown\[1\]\.edges should be rising edges/],
    [output => (output.shown[0].column = 9), /shown\[0\]\.column/],
    [output => (output.columns[2].zone = 'Mars/Olympus'), /columns\[2\]\.zone/],
    [output => (output.split = 0), /split should be a column of categories/],
    [output => (output.origin.variable = 'print(1)'), /origin\.variable should be a Python name/],
    [output => (output.tables[0].axes = Array(9).fill(output.tables[0].axes[0])), /16 million/]
  ])('%#', (damage, message) => {
    const output = frozen();
    damage(output);
    expect(() => readOutput(output)).toThrow(message);
  });
});

test('any damage gives our own error, or an output that can be counted and exported', async () => {
  const places = (node, path: string[] = []): string[][] =>
    typeof node === 'object'
      ? Object.keys(node).flatMap(key => [[...path, key], ...places(node[key], [...path, key])])
      : [];
  const edit = fc.oneof(
    fc.oneof(fc.jsonValue(), fc.nat(5), fc.constant(undefined)).map(value => () => value),
    fc.tuple(fc.nat(300), fc.nat(3), fc.string({ unit: fc.constantFrom(...'019 *-.eA=/') })).map(
      ([at, cut, put]) =>
        old =>
          `${old}`.slice(0, at) + put + `${old}`.slice(at + cut)
    )
  );
  const property = fc.asyncProperty(
    fc.constantFrom(...places(frozen())),
    edit,
    async (path, change) => {
      const output = frozen();
      const parent = path.slice(0, -1).reduce((node, key) => node[key], output);
      parent[path.at(-1)!] = change(parent[path.at(-1)!]);
      let summary;
      try {
        summary = readOutput(output);
      } catch (error) {
        expect(error).toBeInstanceOf(SummaryError);
        return;
      }
      const reduced = (await exportOutput(output)).payload;
      for (const [i, axis] of readOutput(reduced).shown.entries()) {
        const { counts, missing, outside } = (await count(output, { axes: [summary.shown[i]] }))!;
        expect(await count(reduced, { axes: [axis] })).toMatchObject({ counts, missing, outside });
      }
    }
  );
  await fc.assert(property, seeded(500));
});

describe('exportOutput', () => {
  test('keeps nothing of the kernel, the program or unknown fields', async () => {
    const { payload } = await exportOutput({ ...frozen(), extra: 'secret' });
    expect(Object.keys(payload).sort().join()).toBe(
      'columns,look,rows,shown,split,tables,title,version'
    );
  });

  test('can keep only the bins of a view', async () => {
    const axes = [{ column: 0, edges: [0, 1, 5] }];
    const view = { version: 1, columns: [0], axes: { 0: { bins: { edges: [0, 1, 5] } } } };
    const reduced = (await exportOutput(frozen(), view, true)).payload;
    expect(reduced.tables).toEqual([{ axes: [{ column: 0 }], counts: '0 1 3 1*2' }]);
    expect(JSON.stringify(reduced)).not.toMatch(/stats|bike/);
    const finer = await count(reduced, { axes: [{ column: 0, edges: [0, 2, 5] }] });
    expect(finer).toMatchObject({ query: { axes }, snapped: true, counts: [1, 3] });
  });

  test('can keep two columns with no joint counts, again and again', async () => {
    const once = await exportOutput(frozen(), { version: 1, columns: [0, 2], axes: {} });
    expect(readOutput(once.payload).tables.map(({ axes }) => axes.length)).toEqual([1, 1]);
    expect(await exportOutput(once.payload)).toEqual(once);
  });

  test('falls back on the first view for one that draws nothing', async () => {
    const empty = { version: 1, columns: [], axes: {} };
    expect(await exportOutput(frozen(), empty)).toEqual(await exportOutput(frozen()));
  });
});

test('outputFromCounts stores a finished count', async () => {
  const output = outputFromCounts({
    columns: [
      { name: 'x', kind: 'number', dtype: 'float64' },
      { name: 'kind', kind: 'category', categories: ['a', 'b', 'c'] }
    ],
    edges: [
      [0, 1, 2],
      [0, 1, 2, 3]
    ],
    counts: Float64Array.of(1, 2, 3, 4, 5, 6),
    missing: 7,
    outside: 8
  });
  const { shown, rows } = readOutput(output);
  expect(rows).toBe(36);
  expect(await count(output, { axes: [{ column: 0, edges: [0, 2] }, shown[1]] })).toMatchObject({
    counts: [5, 7, 9],
    missing: 7,
    outside: 8
  });
});
