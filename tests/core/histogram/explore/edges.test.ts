import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { SlotbookError } from '../../../../src/core/errors.js';
import { exactText } from '../../../../src/core/histogram/chart/labels.js';
import { ENGLISH } from '../../../../src/core/histogram/chart/translator.js';
import { BIN_LIMITS, edgesFor } from '../../../../src/core/histogram/explore/edges.js';
import { formatEdges, parseEdges } from '../../../../src/core/histogram/explore/typed-edges.js';
import { zoomIn, zoomOut } from '../../../../src/core/histogram/explore/zoom.js';
import { seeded } from '../../../support/property.js';
import { explore, integers, numbers, sceneOf, sourceOf, times } from './sources.js';

const edgesOf = ({ info }, state, first?) =>
  edgesFor({ column: info, first, limits: BIN_LIMITS.bars, trans: ENGLISH }, state);
const written = (column, state) => edgesOf(column, state).map(edge => exactText(column.info, edge));
const newYork = list => times('t', list.map(Date.parse), { zone: 'America/New_York' });
const tenths = numbers('x', [0.05, 0.3, 0.42]);
const ids = integers('id', [2n ** 62n, 2n ** 62n + 999n]);

describe('bin rules', () => {
  test('a width gives round edges', () => {
    expect(edgesOf(tenths, { bins: { width: 0.1 } })).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.5]);
  });

  test('a zoom is cut into the number of bins asked for', () => {
    expect(edgesOf(tenths, { bins: { count: 4 }, zoom: { from: 0, to: 1 } })).toEqual([
      0, 0.25, 0.5, 0.75, 1
    ]);
  });

  test('days and hours follow the clocks of the zone', () => {
    const column = newYork(['2013-11-03T04:30Z', '2013-11-03T06:30Z']);
    const [from, to] = edgesOf(column, { bins: { width: 1, period: 'day' } });
    expect((Number(to) - Number(from)) / 3_600_000).toBe(25);
    expect(written(column, { bins: { width: 1, period: 'hour' } })).toEqual([
      '2013-11-03',
      '2013-11-03 01:00-04:00',
      '2013-11-03 01:00-05:00',
      '2013-11-03 02:00'
    ]);
  });

  test('dates are cut only at midnight', () => {
    const column = times('d', ['2024-02-28', '2024-03-01'].map(Date.parse), { dtype: 'date' });
    expect(written(column, { bins: { count: 50 } })).toEqual([
      '2024-02-28',
      '2024-02-29',
      '2024-03-01',
      '2024-03-02'
    ]);
  });

  test('log bins leave out what is not above zero, and say so', async () => {
    const axes = { 0: { log: true, bins: { count: 3 } } };
    const [panel] = (await sceneOf([numbers('x', [-1, 0, 0.1, 1, 10, 100])], { axes })).panels;
    expect(panel.total).toMatchObject({ counts: Float64Array.of(1, 1, 2), outside: 2 });
  });

  test('counts with no rows behind them are only merged', () => {
    const column = { info: { name: 'x', kind: 'number', dtype: 'float64' } };
    expect(edgesOf(column, { bins: { count: 3 } }, [0, 1, 2, 3, 4, 5])).toEqual([0, 2, 4, 5]);
  });

  test.each([{ count: 10_001 }, { width: 1e-9 }, { width: 5e-324 }])(
    '%j is refused by its limit',
    bins => {
      expect(() => edgesOf(tenths, { bins })).toThrow('the limit is 10,000');
    }
  );

  test('a rule that is too fine for a heatmap gives way, with a notice', async () => {
    const scene = await sceneOf([tenths, tenths], { axes: { 0: { bins: { count: 5000 } } } });
    expect(scene.notices).toEqual(['x: That makes 5,000 bins, and the limit is 300.']);
  });
});

