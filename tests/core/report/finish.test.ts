/** What makes a page one to send: its title block, and no debris. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { exportText } from '../../../src/core/report/formats.js';
import { textOf } from '../../../src/core/report/markup.js';
import { readSettings, storedSettings } from '../../../src/core/report/settings.js';
import { unrunWarnings } from '../../../src/core/report/unrun.js';
import { code, display, markdown, notebook, PIXEL, stream } from './notebooks.js';
import { exportCells } from './pages.js';

const headings = html => [...html.matchAll(/<h1\b[^]*?<\/h1>/g)].map(([each]) => textOf(each));
const byline = html => textOf(/<\/h1>\n?(.*)<\/header>/.exec(html)![1].replaceAll('><', '> <'));
const result = text => ({
  ...display({ 'text/plain': text }),
  output_type: 'execute_result',
  execution_count: 1
});

describe('one title', () => {
  const work = code('total = 1');
  test.each([
    [['# Sales', work, '## Data'], {}, ['Sales']],
    [['# Sales\n\nWords.', work], { title: 'Typed' }, ['Typed']],
    [['Sales\n====='], { title: 'Typed' }, ['Typed']],
    [['<center><h1>Sales</h1></center>'], {}, ['Sales']],
    [['<center><h1>Sales</h1></center>'], { title: 'Typed' }, ['Typed']],
    [
      ['# Sales\n\nWords.', code('import os'), '# Data', work, '# Results'],
      {},
      ['Sales', 'Data', 'Results']
    ],
    [['# Sales', work, '# Appendix'], {}, ['Sales', 'Appendix']],
    [['# Sales', work, '# Coda'], {}, ['Sales']],
    [['# Introduction\n\nWords.', '# Results'], {}, ['file', 'Introduction', 'Results']],
    [['# North', work, '# South'], { code: 'omit' }, ['file', 'North', 'South']],
    [['# North', work, '# South'], { title: 'Typed' }, ['Typed', 'North', 'South']],
    [['# 1. Load', work], {}, ['file', '1. Load']],
    [[code('', [display({ 'text/markdown': '# Sales' })])], {}, ['Sales']]
  ])('%j with %j', async (sources, options, expected) => {
    const cells = sources.map(each => (typeof each === 'string' ? markdown(each) : each));
    const { html } = await exportCells(cells, { fileName: 'file.ipynb', ...options });
    expect(headings(html)).toEqual(expected);
    expect(html).toContain(`<title>${expected[0]}</title>`);
  });

  test('a single view keeps the title, and nothing else of its cell', async () => {
    const cells = [
      markdown('# Sales\n\nthe_detail', { metadata: { tags: ['draft'] } }),
      markdown('## Finding', { metadata: { tags: ['brief'] } })
    ];
    const only = async view => (await exportCells(cells, { views: [view] })).html;
    const html = await only({ name: 'Brief', include: ['brief'] });
    expect(headings(html)).toEqual(['Sales']);
    expect(html).not.toContain('the_detail');
    expect(await only({ name: 'Brief', exclude: ['draft'] })).not.toContain('Sales');
  });
});

describe('the title block', () => {
  const timed = time => code('a', [], { execution: { 'shell.execute_reply': time } });

  test('shows what is given as text, and else what the notebook says', async () => {
    const metadata = { subtitle: 'Own', authors: [{ name: 'Sales' }, { name: 'Finance' }] };
    expect(byline((await exportCells([], {}, metadata)).html)).toMatch(/^Own +Sales, Finance$/);
    const given = { subtitle: '<b>Q1', author: 'A & B', date: '2024-03' };
    expect(byline((await exportCells([], given, metadata)).html)).toMatch(
      /^<b>Q1 +A & B +2024-03$/
    );
  });

  test("the run's date is that of the last cell to run, and is never guessed", async () => {
    const cells = [timed('2024-03-09T12:00:00'), timed('2024-03-02T12:00:00')];
    expect(byline((await exportCells(cells, { date: 'run' })).html)).toBe('9 March 2024');
    const ranAt = new Date(2025, 0, 2);
    expect(byline((await exportCells(cells, { date: 'run', ranAt })).html)).toBe('2 January 2025');
    const { html, warnings } = await exportCells([code('a')], { date: 'run' });
    expect(byline(html)).toBe('');
    expect(warnings).toEqual([expect.stringMatching(/^0: The report has no date/)]);
    expect(byline((await exportCells([], { date: 'today' })).html)).toMatch(/^\d+ \w+ 20\d\d$/);
  });

  test('is stored in version 1, which a Slotbook that does not know it still opens', () => {
    const file = 'tests/fixtures/formats/report-settings-1-title-block.json';
    const report = JSON.parse(readFileSync(file, 'utf8'));
    expect(storedSettings(readSettings({ slotbook: { report } }))).toEqual(report);
  });
});

describe('with code omitted', () => {
  const picture = display({ 'image/png': PIXEL });
  const omitted = (outputs, source = 'plot()') =>
    exportCells([code(source, outputs)], { code: 'omit' });

  test.each([
    "<Axes: xlabel='mass'>",
    '<AxesSubplot:>',
    '[<matplotlib.lines.Line2D at 0x7f00>]',
    "Text(0.5, 1.0, 'Sales')",
    '<seaborn.axisgrid.FacetGrid at 0x7f00>',
    'array([[<Axes: >, <Axes: >]], dtype=object)',
    '(array([1., 2.]),\n array([0., 1., 2.]),\n <BarContainer object of 2 artists>)'
  ])('%s goes from beside a picture', async text => {
    expect((await omitted([result(text), picture])).main).not.toContain('<pre');
    expect((await exportCells([code('plot()', [result(text), picture])])).main).toContain(
      'terminal'
    );
  });

  test('a figure that is a result stays, unless it is the limits of an axis', async () => {
    const outputs = [result('(0.0, 10.0)'), picture];
    expect((await omitted(outputs, 'plot()\nlow, high')).main).toContain('(0.0, 10.0)');
    expect((await omitted(outputs, 'plt.xlim(0, 10)')).main).not.toContain('(0.0, 10.0)');
  });

  test("Python's warnings go to the author, and the rest of stderr stays", async () => {
    const text =
      'loading\n/tmp/ipykernel_7/1.py:2: FutureWarning: Old.\n\nUse new.\n  old(sales)\n' +
      'C:\\env\\lib.py:9: UserWarning: Few rows\n  warn(\nloaded\n';
    const { main, warnings } = await omitted([stream(text, 'stderr')]);
    expect(textOf(main)).toBe('loading\nloaded');
    expect(warnings).toEqual([
      '1: A warning is left out with the code. FutureWarning: Old. Use new.',
      '1: A warning is left out with the code. UserWarning: Few rows'
    ]);
  });

  test('a script that only sets up has no placeholder, and one that draws has', async () => {
    const setUp = [
      display({ 'application/javascript': 'window.config = {}' }),
      display({ 'text/html': '<script>window.config = {}</script><style>a {}</style>' })
    ];
    expect(await omitted(setUp)).toMatchObject({ main: '<main>\n', warnings: [] });
    for (const data of [
      { 'application/javascript': 'element.append("42")' },
      { 'text/html': '<div id="a"></div><script>draw("a")</script>' }
    ]) {
      expect((await omitted([display(data)])).main).toContain('slotbook-placeholder');
    }
  });
});

test('a script has no empty cells, and is refused if nothing is left', async () => {
  const hidden = code('a = 1', [stream('1')], { tags: ['remove-input'] });
  const cells = text => text.match(/^# %%.*/gm);
  expect(cells(await exportText(notebook([hidden, code('b = 2')]), 'r.py', {}))).toEqual(['# %%']);
  const warnings: object[] = [];
  const options = { code: 'omit', onWarning: each => warnings.push(each) } as const;
  const prose = await exportText(notebook([markdown('Words'), hidden]), 'r.py', options);
  expect(cells(prose)).toEqual(['# %% [markdown]']);
  expect(warnings).toEqual([{ cell: 0, message: expect.stringContaining('holds only prose') }]);
  await expect(exportText(notebook([hidden]), 'r.py', options)).rejects.toThrow('would be empty');
});

