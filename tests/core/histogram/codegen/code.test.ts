import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { ENGLISH } from '../../../../src/core/histogram/chart/translator.js';
import {
  edgesCode,
  librariesFor,
  selectionCode
} from '../../../../src/core/histogram/codegen/code.js';
import { readOutput, StoredSource } from '../../../../src/core/histogram/counts/index.js';
import { arrange } from '../../../../src/core/histogram/explore/arrangement.js';
import { selectedCount } from '../../../../src/core/histogram/explore/selection.js';
import { firstView } from '../../../../src/core/histogram/explore/state.js';
import { askPython } from '../../../support/python.js';

const FRAMES = readFileSync(new URL('frames.py', import.meta.url), 'utf8');

const SHOW = `${FRAMES}
import slotbook
result = []
for variable, names, bins in CASES:
    if isinstance(bins, dict):
        bins = {n: bins[n] for n in (names if isinstance(names, list) else [names]) if n in bins}
    shown = slotbook.histogram(globals()[variable], names, bins=bins, level="stored")
    result.append([variable, shown._repr_mimebundle_()["application/vnd.slotbook.histogram+json"]])
`;

// Each program runs with nothing but its data in scope, as in a notebook that imported nothing.
const RUN = `${FRAMES}
import warnings
warnings.simplefilter("error")
result = []
for variable, code in data:
    scope = {variable: globals()[variable]}
    try:
        exec(code, scope)
        value = scope[code.splitlines()[-1]]
        def counts(part):
            part = part.collect() if isinstance(part, pl.LazyFrame) else part
            found = part[:, -1] if isinstance(part, pl.DataFrame) else part
            kept = [int(count) for count in found]
            return kept if isinstance(part, pl.DataFrame) else sorted(filter(None, kept))
        if code.splitlines()[-1] == "counts":
            result.append([counts(p) for p in (value.values() if isinstance(value, dict) else [value])])
        else:
            value = value.collect() if isinstance(value, pl.LazyFrame) else value
            result.append(len(value.compute() if hasattr(value, "compute") else value))
    except Exception as error:
        result.append(repr(error)[:200])
`;

async function panelsOf(payload) {
  const source = new StoredSource(readOutput(payload), 'no-kernel');
  const { panels } = arrange(source, firstView(source.subject), ENGLISH);
  const totals = await source.count(panels.map(({ query }) => query));
  return panels.map(({ axes }, i) => ({ axes, total: totals[i]! }));
}

const withRuns = (panel, runs) => ({
  ...panel,
  axes: panel.axes.map(axis => ({ ...axis, selection: runs }))
});

test('pandas and Polars select and count the very rows of the chart, for every type', async () => {
  const programs: { variable: string; code: string; expected: unknown }[] = [];
  for (const [variable, payload] of askPython(SHOW)) {
    const origin = { ...payload.origin, variable };
    const panels = await panelsOf(payload);
    const [first, ...others] = panels;
    const bins = Math.min(...first.axes.map(({ edges }) => edges.length - 1));
    for (const library of librariesFor(origin)) {
      for (let bin = others.length ? 0 : -1; bin < bins; bin++) {
        const panel = withRuns(first, bin < 0 ? undefined : [[bin, bin + 1]]);
        const code = selectionCode([panel, ...others], origin, library);
        programs.push({ variable, code, expected: selectedCount(panel) });
      }
      // Polars gives every bin in its place. pandas sorts categories, and lists only those it meets.
      const expected = panels.map(({ total: { counts } }) => [
        ...(library === 'polars' ? counts : counts.filter(n => n).sort())
      ]);
      programs.push({ variable, code: edgesCode(panels, origin, library), expected });
    }
  }
  const found = askPython(
    RUN,
    programs.map(({ variable, code }) => [variable, code])
  );
  const wrong = programs
    .map((program, i) => ({ ...program, found: found[i] }))
    .filter(({ found, expected }) => JSON.stringify(found) !== JSON.stringify(expected));
  expect(programs.length).toBeGreaterThan(400);
  expect(wrong).toEqual([]);
});

const delay = {
  index: 0,
  column: { name: 'delay', kind: 'number', dtype: 'float64' },
  edges: [0, 10, 20.000000000000004],
  log: false
} as const;
const carrier = {
  index: 1,
  column: { name: 'carrier', kind: 'category', categories: ['UA', 'B6', 'EV'] },
  edges: [0, 1, 2, 3],
  log: false
} as const;
const flights = { library: 'pandas', shape: 'frame', variable: 'flights' } as const;

test('the selections of linked charts are joined, and a closed last bin is written so', () => {
  const panels = [
    withRuns({ axes: [delay] }, [[1, 2]]),
    withRuns({ axes: [carrier] }, [
      [0, 1],
      [2, 3]
    ])
  ];
  expect(selectionCode(panels, flights, 'pandas').split('\n')).toEqual([
    'selected = flights[',
    "    (flights['delay'] >= 10)",
    "    & (flights['delay'] <= 20)",
    "    & flights['carrier'].isin(['UA', 'EV'])",
    ']',
    'selected'
  ]);
});

test('a stored variable that is not a name is never written into code, and no other data is used', () => {
  const origin = { ...flights, variable: 'print("run")' };
  const code = selectionCode([{ axes: [delay] }], origin, 'pandas');
  expect(code).not.toContain('print');
  expect(code).toContain('histogram_data = ...');
  const run =
    'df = {"delay": 1}\ntry: exec(data)\nexcept AssertionError as error: result = str(error)';
  expect(askPython(run, code)).toContain('Say which data');
});
