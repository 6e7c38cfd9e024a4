/** Views that a call describes: on the stored and live levels, in a report, and back as a call. */
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { runLabel } from '../../../../src/core/histogram/chart/labels.js';
import { figuresOf } from '../../../../src/core/histogram/chart/table.js';
import { ENGLISH } from '../../../../src/core/histogram/chart/translator.js';
import { viewCode } from '../../../../src/core/histogram/codegen/view.js';
import { readOutput, StoredSource } from '../../../../src/core/histogram/counts/index.js';
import { arrange } from '../../../../src/core/histogram/explore/arrangement.js';
import { carriedView } from '../../../../src/core/histogram/explore/carrying.js';
import { histogramHtml, histogramSvg } from '../../../../src/core/histogram/explore/picture.js';
import { Rows } from '../../../../src/core/histogram/explore/rows.js';
import { recipeOf } from '../../../../src/core/histogram/explore/scene.js';
import { firstView, readView, saveView } from '../../../../src/core/histogram/explore/state.js';
import { parseLines, placeLines } from '../../../../src/core/histogram/explore/typed-lines.js';
import { zoomIn } from '../../../../src/core/histogram/explore/zoom.js';
import { exportOutput } from '../../../../src/core/histogram/export/output.js';
import { exportHistogram } from '../../../../src/core/report/histogram.js';
import { askPython } from '../../../support/python.js';
import { explore, numbers, sceneOf, sourceOf, tally } from './sources.js';

const DATA = `
import numpy as np, pandas as pd, slotbook
rng = np.random.default_rng(4)
n = 3000
df = pd.DataFrame({
    "x": np.r_[rng.standard_cauchy(n - 3).round(1), np.nan, np.inf, -np.inf],
    "y": rng.lognormal(0, 1.5, n),
    "kind": rng.choice(["a", "b", "c"], n, p=[0.6, 0.3, 0.1]),
    "many": rng.integers(0, 15, n),
    "w": rng.uniform(0, 3, n),
    "at": pd.Timestamp("2024-01-01") + pd.to_timedelta(rng.integers(0, 300, n), "D"),
    "wait": pd.to_timedelta(rng.integers(0, 5000, n), "s"),
})
def stored(shown):
    return shown._repr_mimebundle_()["application/vnd.slotbook.histogram+json"]
`;
const python = askPython(`${DATA}
H = slotbook.histogram
marks = {"Late": 5, "Median": "p50"}
weighted = H(df, "x", bins="round", by="kind", weights="w")
edges = weighted.edges
def sums(part):
    x = part.x
    return [part.w[x < edges[0]].sum(), *np.histogram(x[x < edges[-1]], edges, weights=part.w[x < edges[-1]])[0], part.w[x >= edges[-1]].sum()]
result = {
    "weighted": stored(weighted),
    "rows": [list(map(str, c.array.tolist())) for c in weighted._live.rows.columns],
    "sums": [sums(part) for _, part in df.groupby("kind")],
    "facets": stored(H(df, "x", bins="round", by="kind", layout="facet", stat="percent", marks=marks, labels={"x": "Delay"})),
    "later": stored(H(df.assign(x=df.x + 3), "x", bins="round", by="kind", layout="facet", stat="percent", marks=marks, labels={"x": "Delay"})),
    "medians": df[np.isfinite(df.x)].groupby("kind").x.median().tolist(),
    "many": stored(H(df, "y", bins="round", by="many", layout="facet")),
    "linked": stored(H(df, ["x", "y", "w"])),
    "others": [stored(shown) for shown in (
        H(df, "y", bins="round", log="xy"), H(df, "at", width="month", marks={"Go": "2024-05-01"}),
        H(df, "wait", bins="round", marks={"m": "mean"}), H(df, ["y", "kind"], stat="percent"),
        H(df, "y", bins=7), H(df, "x", bins=[-1, 0, 2.5], closed=True, title="T"), H(df),
        H(df, "x", width=2, filters=["kind", "at"], by="kind"), H(df, ["y", "w"], filters="many"),
        H(df, "y", bins="round", log="x", range=(0.5, 20)),
    )],
}`);

