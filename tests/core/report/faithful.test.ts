/** What JupyterLab shows, a report shows. What needs a browser is in ui-tests/report-figures. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { textOf } from '../../../src/core/report/markup.js';
import { code, display, markdown, PIXEL, stream } from './notebooks.js';
import { exportCells, exportMarkdown, exportOutput } from './pages.js';

const cellsOf = name =>
  JSON.parse(readFileSync(`tests/fixtures/report/${name}.ipynb`, 'utf8')).cells;
const count = (html, pattern) => html.match(pattern)?.length ?? 0;
const FORMULA = /class="(katex|slotbook-mathjax)"/g;

describe('maths', () => {
  test.each(['subscripts', 'words-in-maths'])('both formulas of %s are set', async name => {
    const { main, warnings } = await exportCells(cellsOf(name));
    expect([count(main, FORMULA), warnings]).toEqual([2, []]);
  });

  test.each([
    't_\\max',
    'f = \\cases{1 & if $x$ \\cr 0 & else}',
    '\\ce{2H2 + O2 -> 2H2O}',
    '\\pmatrix{a & b \\cr c & d}',
    '\\require{enclose}\\enclose{circle}{x}',
    '\\bbox[yellow]{x} \\unicode{x263A}',
    'x \\tag{1}'
  ])('MathJax sets %s', async tex => {
    const { main, warnings } = await exportMarkdown(`$${tex}$`);
    expect(main).toMatch(/slotbook-mathjax[^]*<svg[^]*<path/);
    expect(warnings).toEqual([]);
  });

  test('a macro holds whichever of the two sets a formula, and only in its own page', async () => {
    const cells = ['$\\newcommand{\\peak}{t}$', '$\\peak_\\max \\def\\low{u}$', '$\\low$'];
    expect((await exportCells(cells.map(each => markdown(each)))).warnings).toEqual([]);
    expect((await exportMarkdown('$\\peak_\\max$')).warnings).toHaveLength(1);
  });

  test('a reference shows the tag, also of an equation below, and outside dollar signs', async () => {
    const { main } = await exportCells([
      markdown('See $\\eqref{b}$, \\eqref{a} and $\\ref{none_such}$.'),
      markdown('\\begin{align}x \\tag{1}\\label{a}\\\\ y \\label{b}\\tag{2b}\\end{align}')
    ]);
    expect(main.match(/(?<=x-tex">\\text\{)[^<]*(?=\})/g)).toEqual(['(2b)', '(1)', 'none\\_such']);
  });

  test('a link in a formula works, unless it would run or cover something', async () => {
    expect((await exportMarkdown('$\\href{https://example.org}{x}$')).main).toContain(
      '<a href="https://example.org">'
    );
    const { main } = await exportMarkdown(
      '$\\href{javascript:go()}{x} \\style{position:fixed}{y} \\class{alert}{z}$'
    );
    expect(main.replace(/aria-label="[^"]*"/, '')).not.toMatch(/javascript|fixed|alert/);
  });

  test('the contents show a formula as the heading does', async () => {
    const { html } = await exportMarkdown('## The $\\alpha$ [test](https://example.org)\n## Next');
    const contents = /<nav[^]*<\/nav>/.exec(html)![0];
    expect(contents).toMatch(/The <span class="katex">[^]*α[^]* test<\/a>/);
    expect(count(contents, /<a /g)).toBe(2);
  });
});

test('a list 60 deep is whole, and one too deep to read is a warning', async () => {
  const list = depth =>
    Array.from({ length: depth }, (_, at) => `${'  '.repeat(at)}- item${at}`).join('\n');
  const { main, warnings } = await exportMarkdown(`${list(60)}\n\nThe end`);
  expect([count(main, /item\d/g), main.includes('The end'), warnings]).toEqual([60, true, []]);
  expect((await exportMarkdown(list(220))).warnings).toEqual([expect.stringContaining('deeply')]);
});

test('only a page with a diagram holds Mermaid', async () => {
  const holds = async source => (await exportMarkdown(source)).html.length > 1_000_000;
  expect(await holds('```mermaid\ngraph LR; A-->B\n```')).toBe(true);
  expect(await holds('```text\nmermaid <div class="slotbook-diagram">\n```')).toBe(false);
});

describe('a progress bar', () => {
  test('whose widget has no state does not read 0%', async () => {
    for (const text of ['Rows:   0%|    | 0/20 [00:00<?, ?it/s]', '0it [00:00, ?it/s]']) {
      const view = { 'application/vnd.jupyter.widget-view+json': { model_id: 'a' } };
      expect(await exportOutput({ ...view, 'text/plain': text })).toMatchObject({
        main: '<main>\n',
        warnings: []
      });
    }
  });

  test('that prints go between shows only its last state', async () => {
    const bar = text => stream(`\r${text}`, 'stderr');
    const outputs = [
      bar('0%|  | 0/2 [00:00<?]'),
      stream('a\n'),
      bar('100%|##| 2/2 [00:01<00:00]\n')
    ];
    const { main } = await exportCells([code('', outputs)]);
    expect(textOf(main)).toBe('a\n100%|##| 2/2 [00:01<00:00]');
  });
});

describe('a chart', () => {
  const VEGA_LITE = 'application/vnd.vegalite.v5+json';
  const specIn = main => JSON.parse(/json">(.*?)<\/script/.exec(main)![1]);

  test('with a trace that Plotly no longer has is a warning', async () => {
    const data = [{ type: 'bar' }, { type: 'heatmapgl' }];
    const { main, warnings } = await exportOutput({ 'application/vnd.plotly.v1+json': { data } });
    expect(warnings).toEqual([expect.stringContaining('"heatmapgl", which a report cannot draw')]);
    expect(main).toContain('slotbook-placeholder');
  });

  test.each([
    [{ field: 'icon' }, `data:image/png;base64,${PIXEL}`, 0],
    [{ value: `data:image/png;base64,${PIXEL}` }, 'https://example.org', 0],
    [{ field: 'icon' }, 'https://example.org/a.png', 1],
    [{ field: 'computed' }, '', 1]
  ])('with images at %j of %s', async (url, icon, warned) => {
    const spec = { mark: 'image', encoding: { url }, datasets: { rows: [{ icon }] } };
    expect((await exportOutput({ [VEGA_LITE]: spec })).warnings).toHaveLength(warned);
  });

  test('keeps the locale of its numbers', async () => {
    const formatLocale = { decimal: ',', thousands: '.', grouping: [3], currency: ['', ' €'] };
    const metadata = { [VEGA_LITE]: { embed_options: { formatLocale } } };
    const { main } = await exportOutput({ [VEGA_LITE]: { mark: 'bar' } }, {}, metadata);
    expect(specIn(main).config.locale).toEqual({ number: formatLocale });
  });
});

test('in a view that is exported alone, a link to another view is text', async () => {
  const cells = [
    markdown('## Here\n\n[a](#Here) [b](#There)', { metadata: { tags: ['brief'] } }),
    markdown('## There')
  ];
  const { main } = await exportCells(cells, { views: [{ name: 'Brief', include: ['brief'] }] });
  expect(main).toContain('<a href="#Here">a</a> <a>b</a>');
});

test("a table's own sheet does not reach another output, and a sheet for classes does", async () => {
  const html = text => display({ 'text/html': text });
  const { main } = await exportCells([
    code('', [
      html('<style>td, .late { color: red }</style><table><tr><td>own</td></tr></table>'),
      html('<table><tr><td>other</td></tr></table>'),
      html('<b class="late">shared</b>')
    ])
  ]);
  expect(main.match(/(?<=slotbook-html)[^"]*/g)).toEqual([
    ' slotbook-scope-0',
    '',
    ' slotbook-scope-0'
  ]);
});
