/** `filters=` in an exported output and on the live level, against pandas on generated frames. */
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { wholeOf } from '../../../../src/core/histogram/chart/series.js';
import { ENGLISH } from '../../../../src/core/histogram/chart/translator.js';
import { selectionCode } from '../../../../src/core/histogram/codegen/code.js';
import { readOutput } from '../../../../src/core/histogram/counts/index.js';
import { fromParameters, toParameters } from '../../../../src/core/histogram/explore/address.js';
import { arrange } from '../../../../src/core/histogram/explore/arrangement.js';
import {
  histogramSvg,
  openOutput,
  sceneOf
} from '../../../../src/core/histogram/explore/picture.js';
import { Rows } from '../../../../src/core/histogram/explore/rows.js';
import { recipeOf } from '../../../../src/core/histogram/explore/scene.js';
import { selectedCount } from '../../../../src/core/histogram/explore/selection.js';
import { firstView, readView, saveView } from '../../../../src/core/histogram/explore/state.js';
import { exportOutput } from '../../../../src/core/histogram/export/output.js';
import { seeded } from '../../../support/property.js';
import { askPython } from '../../../support/python.js';
import { tally } from './sources.js';

const FRAMES = `
import base64, numpy as np, pandas as pd, slotbook
def frame(seed):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(50, 1500))
    df = pd.DataFrame({
        "x": np.r_[rng.standard_cauchy(n - 2).round(1), np.inf, -np.inf],
        "hour": rng.integers(5, 24, n),
        "kind": rng.choice([*"abcde"], n),
        "at": pd.Timestamp("2024-01-01") + pd.to_timedelta(rng.integers(0, 300, n), "D"),
        "far": rng.lognormal(0, 2, n),
    })
    return df.mask(rng.random(df.shape) < 0.03).assign(g=rng.choice([*"uv"], n), w=rng.integers(1, 9, n))
`;

const cases = askPython(
  `${FRAMES}
rng = np.random.default_rng(data["seed"])
result = []
for run in range(data["numRuns"]):
    seed = int(rng.integers(10**9))
    df = frame(seed)
    names = rng.permutation(df.columns[:5]).tolist()[: rng.integers(3, 6)]
    charts = 2 if run % 5 == 0 else 3 if run % 7 == 0 and len(names) > 3 else 1
    asked = {"by": "g" if run % 2 else None, "weights": "w" if run % 3 == 0 else None}
    shown = slotbook.histogram(df, names[:charts], filters=names[charts:], **asked)
    values = df.assign(at=(df["at"] - pd.Timestamp(0)) / pd.Timedelta(1, "ms"))
    weights = df.w if asked["weights"] else df.w * 0 + 1
    edges = {name: np.frombuffer(base64.b64decode(axis.get("edges", ""))).tolist() for name, axis in zip(names, shown._summary["shown"])}
    axes, passing = {}, {}
    for i, name in enumerate(names):
        column, own = values[name], edges[name]
        if rng.random() < 0.4 or (charts == 2 and i < 2):
            continue
        if name == "kind":
            codes = sorted(rng.choice(5, rng.integers(1, 4), replace=False).tolist())
            axes[i], passing[name] = {"codes": codes}, column.isin([shown._columns[i].categories[c] for c in codes])
        else:
            low, high = sorted(rng.choice(own, 2, replace=False).tolist())
            ends = [{"from": low, "to": high}, {"from": low}, {"to": high}, {}][rng.choice(4, p=[0.4, 0.25, 0.25, 0.1])]
            axes[i] = ends
            passing[name] = (column >= ends.get("from", -np.inf)) & (column < ends["to"] if "to" in ends else True)
    def kept(*but):
        return np.logical_and.reduce([df.w > 0, *(rows for name, rows in passing.items() if name not in but)])
    def bins(name):
        if name == "kind":
            return pd.Categorical(df.kind, shown._columns[names.index(name)].categories)
        return pd.cut(values[name], edges[name], right=False, labels=range(len(edges[name]) - 1))
    panels = [names[:2], *([name] for name in names[2:])] if charts == 2 else [[name] for name in names]
    result.append({
        "seed": seed,
        "output": shown._repr_mimebundle_()["application/vnd.slotbook.histogram+json"],
        "rows": [list(map(str, c.array.tolist())) for c in shown._live.rows.columns],
        "axes": {i: {"selection": selection} for i, selection in axes.items()},
        "counts": [(weights * kept(*own)).groupby([bins(name) for name in own], observed=False).sum().tolist() for own in panels],
        "selected": int((weights * kept()).sum()),
        "length": int(kept().sum()),
    })`,
  seeded(30)
).map(each => ({
  ...each,
  view: { ...saveView(firstView(readOutput(each.output))), axes: each.axes }
}));