async function storedScene(payload, change = {}) {
  const source = new StoredSource(readOutput(payload), 'exported');
  const state = { ...firstView(source.subject), ...change };
  const recipe = recipeOf(source, arrange(source, state, ENGLISH), ENGLISH);
  const answers = await source.count(recipe.queries);
  return { source, ...recipe.assemble(query => answers[recipe.queries.indexOf(query)]!) };
}

const textsOf = (svg: string) =>
  [...svg.matchAll(/>([^<]+)<\/text>/g)].map(([, text]) => text.replace('&#60;', '<'));

test('weighted sums and tails are those of numpy, stored and live', async () => {
  const { source, panels } = await storedScene(python.weighted);
  const { columns, shown, rows, weights } = source.subject;
  const live = new Rows(columns, rows!, weights);
  python.rows.forEach((words, i) =>
    live.write(i, 0, {
      values: Float64Array.from(words, (w: string) => +w.replace('inf', 'Infinity'))
    })
  );
  for (const total of [panels[0].total, tally(live, { axes: shown, split: 1, tails: true })]) {
    const [, ...groups] = figuresOf({ ...panels[0], total }, { countsRows: false, trans: ENGLISH });
    expect(groups.map(({ values, tails }) => [tails![0], ...values, tails![1]])).toEqual(
      python.sums.map(sums => sums.map(sum => expect.closeTo(sum, 9)))
    );
  }
});

test("facets have their group's own median, percentages and tails, also with only the bins shown", async () => {
  const { panels, display } = await storedScene(python.facets);
  for (const { values, tails } of figuresOf(panels[0], display).slice(1)) {
    expect([...values, ...tails!].reduce((a, b) => a + b)).toBeCloseTo(100, 9);
  }
  const svg = await histogramSvg(python.facets);
  const { edges } = panels[0].axes[0];
  expect(textsOf(svg)).toEqual(
    expect.arrayContaining(['Delay', 'Late: 5', 'Percent of each group', `≥ ${edges.at(-1)}`])
  );
  expect(textsOf(svg).filter(text => text.startsWith('Median'))).toEqual(
    python.medians.map(median => `Median: ${+median.toFixed(3)}`.replace('-', '−'))
  );
  const warnings: string[] = [];
  const { payload, view } = await exportHistogram(python.facets, undefined, true, w =>
    warnings.push(w)
  );
  expect([await histogramSvg(payload, view), warnings]).toEqual([svg, []]);
  expect(JSON.stringify(payload)).not.toContain('stats');
});

test('past twelve groups the smallest share a facet, and no row is lost', async () => {
  const sizes = textsOf(await histogramSvg(python.many)).filter(text => text.startsWith('n = '));
  expect(sizes).toHaveLength(12);
  expect(sizes.reduce((sum, text) => sum + +text.slice(4), 0)).toBe(3000);
});

test("a page's figure takes the brand's colours, and tells only of rows that no bar shows", async () => {
  const html = await histogramHtml((await exportOutput(python.facets)).payload);
  expect(html).toContain('fill="var(--slotbook-series-1,');
  expect(textsOf(html).filter(text => /missing|in bins/.test(text))).toEqual([
    'Not shown: 1 missing'
  ]);
});

test.each([false, true])(
  'an export warns of snapped edges and of a lost filter; shown bins only: %s',
  async only => {
    const warningsOf = async axis => {
      const warnings: string[] = [];
      const view = { version: 1, columns: [0, 1, 2], axes: { 1: axis } };
      await exportHistogram(python.linked, view, only, message => warnings.push(message));
      return warnings;
    };
    expect(await warningsOf({ bins: { edges: [1, 2, 5] } })).toEqual([]);
    expect(await warningsOf({ bins: { edges: [1, 2.00001] } })).toEqual([
      expect.stringContaining('The edges moved')
    ]);
    expect(await warningsOf({ selection: { from: 1, to: 5 } })).toEqual([
      expect.stringContaining('cannot filter')
    ]);
    expect((await storedScene(python.linked)).filters).toBe(false);
  }
);

