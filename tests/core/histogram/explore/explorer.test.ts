import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Rows } from '../../../../src/core/histogram/explore/rows.js';
import { withAxis } from '../../../../src/core/histogram/explore/state.js';
import { seeded } from '../../../support/property.js';
import { categories, explore, numbers, sourceOf, tally } from './sources.js';

const hundred = () => [numbers('x', Array(100).keys())];
const rebin = (explorer, count) =>
  explorer.update(withAxis(explorer.state, 0, { bins: { count } }));
const binsShown = explorer => explorer.scene.panels[0].total.counts.length;

describe('replies', () => {
  test.each(['remote', 'live'])(
    'a late one never replaces a newer one on the %s level',
    async level => {
      const source = sourceOf(hundred(), level);
      const explorer = await explore(source);
      const first = explorer.state;
      const bins = binsShown(explorer);
      rebin(explorer, 3);
      // The first view is remembered, so it is back on screen before the reply comes.
      explorer.update(first);
      await source.answerAll();
      expect([binsShown(explorer), explorer.counting]).toEqual([bins, false]);
    }
  );

  test('a remote count is stopped by the next, and ignored if it answers all the same', async () => {
    const source = sourceOf(hundred(), 'remote');
    const explorer = await explore(source);
    rebin(explorer, 3);
    rebin(explorer, 4);
    const [older, newer] = source.asked;
    expect([older.signal.aborted, newer.signal.aborted]).toEqual([true, false]);
    await newer.answer();
    await older.answer();
    expect(binsShown(explorer)).toBe(4);
  });

  test('a dragged slider shows steps on the way, skips the rest, and ends on the last', async () => {
    const source = sourceOf(hundred());
    const explorer = await explore(source);
    [2, 3, 4, 5].forEach(count => rebin(explorer, count));
    await source.asked.shift().answer();
    expect([binsShown(explorer), explorer.counting]).toEqual([2, true]);
    await source.asked.shift().answer();
    expect([binsShown(explorer), explorer.counting, source.asked]).toEqual([5, false, []]);
  });

  test('cancel stops the count and returns to the view on screen', async () => {
    const source = sourceOf(hundred(), 'remote');
    const explorer = await explore(source);
    const before = explorer.state;
    rebin(explorer, 3);
    source.asked[0].onProgress(0.25);
    expect(explorer.progress).toBe(0.25);
    explorer.cancel();
    expect(source.asked[0].signal.aborted).toBe(true);
    expect(explorer).toMatchObject({ state: before, counting: false, progress: undefined });
  });

  test('a failure keeps the chart, and a change of level tries again', async () => {
    const source = sourceOf(hundred(), 'remote');
    const explorer = await explore(source);
    const { scene } = explorer;
    rebin(explorer, 3);
    await source.asked.shift().fail(new Error('The cluster is gone.'));
    expect(explorer).toMatchObject({ scene, counting: false, error: 'The cluster is gone.' });
    source.status = { level: 'stored' };
    source.listeners.forEach(listener => listener());
    await source.answerAll();
    expect([binsShown(explorer), explorer.error]).toEqual([3, undefined]);
  });

  test('disposing stops the count and the listening', async () => {
    const source = sourceOf(hundred());
    const explorer = await explore(source);
    rebin(explorer, 3);
    explorer.dispose();
    expect([source.asked[0].signal.aborted, source.listeners.size]).toEqual([true, 0]);
  });
});

describe('brushing', () => {
  const value = fc.constantFrom(0, 1, 1.5, 2, 3, 4, NaN, Infinity, -1);
  const code = fc.constantFrom(0, 1, 2, 3, NaN);
  const range = fc.option(
    fc.uniqueArray(fc.nat(4), { minLength: 2, maxLength: 2 }).map(ends => ends.sort()),
    { nil: undefined }
  );
  const edges = [0, 1, 2, 3, 4];

  test('the index, a direct count and a loop over the rows all agree', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(value, value, code), { minLength: 1, maxLength: 40 }),
        fc.tuple(range, range, fc.subarray([0, 1, 2])),
        fc.constantFrom(undefined, 0, 1, 2),
        fc.boolean(),
        async (rows, [x, y, codes], brushed, split) => {
          const of = i => rows.map(row => row[i]);
          const source = sourceOf([
            numbers('x', of(0)),
            numbers('y', of(1)),
            categories('c', [...'abc'], of(2))
          ]);
          const axis = ends => ({
            bins: { edges },
            selection: ends && { from: ends[0], to: ends[1] }
          });
          const axes = [axis(x), axis(y), { selection: { codes } }];
          const explorer = await explore(source, { axes, split: split ? 2 : undefined });
          if (brushed !== undefined) {
            explorer.aim(brushed);
            await source.answerAll();
          }
          const within = (ends, v) => !ends || (v >= ends[0] && v < ends[1]);
          const passes = row => [
            within(x, row[0]),
            within(y, row[1]),
            !codes.length || codes.includes(row[2])
          ];
          explorer.scene!.panels.forEach(({ filtered, total }, i) => {
            const depth = split ? 5 : 1;
            const expected = new Float64Array((i < 2 ? 4 : 3) * depth);
            for (const row of rows.filter(row => passes(row).every((ok, j) => ok || j === i))) {
              const part = split ? (Number.isNaN(row[2]) ? 4 : row[2]) : 0;
              if (row[i] >= 0 && row[i] < expected.length / depth) {
                expected[Math.floor(row[i]) * depth + part]++;
              }
            }
            expect(filtered ?? total.counts).toEqual(expected);
            expect(total.counts.reduce((a, b) => a + b) + total.missing + total.outside).toBe(
              rows.length
            );
          });
          if (x || y || codes.length) {
            const selected = rows.filter(row => passes(row).every(Boolean)).length;
            expect(explorer.scene!.selection).toMatch(
              new RegExp(`^${selected} of ${rows.length} rows`)
            );
          }
        }
      ),
      seeded(150)
    ));

  test('once a column is indexed, a step of its brush asks for nothing', async () => {
    const source = sourceOf([...hundred(), ...hundred(), ...hundred()]);
    const explorer = await explore(source, { axes: { 0: { bins: { width: 10 } } } });
    explorer.aim(0);
    await source.answerAll();
    for (const to of [10, 20, 70]) {
      explorer.update(withAxis(explorer.state, 0, { selection: { from: 0, to } }));
      expect(explorer.scene!.panels[2].filtered!.reduce((a, b) => a + b)).toBe(to);
    }
    expect(source.asked).toEqual([]);
  });

  test('64-bit integers are filtered exactly, across chunks and blocks', () => {
    const [big, length] = [2n ** 62n, 1_200_000];
    const rows = new Rows([{ name: 'id', kind: 'number', dtype: 'integer', wide: true }], length);
    const values = BigInt64Array.from({ length }, (_, i) => big + BigInt(i % 3));
    rows.write(0, 0, { values: values.subarray(0, 6) });
    rows.write(0, 6, { values: values.subarray(6), valid: new Uint8Array(length - 6).fill(1, 3) });
    const axes = [{ column: 0, edges: [big, big + 1n, big + 2n] }];
    expect(tally(rows, { axes })).toEqual({
      counts: Float64Array.of(399_999, 399_999),
      missing: 3,
      outside: 399_999
    });
    const filters = [{ column: 0, from: big + 1n, to: big + 2n }];
    expect(tally(rows, { axes, filters })).toEqual({
      counts: Float64Array.of(0, 399_999),
      missing: 0,
      outside: 0
    });
  });
});
