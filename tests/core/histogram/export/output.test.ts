/** What an exported histogram holds, on generated columns, against their rows. */
import { expect, test } from '@jest/globals';
import { ENGLISH } from '../../../../src/core/histogram/chart/translator.js';
import {
  HISTOGRAM_MIME_TYPE,
  readOutput,
  StoredSource
} from '../../../../src/core/histogram/counts/index.js';
import { arrange } from '../../../../src/core/histogram/explore/arrangement.js';
import { histogramSvg } from '../../../../src/core/histogram/explore/picture.js';
import { firstView } from '../../../../src/core/histogram/explore/state.js';
import { exportOutput } from '../../../../src/core/histogram/export/output.js';
import { exportHistogramOutput } from '../../../../src/core/report/histogram.js';
import { seeded } from '../../../support/property.js';
import { askPython } from '../../../support/python.js';

const python = askPython(
  `
import numpy as np, pandas as pd, slotbook
rng = np.random.default_rng(data["seed"])
H, KEY = slotbook.histogram, "application/vnd.slotbook.histogram+json"
KINDS = [
    lambda n: rng.normal(50_000, 8000, n),
    lambda n: rng.lognormal(3, 1.5, n),
    lambda n: rng.integers(18, 90, n),
    lambda n: np.datetime64("2024-01-01", "ms") + rng.integers(0, 3 * 10**10, n),
]
cases = []
for run in range(data["numRuns"]):
    n = int(10 ** rng.uniform(1, 3.4))
    df = pd.DataFrame({"x": KINDS[run % 4](n), "g": rng.choice([*"ab"], n), "w": rng.uniform(1, 3, n)})
    asked = {"bins": ["round", "auto", 4][run % 3], "by": "g" if rng.random() < 0.4 else None,
             "store": "shown" if run % 12 == 1 else "fine", "weights": "w" if rng.random() < 0.3 else None}
    shown = H(df, "x", **asked)
    cases.append({"output": shown._repr_mimebundle_()[KEY], "x": shown._live.rows.columns[0].array.tolist(),
                  "g": df.g.tolist(), "w": df.w.tolist() if asked["weights"] else [1] * n})
pay = np.r_[np.random.default_rng(0).normal(50000, 8000, 500).round(), 987654]
teams = pd.DataFrame({"x": np.arange(105) + 0.5, "team": [f"team{i}" for i in range(14) for _ in range(14 - i)]})
result = {
    "cases": cases,
    "pay": H(pay, bins=[0, 50000, 100000, 2000000])._repr_mimebundle_(),
    "stacked": H(teams, "x", bins="round", by="team", marks={"Median": "p50"})._repr_mimebundle_()[KEY],
    "facets": H(teams, "x", bins="round", by="team", layout="facet", marks={"Median": "p50"})._repr_mimebundle_()[KEY],
    "teams": H(teams, "team")._repr_mimebundle_()[KEY],
}`,
  seeded(60)
);

test('counts are exact, a part of a drawn bin has five rows or none, and no extreme is an edge', async () => {
  let divided = 0;
  for (const { output, x, g, w } of python.cases) {
    const { payload } = await exportOutput(output);
    const { shown, tables, columns, split } = readOutput(payload);
    const [{ edges }] = tables[0].axes as any;
    const [{ counts }] = (await new StoredSource(readOutput(payload), 'exported').count([
      { axes: [tables[0].axes[0]], split }
    ])) as any;
    const groups = split === undefined ? [undefined] : (columns[split] as any).categories;
    const depth = counts.length / (edges.length - 1);
    const [rows, sums] = [0, 1].map(() => new Float64Array(counts.length));
    x.forEach((value, row) => {
      const bin = edges.findLastIndex(edge => edge <= value);
      const cell = bin * depth + Math.max(0, groups.indexOf(g[row]));
      if (bin >= 0 && bin < edges.length - 1) {
        rows[cell]++;
        sums[cell] += w[row];
      }
    });
    expect(sums.every((sum, cell) => Math.abs(sum - counts[cell]) < 1e-6)).toBe(true);
    const drawn = new Set(shown[0].edges);
    const isPart = (bin: number) => !drawn.has(edges[bin]) || !drawn.has(edges[bin + 1]);
    expect([...rows].filter((n, cell) => n && n < 5 && isPart(Math.floor(cell / depth)))).toEqual(
      []
    );
    divided += +(edges.length > drawn.size);

    expect(JSON.stringify(payload)).not.toContain('stats');
    const ends = x.every(value => value < 100 && value % 1 === 0)
      ? []
      : [Math.min(...x), Math.max(...x)];
    expect(edges.filter(edge => ends.some(end => Math.abs(edge / end - 1) < 1e-12))).toEqual([]);
    // Other edges are worked out from the extremes.
    expect(edges.filter(edge => !drawn.has(edge) && +edge.toPrecision(9) !== edge)).toEqual([]);
  }
  expect(divided).toBeGreaterThan(python.cases.length / 3);
});

test('the top salary is in no part of a notebook, whose reader can still rebin', async () => {
  const output = { output_type: 'display_data', data: python.pay, metadata: {} } as const;
  const exported: any = await exportHistogramOutput(output, false, message => {
    throw new Error(message);
  });
  expect(JSON.stringify(output)).toContain('987654');
  expect(JSON.stringify(exported)).not.toContain('98765');
  const source = new StoredSource(readOutput(exported.data[HISTOGRAM_MIME_TYPE]), 'exported');
  expect(source.subject.tables[0].axes[0].edges.filter(edge => edge >= 1e5)).toEqual([1e5, 2e6]);
  for (const bins of [{ width: 5000 }, { count: 400 }]) {
    const state = { ...firstView(source.subject), axes: { 0: { bins } } };
    expect(arrange(source, state, ENGLISH).panels[0].axes[0].edges).toEqual(
      expect.arrayContaining([40_000, 45_000, 50_000, 55_000, 60_000])
    );
  }
});

test.each([
  ['stacked', undefined, 9, 0],
  ['facets', undefined, 11, 11],
  ['teams', { 0: { zoom: { from: 2, to: 5 }, selection: { codes: [3] } } }, 3, 0]
])(
  '%s: only the categories and medians that are drawn leave',
  async (name, axes, teams, medians) => {
    const view = axes && { version: 2, columns: [0], axes };
    const kept = await exportOutput(python[name], view);
    expect(JSON.stringify(kept).match(/team\d+/g)).toHaveLength(teams);
    expect(readOutput(kept.payload).look?.lines?.[0].groups ?? []).toHaveLength(medians);
    expect(JSON.stringify(kept).includes('"value":52.5')).toBe(name === 'stacked');
    expect(await histogramSvg(kept.payload, kept.view)).toBe(
      await histogramSvg(python[name], view)
    );
  }
);