test('an export warns of bins that were chosen live, where only those first shown were stored', async () => {
  const warnings: string[] = [];
  const kept = (await exportOutput(python.linked, undefined, true)).payload;
  const view = { version: 1, columns: [2], axes: { 2: { bins: { strategy: 'sqrt' } } } };
  await exportHistogram(kept, view, false, message => warnings.push(message));
  expect(warnings).toEqual([expect.stringContaining('Only the bins first shown were stored')]);
});

test('This view is a call that gives the same picture', async () => {
  const lines = [{ column: 0, label: 'a "b"', value: 2 }];
  const views = [
    ...[python.facets, python.weighted, ...python.others].map(payload => [payload, {}]),
    [python.facets, { layout: 'overlay', measure: 'density', logCounts: true, lines }],
    [
      python.facets,
      { axes: { 0: { bins: { width: 0.5, round: true }, zoom: { from: -3, to: 4 } } } }
    ],
    [python.facets, { lines: [3, 5].map(value => ({ column: 0, label: 'Limit', value })) }],
    [
      python.others[1],
      {
        axes: {
          0: {
            bins: { strategy: 'round' },
            zoom: { from: Date.UTC(2024, 2), to: Date.UTC(2024, 3) }
          }
        }
      }
    ],
    [python.linked, { columns: [2], axes: { 2: { bins: { width: 0.25 } } } }]
  ];
  const scenes = await Promise.all(views.map(([payload, view]) => storedScene(payload, view)));
  const calls = scenes.map(scene => viewCode(scene.source.subject, scene));
  expect(calls[0]).toContain("bins='round',\n    by='kind',\n    layout='facet',");
  const again = askPython(
    `${DATA}
result = []
for call in data:
    head, _, last = call.rpartition("\\nslotbook.")
    exec(head)
    result.append(stored(eval("slotbook." + last)))`,
    calls
  );
  for (const [i, [payload]] of views.entries()) {
    const picture = await histogramSvg(payload, saveView(scenes[i].state));
    expect([calls[i], await histogramSvg(again[i])]).toEqual([calls[i], picture]);
  }
});

test('a view is carried to the next run, with no value of the old rows', () => {
  const subject = readOutput(python.facets);
  const first = firstView(subject);
  const lines = [...first.lines!, { column: 0, label: 'Top', at: 'p90', value: 3 }];
  const view = saveView({
    ...first,
    lines,
    layout: 'overlay',
    axes: { 0: { bins: { count: 9 } } }
  });
  expect(carriedView(view, python.facets, python.facets)).toEqual(view);
  expect(carriedView(view, python.facets, python.later)).toEqual({
    ...view,
    lines: python.later.look.lines
  });
  expect(carriedView(view, python.facets, python.weighted)).toBeUndefined();
});

test('a typed percentile is an estimate where stored bins do not settle it', async () => {
  const { source, state } = await storedScene(python.many);
  const asked = parseLines(source.subject.columns[0], '"a, b"=3, median', ENGLISH);
  const [fixed, median] = await placeLines(source, state, 0, asked);
  expect(fixed).toEqual({ column: 0, label: 'a, b', value: 3 });
  expect(median).toMatchObject({ at: 'p50', estimate: true, value: expect.closeTo(1, 0) });
  expect(median.groups).toHaveLength(15);
});

test('marks are read as people type them', () => {
  const read = typed =>
    parseLines(numbers('x', [1]).info as any, typed, ENGLISH).map(Object.values);
  expect(read('Long=1,000, 12,000.5,Mean;P50, 5,10')).toEqual([
    ['Long', 1000],
    ['', 12_000.5],
    ['Mean', 'mean'],
    ['P50', 'p50'],
    ['', 5],
    ['', 10]
  ]);
  expect(() => read('100,200')).toThrow('Write “100200” for one mark, or “100, 200” for several.');
});

test('a typed mean is exact on the live level, whatever an outlier does to bins', async () => {
  const values = [...Array.from({ length: 9999 }, (_, i) => (i % 7) + 0.25), NaN, Infinity, 1e5];
  const source = sourceOf([numbers('x', values)]);
  const placing = placeLines(source, firstView(source.subject), 0, [{ label: 'm', at: 'mean' }]);
  await source.answerAll();
  const mean = values.filter(Number.isFinite).reduce((a, b) => a + b) / 10_000;
  expect(await placing).toEqual([{ column: 0, label: 'm', at: 'mean', value: mean }]);
});