function expectPandas({ counts, selected, axes }, { panels, departures }) {
  expect(departures).toEqual([]);
  const found = panels.map(panel => [
    ...wholeOf(panel, panel.filtered ?? panel.total.counts).counts
  ]);
  expect(JSON.stringify([axes, found])).toBe(JSON.stringify([axes, counts]));
  for (const panel of panels.filter(own => own.axes[0].selection)) {
    expect(selectedCount(panel)).toBe(selected);
  }
}

test("an export, opened at a selection's address, has the counts of pandas", async () => {
  for (const each of cases) {
    const { payload, view } = await exportOutput(each.output);
    const subject = readOutput(payload);
    const link = new URLSearchParams(
      toParameters('chart1', readView(each.view, subject), subject.columns)
    );
    const { state, unknown } = fromParameters(
      'chart1',
      [...new URLSearchParams(`${link}`)],
      readView(view, subject),
      subject.columns
    );
    expect(unknown).toEqual([]);
    expectPandas(each, await sceneOf(openOutput(payload, saveView(state))));
  }
});

test('so has the live level, with and without its index', () => {
  for (const each of cases) {
    const subject = readOutput(each.output);
    const rows = new Rows(subject.columns, subject.rows!, subject.weights);
    each.rows.forEach((words, i) =>
      rows.write(i, 0, {
        values: Float64Array.from(words, (word: string) => +word.replace('inf', 'Infinity'))
      })
    );
    const source: any = { subject, status: { level: 'live' }, snap: query => query };
    const arrangement = arrange(source, readView(each.view, subject), ENGLISH);
    for (const brushed of [undefined, +Object.keys(each.axes)[0]]) {
      expectPandas(
        each,
        recipeOf(source, arrangement, ENGLISH, brushed).assemble(query => tally(rows, query))
      );
    }
  }
});

test('the code of a selection gives its rows, in pandas and in Polars', async () => {
  const chosen = cases.filter(({ axes }) => Object.keys(axes).length);
  const origin = { library: 'pandas', shape: 'frame', variable: 'df' } as const;
  const programs: unknown[] = [];
  for (const { seed, output, view } of chosen) {
    const { panels } = await sceneOf(openOutput(output, view));
    programs.push([
      seed,
      (['pandas', 'polars'] as const).map(own => selectionCode(panels, origin, own))
    ]);
  }
  const lengths = askPython(
    `${FRAMES}
result = []
for seed, programs in data:
    spaces = [{"df": frame(seed)} for _ in programs]
    result.append([exec(code, space) or len(space["selected"]) for code, space in zip(programs, spaces)])`,
    programs
  );
  expect(lengths).toEqual(chosen.map(({ length }) => [length, length]));
});

const [output, view] = ['output', 'view'].map(name =>
  JSON.parse(
    readFileSync(
      new URL(`../../../fixtures/formats/histogram-${name}-3.json`, import.meta.url),
      'utf8'
    )
  )
);

test('an output and a view of version 3 open for ever', async () => {
  const opened = openOutput(output, view);
  expect(saveView(opened.state)).toEqual(view);
  const { panels, selection } = await sceneOf(opened);
  expect(selection).toBe('3 of 8 rows (37.5%) selected: origin: JFK; hour ≥ 16');
  expect([...panels[0].filtered!]).toEqual([1, 2]);
  expect(await histogramSvg(output, view)).toContain('Median of all: 10');
});

test('an address that names what the chart lacks is not applied in silence', () => {
  const subject = readOutput(output);
  const link = [
    ...new URLSearchParams('chart1.origin=SFO&chart1.hour=9..2&chart1.gate=4&chart10.x=1')
  ];
  const { state, unknown } = fromParameters(
    'chart1',
    link,
    readView(view, subject),
    subject.columns
  );
  expect(unknown).toEqual(['origin: SFO', 'hour: 9..2', 'gate: 4']);
  expect(toParameters('chart1', state, subject.columns)).toEqual([['chart1', 'all']]);
});