test('cells that never ran are named, but not comments, a Coda or removed cells', () => {
  const cells: any = [
    { ...code('a = 1'), execution_count: 1 },
    code('b'),
    code('# later\n'),
    code('c', [], { tags: ['remove-cell'] }),
    code('d'),
    code('# Coda\ne')
  ];
  expect(unrunWarnings(cells, { code: 'omit' })).toEqual([
    { cell: 0, message: '2 cells have not been run (2, 5), so the export lacks their results.' }
  ]);
  expect(unrunWarnings(cells.slice(0, 1), {})).toEqual([]);
});

test('a page shows the values of expressions, and no export has those of a Coda', async () => {
  const value = (expression, text) => ({
    expression,
    result: { status: 'ok', data: { 'text/plain': text }, metadata: {} }
  });
  const source = '# `{python} name`\n\n`{python} never`\n\n# Coda\n\n`{python} am`';
  const user_expressions = [value('name', "'North'"), value('am', '987654')];
  const cells = [markdown(source, { metadata: { user_expressions } })];
  const { html, warnings } = await exportCells(cells);
  expect(html).toContain('<title>North</title>');
  expect(warnings).toEqual([expect.stringContaining('never has not been run')]);
  const copy = await exportText(notebook(cells), 'r.ipynb', {});
  expect(copy).toMatch(/'North'[^]*\{python\} name/);
  expect(copy).not.toContain('987654');
  expect(await exportText(notebook(cells), 'r.ipynb', { code: 'omit' })).not.toContain('{python}');
});