test('in an export a typed percentile ranks the tails too, and a mean that needs them is refused', async () => {
  const kept = await exportOutput(python.others.at(-1));
  const { source, state } = await storedScene(kept.payload);
  const [median] = await placeLines(source, state, 0, [{ label: '', at: 'p50' }]);
  expect(median).toMatchObject({ estimate: true, value: expect.closeTo(1, 1) });
  await expect(placeLines(source, state, 0, [{ label: '', at: 'mean' }])).rejects.toThrow(
    'beyond the bins'
  );
});

test('+ zooms to the data, and keeps a selection that filters other charts', async () => {
  const far = numbers('far', [...Array.from({ length: 99 }, (_, i) => i), 10_000]);
  const rank = numbers('rank', [...Array(100).keys()]);
  const axes = { 0: { bins: { width: 10 } } };
  const { state, panels } = await sceneOf([far], { axes });
  expect(zoomIn(state, panels[0]).axes[0]!.zoom).toEqual({ from: 0, to: 5010 });

  const source = sourceOf([far, rank]);
  const selection = { from: 9990, to: 10_010 };
  const explorer = await explore(source, { linked: true, axes: { 0: { ...axes[0], selection } } });
  for (const towards of [undefined, [0]]) {
    explorer.update(zoomIn(explorer.state, explorer.scene!.panels[0], towards));
    await source.answerAll();
    expect(explorer.scene!.selection).toMatch(/^1 of 100 rows/);
  }
});

test('the tails of a linked chart are filtered too', async () => {
  const far = numbers('far', [...Array.from({ length: 98 }, (_, i) => i), 10_000, 20_000]);
  far.info.stats = { ...far.info.stats, body: [0, 97] } as any;
  const source = sourceOf([numbers('rank', [...Array(100).keys()]), far]);
  const brushed = { bins: { width: 1 }, selection: { from: 0, to: 99 } };
  const explorer = await explore(source, {
    linked: true,
    axes: { 0: brushed, 1: { bins: { strategy: 'round' } } }
  });
  for (const indexed of [false, true]) {
    const { total, filteredTails } = explorer.scene!.panels[1];
    expect([indexed, ...total.tails!, ...filteredTails!]).toEqual([indexed, 0, 2, 0, 1]);
    explorer.aim(0);
    await source.answerAll();
  }
});

test('only the last bin is written as closed, and stored counts say when they cannot close it', async () => {
  const edges = [-9.399999999999999, 24.200000000000003, 50];
  const axis = { index: 0, column: numbers('x', [0.5]).info as any, edges, log: false };
  expect(runLabel(axis, [0, 1], 'x')).toBe('−9.3… ≤ x < 24.2…');
  const closed = { axes: { 0: { bins: { edges: [0, 1.0000000000000002] } } } };
  expect((await storedScene(python.linked, closed)).departures).toContain(
    'The stored counts cannot close the last bin, so rows at 1 are outside.'
  );
});

test('an output and a view of version 2 open for ever', async () => {
  const [output, view] = ['output', 'view'].map(name =>
    JSON.parse(
      readFileSync(
        new URL(`../../../fixtures/formats/histogram-${name}-2.json`, import.meta.url),
        'utf8'
      )
    )
  );
  const first = await storedScene(output);
  expect([...first.panels[0].total.tails!]).toEqual([0, 0, 0, 0, 0, 2.5, 0, 0]);
  expect(textsOf(await histogramSvg(output))).toEqual(
    expect.arrayContaining([
      'Wait (minutes)',
      'Median: 6',
      'Percent of seats in each group',
      '≥ 20'
    ])
  );
  const state = readView(view, first.source.subject);
  expect(saveView(state)).toEqual({ ...view, version: 3 });
  expect(textsOf(await histogramSvg(output, view))).toContain('Target: 10');
});
