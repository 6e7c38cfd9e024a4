import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { sceneSvg } from '../../../../src/core/histogram/explore/scene.js';
import {
  firstView,
  readView,
  restoreView,
  saveView
} from '../../../../src/core/histogram/explore/state.js';
import { seeded } from '../../../support/property.js';
import { categories, integers, numbers, sceneOf, sourceOf, times } from './sources.js';

const FROZEN = readFileSync(
  new URL('../../../fixtures/formats/histogram-view-1.json', import.meta.url),
  'utf8'
);
const big = 2n ** 62n;
const columns = [
  numbers('x', [1, 3, 9]),
  integers('id', [big, big + 1n, big + 2n]),
  times('t', ['2024-01-05', '2024-02-05', '2024-02-06'].map(Date.parse)),
  categories('c', ['a', 'b'], [1, 1, 0])
];
const { subject } = sourceOf(columns);

test('a view of format 1 opens, means what it did, and is saved as format 3', async () => {
  const state = readView(JSON.parse(FROZEN), subject);
  expect(saveView(state)).toEqual({ ...JSON.parse(FROZEN), version: 3 });
  const scene = await sceneOf(columns, state);
  expect(scene.panels.map(({ axes }) => axes[0].edges.length - 1)).toEqual([4, 2, 2, 2]);
  expect(scene.selection).toBe(
    '1 of 3 rows (33.3%) selected: 4611686018427387905 ≤ id < 4611686018427387909; c: b'
  );
});

test.each([
  [{ version: 4 }, 'saved by a newer Slotbook (format 4; this one reads 3)'],
  [{ columns: [4] }, 'damaged at "columns"'],
  [{ split: 0 }, 'damaged at "split"'],
  [{ axes: { 0: { bins: { edges: [2, 1] } } } }, 'damaged at "edges"']
])('%j gives the first view, and the reason', (change, reason) => {
  const { state, problem } = restoreView({ ...JSON.parse(FROZEN), ...change }, subject);
  expect(state).toEqual(firstView(subject));
  expect(problem).toContain(reason);
});

test('a view with any one part replaced is refused or drawn', () => {
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom(0, -1, 0.5, 1e308, '0', 'year', [])
  );
  return fc.assert(
    fc.asyncProperty(fc.nat(45), junk, async (place, value) => {
      let seen = 0;
      const saved = JSON.parse(FROZEN, (_, own) => (seen++ === place ? value : own));
      const scene = await sceneOf(columns, restoreView(saved, subject).state);
      expect(sceneSvg(scene, { width: 700, paper: true })).not.toMatch(/NaN|Infinity|undefined/);
    }),
    seeded(150)
  );
});
