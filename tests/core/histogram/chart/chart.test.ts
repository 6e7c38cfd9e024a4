import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { drawPanel } from '../../../../src/core/histogram/chart/figure.js';
import { runLabel } from '../../../../src/core/histogram/chart/labels.js';
import { measured } from '../../../../src/core/histogram/chart/measure.js';
import { ticksOf } from '../../../../src/core/histogram/chart/scale.js';
import { countsCsv } from '../../../../src/core/histogram/chart/table.js';
import { sceneSvg } from '../../../../src/core/histogram/explore/scene.js';
import { seeded } from '../../../support/property.js';
import { categories, integers, numbers, sceneOf, times } from '../explore/sources.js';

const SIZE = { width: 700, height: 300 };
const onEdges = (column, edges, view = {}) =>
  sceneOf([column], { axes: { 0: { bins: { edges } } }, ...view });

function shapesOf({ panels, display }) {
  const all = shapes =>
    shapes.flatMap(shape => [
      shape,
      ...(typeof shape.content === 'string' ? [] : all(shape.content))
    ]);
  return all(drawPanel(panels[0], display, SIZE).shapes);
}

/** The width and height of each rectangle that is drawn in a colour. */
function barsOf(scene) {
  return shapesOf(scene)
    .filter(({ tag, attributes }) => tag === 'path' && attributes.fill?.startsWith('#'))
    .flatMap(({ attributes }) => [...attributes.d.matchAll(/M(\S+) (\S+?)H(\S+?)V(\S+?)H/g)])
    .map(([, x0, y0, x1, y1]) => ({ width: x1 - x0, height: y1 - y0 }));
}

describe('bars', () => {
  const ages = numbers('age', [1, 2, 3, 4, 20, 30, 40, 50]);

  test('uneven bins of equal counts get equal areas', async () => {
    const scene = await onEdges(ages, [0, 10, 100]);
    const [narrow, wide] = barsOf(scene).map(({ width, height }) => (width + 1) * height);
    expect(narrow / wide).toBeCloseTo(1, 1);
    expect(scene.notices).toEqual(['The bins differ in width, so the chart shows density.']);
  });

  test('counts on uneven bins come with a warning', async () => {
    const scene = await onEdges(ages, [0, 10, 100], { measure: 'count' });
    const [narrow, wide] = barsOf(scene);
    expect(narrow.height).toBe(wide.height);
    expect(scene.notices[0]).toContain('wide ones look larger than they are');
  });

  test.each([false, true])('one row among many is visible, log counts: %s', async logCounts => {
    const scene = await onEdges(numbers('x', [...Array(50_000).fill(0), 1]), [0, 1, 2], {
      logCounts
    });
    expect(barsOf(scene)[1].height).toBeGreaterThanOrEqual(1);
  });

  test('density and cumulative counts are those of numpy', async () => {
    const [panel] = (await onEdges(ages, [0, 10, 100])).panels;
    expect([...measured(panel, panel.total.counts, 'density')]).toEqual([0.05, 0.5 / 90]);
    expect([...measured(panel, panel.total.counts, 'cumulative')]).toEqual([4, 8]);
  });
});

describe('axes', () => {
  test('the last label is whole in DejaVu Sans, whose digits are 0.636 em wide', async () => {
    const scene = await onEdges(numbers('mass', [6100]), [6000, 6200, 6400]);
    const { attributes } = shapesOf(scene).find(({ content }) => content === '6400');
    expect(attributes.x + 2 * 0.636 * 12).toBeLessThanOrEqual(SIZE.width);
  });

  const labels = ({ info }, edges, log = false) =>
    ticksOf({ index: 0, column: info, edges, log }, 400, true).map(({ label, context }) =>
      context ? `${label}/${context}` : label
    );
  const x = numbers('x', [0.5]);
  const big = 2n ** 62n;

  test('have round ticks that fit the column', () => {
    expect(labels(numbers('year', [2007]), [2007, 2008, 2009, 2010])).toEqual([
      '2007',
      '2008',
      '2009'
    ]);
    expect(labels(x, [0.5, 20_000], true)).toEqual(['1', '10', '100', '1,000', '10,000']);
    expect(labels(integers('id', [big]), [big, big + 8n])).toEqual(
      [4, 5, 6, 7, 8, 9, 10, 11, 12].map(last => `…${900 + last}/4,611,686,018,427,387,…`)
    );
    const day = ['2024-03-09T18:30Z', '2024-03-10T06:30Z'].map(Date.parse);
    expect(labels(times('t', day, { zone: 'Asia/Kolkata' }), day)).toEqual(
      ['00:00', '03:00', '06:00', '09:00', '12:00'].map(time => `${time}/Mar 10, 2024`)
    );
  });

  test.each([
    [x, [0.1, 0.2], '0.1 ≤ x < 0.2'],
    [x, [0.2, 0.30000000000000004], '0.2 ≤ x ≤ 0.3'],
    [x, [0, 1 / 3], '0 ≤ x < 0.333…'],
    [x, [-2e-7 / 3, 1e-9], '−6.66…e-8 ≤ x < 1e-9'],
    [numbers('n', [3]), [-3, -2], 'x = −3'],
    [times('t', [0], { zone: 'Mars/Olympus' }), [0, 1500], '1970-01-01 ≤ x < 1970-01-01 00:00:01.5']
  ])('a range is exact or marked as rounded: %#', ({ info }: any, edges, label) => {
    expect(runLabel({ index: 0, column: info, edges, log: false }, [0, 1], 'x')).toBe(label);
  });
});

