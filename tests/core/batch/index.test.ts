import { expect, test } from '@jest/globals';
import { headlineOf, splitFigures } from '../../../src/core/report/figures.js';
import { askPython } from '../../support/python.js';
import { Killed, memory } from './memory.js';

const TEMPLATE = `# %% [markdown]
# # Sales in REGION
#
# For MONTH. <!-- NOTE -->

# %%
connect(PASSWORD)

# %% tags=["summary"]
figures(REGION)

# %% [markdown]
# # Coda
#
# Checked by CHECKER.
`;
const shared = { MONTH: 'March', NOTE: 'a', PASSWORD: 'e', CHECKER: 'i' };
const options = { text: TEMPLATE, shared, patterns: ['m/{REGION}.html'], index: 'index.html' };

const tableOf = html =>
  Array.from(html.matchAll(/<tr>(.*?)<\/tr>/g), ([, row]) =>
    row
      .split(/<\/t[hd]>/)
      .slice(0, -1)
      .map(cell => cell.replace(/<[^>]*>/g, ''))
  );
const factsOf = html =>
  /<p class="slotbook-facts">(.*?)<\/p>/.exec(html)![1].replace(/<[^>]*>/g, '');

function sales() {
  const made = memory();
  made.world.resultOf = source =>
    source.startsWith('figures') ? `{'Total': np.int64(${source.length}), '<b>': '</td>&'}` : 'ok';
  return made;
}

test('the index has the titles, values, figures and links, all as text', async () => {
  const { disk, world, batch } = sales();
  world.failing = ['West'];
  const regions = ['A&B #1', 'North', 'West'];
  await batch({ ...options, regions, report: { code: 'omit' } });
  const html = disk.get('index.html')!;
  expect(tableOf(html)).toEqual([
    ['Report', 'REGION', 'Total', '&lt;b&gt;'],
    ['Sales in A&amp;B #1', 'A&amp;B #1', '17', '&lt;/td&gt;&amp;'],
    ['Sales in North', 'North', '16', '&lt;/td&gt;&amp;'],
    ['West.html Failed', 'West', '', '']
  ]);
  expect(html.match(/<a href="[^"]*"/g)).toEqual([
    '<a href="m/A%26B%20%231.html"',
    '<a href="m/North.html"'
  ]);
  expect(factsOf(html)).toBe('2 reports, 1 failed MONTH: March');
  expect(html).not.toMatch(/PRIVATE|NOTE|PASSWORD|CHECKER/);

  world.failing = [];
  expect(
    (await batch({ ...options, regions, report: { code: 'omit' }, resume: true })).ran
  ).toEqual(['West']);
  expect(tableOf(disk.get('index.html')).map(row => row[2])).toEqual(['Total', '17', '16', '15']);
});

test.each([
  ['in the Coda', `# %% [markdown]\n# # Coda\n\n# %% tags=["summary"]\nfigures(REGION)\n`],
  ['whose output is removed', '# %% tags=["summary", "remove-output"]\nfigures(REGION)\n'],
  ['that gives no dict', '# %% tags=["summary"]\nother(REGION)\n']
])('a summary %s gives a warning and no figures', async (_, text) => {
  for (const pattern of ['{REGION}.html', '{REGION}.ipynb']) {
    const { disk, batch } = sales();
    const { rows } = await batch({ text, patterns: [pattern], index: 'index.html' });
    expect(tableOf(disk.get('index.html'))[0]).toEqual(['Report', 'REGION']);
    expect(rows[0].warnings).toContainEqual(expect.stringContaining('no figures'));
  }
});

test("a killed run does not leave last month's index, and resuming replaces no other page", async () => {
  const { disk, world, batch } = sales();
  await batch(options);
  world.writesLeft = 3;
  await expect(batch({ ...options, force: true })).rejects.toThrow(Killed);
  expect(factsOf(disk.get('index.html')).trim()).toBe('0 reports, 2 not made');
  world.writesLeft = Infinity;
  disk.set('index.html', 'my own page');
  const { problems } = await batch({ ...options, resume: true });
  expect(problems).toMatchObject([
    { message: expect.stringContaining('index.html is not the index') }
  ]);
  const clash = await batch({ ...options, index: 'm/a.HTML', force: true });
  expect(clash.problems).toMatchObject([
    { message: 'm/A.html would also be written by the index.' }
  ]);
});

test("figures are read from what IPython prints for Python's, numpy's and pandas' values", () => {
  const [printed, expected] = askPython(`
import datetime, decimal
import numpy as np, pandas as pd
from IPython.lib.pretty import pretty
cases = [
    (2**70, str(2**70)), (0.1 + 0.2, "0.30000000000000004"), (np.float64(-1e-7), "-1e-07"),
    (np.int64(58665), "58665"), (np.float32(1.5), "1.5"), (np.True_, "True"), (np.str_("UA"), "UA"),
    ("it's \\"a\\": {b}, \\\\ é", "it's \\"a\\": {b}, \\\\ é"), ("007", "007"), ("None", "None"),
    (decimal.Decimal("1.10"), "1.10"), (datetime.date(2013, 1, 9), "2013-01-09"),
    (datetime.datetime(2013, 1, 9, 6, 5), "2013-01-09 06:05"), (pd.Timestamp("2013-01-09"), "2013-01-09"),
    (pd.Period("2013-01"), "2013-01"), (None, ""), (np.float64("nan"), ""), (pd.NA, ""), (pd.NaT, ""),
    ([1, 2], "[1, 2]"),
]
printed = pretty({f"a: {i}": value for i, (value, _) in enumerate(cases)})
result = [printed, [text for _, text in cases]]
`);
  const cell = text =>
    ({
      metadata: { tags: ['summary'] },
      outputs: [{ output_type: 'execute_result', data: { 'text/plain': text } }]
    }) as any;
  const { html, outputs } = splitFigures(cell(printed));
  expect(outputs).toEqual([]);
  expect(headlineOf(html).figures).toEqual(expected.map((text, i) => ({ name: `a: ${i}`, text })));
  expect(['{1, 2}', '{}', "'{a: 1}'"].map(text => splitFigures(cell(text)).html)).toEqual([
    '',
    '',
    ''
  ]);
});

test('the brand reaches the index, and a changed one outdates the reports', async () => {
  const { disk, world, batch } = sales();
  const brandWith = text => ({ findBrand: async () => ({ name: '_brand.yml', text }) });
  world.pageOptions = brandWith('color: {primary: "#7a1f5c"}');
  await batch(options);
  expect(disk.get('index.html')).toContain('#7a1f5c');
  world.pageOptions = brandWith('color: {primary: "#1f5c7a"}');
  expect((await batch({ ...options, resume: true })).ran).toEqual(['A', 'B']);
  world.pageOptions = brandWith('color: [');
  expect(await batch({ ...options, force: true })).toMatchObject({
    ran: [],
    problems: [{ code: 'brand' }]
  });
});
