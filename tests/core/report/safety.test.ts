import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { SlotbookError } from '../../../src/core/errors.js';
import { escapeHtml } from '../../../src/core/report/markup.js';
import { scopeStyleSheet } from '../../../src/core/report/text/style-sheet.js';
import { seeded } from '../../support/property.js';
import { code, display, markdown, stream } from './notebooks.js';
import { exportCells, exportMarkdown, exportOutput } from './pages.js';

const ACTIVE =
  /<(script|style|iframe|object|embed|form|link|meta|base)\b|<[^<>]* on\w+="|href="javascript/i;

test('no mixture of markup brings a script, a style or an address into the page', async () => {
  const piece = fc.constantFrom(
    ...['<script>', '</script>', '<style>', '</style>', '<svg>', '<math>', '<textarea>', '<!--'],
    ...['<img src=x onerror=go()>', '<a href="javascript:go()">', '[a](javascript:go())', '-->'],
    ...['<a title="', '">', '"', '<', '>', '$', '$$', '`', '\n', '\n\n', '# ', '![', '](', ')'],
    ...['<iframe src=//a>', '<video poster=//a src=//a>', '<table>', '</div>', '</main>', '<h2>'],
    ...['<slotbook-formula>0</slotbook-formula>', '\\href{javascript:go()}{a}', '\x1b[38;2;', 'm']
  );
  const text = fc.array(piece, { maxLength: 14 }).map(pieces => pieces.join(''));
  const property = fc.asyncProperty(text, async source => {
    const types = ['text/html', 'text/latex', 'text/plain', 'application/json'];
    const outputs = [stream(source), ...types.map(type => display({ [type]: source }))];
    const { main } = await exportCells([markdown(source), code(source, outputs), markdown('End')]);
    const tags = main.replace(/(title|alt|id|href)="(?!javascript)[^"<>]*"/g, '');
    expect(tags).not.toMatch(ACTIVE);
    expect(tags).not.toMatch(/<[^<>]* (src|poster)="(?!data:)/);
    expect(main.match(/<div\b/g)!.length).toBe(main.match(/<\/div>/g)!.length);
    expect(main).toContain('<p>End</p>');
  });
  await fc.assert(property, seeded(300));
});

test('any JSON in an output or in metadata gives a page or one of our errors', async () => {
  const keys = ['data', 'layout', 'images', 'frames', 'type', 'model_id', 'alt', 'width', 'name'];
  const more = ['state', 'children', 'outputs', 'value', 'title', 'toString', 'view', 'a'];
  const { json } = fc.letrec(tie => ({
    json: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, 1, 'a', true),
      fc.array(tie('json'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom(...keys, ...more), tie('json'), { maxKeys: 6 })
    )
  }));
  const type = fc.constantFrom(
    ...['slotbook.histogram', 'plotly.v1', 'vega.v5', 'jupyter.widget-view'].map(
      name => `application/vnd.${name}+json`
    )
  );
  const name = fc.constantFrom('OutputModel', 'HTMLModel', 'IntProgressModel', 'SelectModel');
  const property = fc.asyncProperty(type, json, json, name, async (mime, value, other, model) => {
    const a = { model_name: model, model_module: '@jupyter-widgets/controls', state: value };
    const metadata = {
      language_info: other,
      title: other,
      widgets: { 'application/vnd.jupyter.widget-state+json': { state: { a } } }
    };
    const outputs = [
      display({ [mime]: value }, { [mime]: other }),
      display({ 'image/png': 'AAAA' }, { 'image/png': other }),
      display({ 'application/vnd.jupyter.widget-view+json': { model_id: 'a' } })
    ];
    await exportCells([code('a', outputs)], {}, metadata).then(
      ({ main }) => expect(main).toContain('AAAA'),
      error => expect(error).toBeInstanceOf(SlotbookError)
    );
  });
  await fc.assert(property, seeded(100));
});

test('HTML that nests without end is refused, and the rest is exported', async () => {
  const cells = ['<div>', '<br><i></i>'].map(tags => markdown(`${tags.repeat(20_000)}End`));
  const { main, warnings } = await exportCells(cells);
  expect(warnings).toEqual([expect.stringMatching(/^1: .*more than 5000 tags/)]);
  expect(main.match(/End/g)).toHaveLength(1);
});

test('titles, file names, view names and chart data stay text', async () => {
  const text = '</title></script><script>go()</script><!--"\'';
  const chart = display({ 'application/vnd.vega.v5+json': { title: text } });
  const { html } = await exportCells([code('', [chart], { tags: [text] })], {
    title: text,
    views: [{ name: text, include: [text] }, { name: 'All' }]
  });
  expect(html.includes('<script>go()')).toBe(false);
  expect(JSON.parse(/application\/json">(.*?)<\/script>/.exec(html)![1])).toEqual({ title: text });
  expect((await exportCells([], { fileName: '<b>.ipynb' })).html).toContain('&lt;b&gt;</h1>');
});

test.each([
  ['td, th:is(a, b) { color: red !important }', '.s td,.s th:is(a, b){color:red!important}'],
  [':root { --a: 1 } html body p { top: 0 }', '.s{--a:1}.s p{top:0}'],
  ['@media print { p { top: 0 } }', '@media print{.s p{top:0}}'],
  ['@import "a.css"; @font-face { src: url(a) } @page { margin: 0 }', ''],
  ['p { background: url(//a); mask: u\\72l(//a); top: 0 }', '.s p{top:0}'],
  ['~ p, body + p { top: 0 }', ''],
  ['p::after { content: "</style>" }', '.s p::after{content:"\\3c /style>"}']
])('the style sheet %s is confined', (css, confined) => {
  expect(scopeStyleSheet(css, 's')).toBe(confined);
});

test('only a page with a frame allows other scripts, and only a warned one the network', async () => {
  const local = { 'text/html': '<a href="https://example.org">a</a><script>go()</script>' };
  const remote = { 'text/html': '<script src="https://example.org/lib.js"></script>' };
  const trust = { trust: true };

  const plain = await exportOutput({ 'text/html': '<b>a</b>' }, trust);
  expect(plain.policy).toContain("script-src 'none'");

  const framed = await exportOutput(local, trust);
  expect(framed.main).toMatch(/<iframe[^>]* sandbox="allow-scripts allow-downloads"/);
  expect(framed.policy).toContain("script-src 'unsafe-inline'");
  expect(framed.policy).not.toContain('http');
  expect(framed.warnings).toEqual([]);

  for (const page of [
    await exportOutput(remote, trust),
    await exportOutput(
      { 'text/html': `<iframe srcdoc="${escapeHtml(remote['text/html'])}">` },
      trust
    ),
    await exportMarkdown('![](https://example.org/a.png)', trust)
  ]) {
    expect(page.policy).toContain('https:');
    expect(page.warnings).toEqual([expect.stringContaining('needs the network')]);
  }
});