test('any data in any view gives a drawing of finite numbers that accounts for all rows', () => {
  const list = item => fc.array(item, { minLength: 5, maxLength: 5 });
  const column = fc.oneof(
    list(fc.double()).map(values => numbers('x', values)),
    list(fc.bigInt(1n - 2n ** 63n, 2n ** 63n - 1n)).map(values => integers('id', values)),
    list(fc.maxSafeInteger()).map(values => times('t', values)),
    list(fc.integer({ min: -1e13, max: 1e13 })).map(values =>
      times('t', values, { zone: 'Europe/Paris' })
    ),
    list(fc.constantFrom(0, 1, 2, NaN)).map(codes => categories('c', ['a', true], codes))
  );
  const axis = fc.record({
    log: fc.boolean(),
    bins: fc.constantFrom(undefined, { count: 7 }, { strategy: 'sqrt' })
  });
  const view = fc.record({
    measure: fc.constantFrom(undefined, 'count', 'density', 'cumulative'),
    logCounts: fc.boolean(),
    axes: fc.tuple(axis, axis, axis)
  });
  return fc.assert(
    fc.asyncProperty(
      fc.array<any>(column, { minLength: 1, maxLength: 3 }),
      view,
      async (columns, state) => {
        const split = columns.findIndex(({ info }) => info.kind === 'category');
        const scene = await sceneOf(columns, { ...state, split: split < 0 ? undefined : split });
        const svg = sceneSvg(scene, { width: 500, paper: true });
        expect(svg.match(/<[^<>]*(NaN|Infinity|undefined)[^<]*/)).toBeNull();
        const [, ...parts] = /(\d+) in bins, (\d+) missing, (\d+) outside/.exec(svg)!;
        expect(parts.reduce((total, part) => total + +part, 0)).toBe(5);
      }
    ),
    seeded(150)
  );
});

test('names stay text in SVG', async () => {
  const name = '<b a="1">&\u0000\ud800';
  const svg = sceneSvg(await sceneOf([categories(name, [name], [0])]), {
    width: 700,
    paper: true,
    title: name
  });
  expect(svg).toContain('>&#60;b a=&#34;1&#34;&#62;&#38;\ufffd\ufffd</text>');
  expect(svg).not.toContain('<b');
});

test('CSV has exact edges, each category, and the rows in no bin, and holds no formula', async () => {
  const columns = [
    numbers('x', [-1, 0.2, 0.3, NaN, 9]),
    categories('=c', ['a,b'], [0, NaN, 0, 0, 0])
  ];
  const axes = { 0: { bins: { edges: [-1, 0.1, 0.1 + 0.2] } } };
  const { panels } = await sceneOf(columns, { columns: [0], split: 1, axes });
  expect(countsCsv(panels, { measure: 'count' }).split('\r\n')).toEqual([
    "column,bin,from,to,'=c,count",
    'x,"[-1, 0.1)",-1,0.1,"a,b",1',
    'x,"[-1, 0.1)",-1,0.1,(missing),0',
    'x,"[0.1, 0.3]",0.1,0.30000000000000004,"a,b",1',
    'x,"[0.1, 0.3]",0.1,0.30000000000000004,(missing),1',
    'x,(missing),,,,1',
    'x,(outside),,,,1',
    ''
  ]);
});

describe('tails', () => {
  const zoomed = (values, to, view = {}, more: any[] = []) =>
    sceneOf([numbers('x', values), ...more], {
      columns: [0],
      axes: { 0: { bins: { width: 1, round: true }, zoom: { from: 0, to } } },
      ...view
    });

  test("the CSV of a percent chart has each group's percentages and tails", async () => {
    const groups = categories('g', ['a', 'b'], [0, 0, 0, 0, 1, 1]);
    const view = { split: 1, measure: 'percent' };
    const { panels, display } = await zoomed([-5, 0.5, 0.5, 0.5, 0.5, 9], 1, view, [groups]);
    expect(countsCsv(panels, display).trim().split('\r\n')).toEqual([
      'column,bin,from,to,g,count,percent',
      'x,"[0, 1)",0,1,a,3,75',
      'x,"[0, 1)",0,1,b,1,50',
      'x,< 0,,0,a,1,25',
      'x,< 0,,0,b,0,0',
      'x,≥ 1,1,,a,0,0',
      'x,≥ 1,1,,b,1,50',
      'x,(missing),,,,0,'
    ]);
  });

  test('one that would flatten the bins is cut, and says its count', async () => {
    const scene = await zoomed([0.5, 1.5, 1.5, ...Array(4321).fill(7)], 2);
    const [low, high, tail] = barsOf(scene).map(({ height }) => height);
    expect([high > 150, high / low, tail > high, tail < SIZE.height]).toEqual([
      true,
      expect.closeTo(2),
      true,
      true
    ]);
    expect(shapesOf(scene).map(({ content }) => content)).toContain('4,321');
  });

  test('on uneven log bins, a tail of as many rows as a bin has about its area', async () => {
    const column = numbers('x', [0, 1, ...Array.from({ length: 10 }, (_, i) => 1000 + i)]);
    const scene = await sceneOf([column], {
      axes: { 0: { bins: { strategy: 'round' }, log: true } }
    });
    const areas = barsOf(scene).map(({ width, height }) => width * height);
    expect(Math.abs(areas.at(-1)! / areas[0] - 1)).toBeLessThan(0.3);
  });
});
