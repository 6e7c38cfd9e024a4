import { expect, test } from '@jest/globals';
import { outputFromCounts } from '../../../../src/core/histogram/counts/index.js';
import { histogramSvg } from '../../../../src/core/histogram/explore/picture.js';
import { exportOutput } from '../../../../src/core/histogram/export/output.js';

const payload = outputFromCounts({
  columns: [
    { name: 'x', kind: 'number', dtype: 'float64' },
    { name: 'c', kind: 'category', categories: ['a', 'b', 'c'] }
  ],
  edges: [
    [1, 2, 4, 8, 16],
    [0, 1, 2, 3]
  ],
  counts: Float64Array.from({ length: 12 }, (_, i) => i),
  missing: 0,
  outside: 0
});

test.each([
  ['a heatmap', {}],
  ['merged bins', { axes: { 0: { bins: { count: 2 } } } }],
  ['two linked columns', { linked: true, measure: 'cumulative' }],
  ['one column, split', { columns: [0], split: 1 }],
  [
    'a zoom and a selection',
    { axes: { 0: { zoom: { from: 2, to: 16 }, selection: { from: 2, to: 4 } } } }
  ],
  ['zoomed categories', { axes: { 1: { zoom: { from: 1, to: 3 }, selection: { codes: [2] } } } }]
])('only the bins shown give the same picture of %s', async (_, chosen) => {
  const view = { version: 1, columns: [0, 1], axes: {}, ...chosen };
  const kept = await exportOutput(payload, view, true);
  expect(await histogramSvg(kept.payload, kept.view)).toBe(await histogramSvg(payload, view));
});