test.each([
  [
    'doubles',
    numbers(
      'x',
      Array.from({ length: 500 }, (_, i) => Math.sin(i) * 7)
    ),
    {}
  ],
  ['log bins', numbers('x', [0, 0.01, 3, 5000]), { log: true, bins: { count: 20 } }],
  ['whole numbers', numbers('x', Array(1000).keys()), {}],
  ['64-bit integers', ids, {}],
  ['times', newYork(['2013-01-01', '2013-06-01', '2013-12-31']), { bins: { count: 12 } }]
])(
  'zooming %s narrows and rebins, and zooming out returns to all rows',
  async (_, column, axis) => {
    const source = sourceOf([column]);
    const explorer = await explore(source, { axes: { 0: axis } });
    const axes = () => explorer.scene!.panels[0].axes;
    const span = () => Number((axes()[0].edges.at(-1) as any) - (axes()[0].edges[0] as any));
    const first = axes()[0].edges;
    for (let step = 0; step < 4; step++) {
      const before = span();
      explorer.update(zoomIn(explorer.state, explorer.scene!.panels[0]));
      await source.answerAll();
      expect(span()).toBeLessThan(before);
      expect(axes()[0].edges.length).toBeGreaterThan(4);
    }
    for (let step = 0; step < 6; step++) {
      explorer.update(zoomOut(explorer.state, axes(), source.subject));
      await source.answerAll();
    }
    expect(axes()[0].edges).toEqual(first);
  }
);

describe('typed edges', () => {
  const parse = ({ info }, typed) => parseEdges(info, typed, ENGLISH);
  const zoned = newYork(['2013-01-01']);

  test('are read as people type them', () => {
    expect(parse(tenths, ' −1.5; .5,1e3  2000')).toEqual([-1.5, 0.5, 1000, 2000]);
    expect(parse(tenths, '0, 1]')).toEqual([0, 1.0000000000000002]);
    expect(parse(ids, '9007199254740993, 1e18')).toEqual([9007199254740993n, 10n ** 18n]);
    expect(parse(zoned, '2013, 2013-07, 2013-07-01T12:30:01.5Z')).toEqual(
      ['2013-01-01T05:00Z', '2013-07-01T04:00Z', '2013-07-01T12:30:01.500Z'].map(Date.parse)
    );
  });

  test.each([
    [tenths, '1', 'at least two edges'],
    [tenths, '1, two', '“two” is not a number'],
    [tenths, '0, 0x10', '“0x10” is not a number'],
    [tenths, '0, 1e999', '“1e999” is not a number'],
    [tenths, '1,000, 2,000', '000 comes after 1'],
    [ids, '1, 2.5', '“2.5” is not a whole number'],
    [zoned, '2013-02-01, 2013-02-30', '“2013-02-30” is not a date']
  ])('a mistake is named: %#', (column, typed, message) => {
    expect(() => parse(column, typed)).toThrow(message);
  });

  test('are written so that they read back the same', () => {
    const rising = item =>
      fc
        .uniqueArray(item, { minLength: 2 })
        .map(list => list.sort((a: any, b: any) => (a < b ? -1 : 1)));
    const nanos = { info: { ...zoned.info, unit: 'ns', wide: true } };
    const lists = fc.oneof(
      fc.tuple(
        fc.constant(tenths),
        rising(fc.double({ noNaN: true, noDefaultInfinity: true }).map(x => x + 0))
      ),
      fc.tuple(fc.constant(zoned), rising(fc.integer({ min: -5e12, max: 5e12 }))),
      fc.tuple(fc.constant(nanos), rising(fc.bigInt(-(2n ** 63n), 2n ** 63n)))
    );
    fc.assert(
      fc.property(lists, ([column, edges]: any) => {
        expect(parse(column, formatEdges(column.info, edges))).toEqual(edges);
      }),
      seeded(200)
    );
  });

  test('any text gives edges or one of our errors', () => {
    const typed = fc.string({ unit: fc.constantFrom(...'019-+.e,; :T]Z', '2013-', '03-10 02:30') });
    fc.assert(
      fc.property(fc.constantFrom<any>(tenths, ids, zoned), typed, (column, text) => {
        try {
          expect(parse(column, text).length).toBeGreaterThan(1);
        } catch (error) {
          expect(error).toBeInstanceOf(SlotbookError);
        }
      }),
      seeded(300)
    );
  });
});
