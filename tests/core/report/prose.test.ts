import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { findExpressions } from '../../../src/core/markdown/expressions.js';
import { textOf } from '../../../src/core/report/markup.js';
import { code, display, markdown } from './notebooks.js';
import { exportCells, exportMarkdown, exportOutput } from './pages.js';

const cellsOf = name =>
  JSON.parse(readFileSync(`tests/fixtures/report/${name}.ipynb`, 'utf8')).cells;
const words = html => textOf(html).replace(/\s+/g, ' ');

function valued(source, text) {
  const result = {
    status: 'ok',
    data: { 'text/plain': text },
    metadata: { slotbook: { after: 1 } }
  };
  return markdown(source, { metadata: { user_expressions: [{ expression: 'v', result }] } });
}

test('an alert is a box, also from an output and around a quotation', async () => {
  const text = '> [!WARNING]\n> Stock is **low**.\n> > Said Ann\n>\n> Order now.\n\nAfter';
  for (const { main } of [
    await exportMarkdown(text),
    await exportOutput({ 'text/markdown': text })
  ]) {
    expect(main.replaceAll('\n', '')).toContain(
      '<div class="alert alert-warning"><p class="alert-title">Warning</p><p>Stock is <strong>low</strong>.</p>' +
        '<blockquote><p>Said Ann</p></blockquote><p>Order now.</p></div><p>After</p>'
    );
  }
});

test('footnotes are numbered through the page, wherever they are defined', async () => {
  const { main } = await exportCells([
    markdown('Rose.[^1] And x^[2].\n\n[^1]: Not windfalls.\n\n    Nor $a_1$.'),
    code('', [display({ 'text/markdown': 'Fell.[^1]\n\n[^1]: Hail.' })]),
    markdown('Held.[^far] Hid.[^private]'),
    markdown('[^far]: From the last cell.'),
    markdown('# Coda\n\n[^private]: Margins.')
  ]);
  expect(words(main.replace(/<math[^]*?<\/math>|\u200b|\u21a9\ufe0e/g, '')).trim()).toBe(
    'Rose.[1] And x^[2]. Not windfalls. Nor a1. Fell.[2] Hail. Held.[3] Hid.[^private] From the last cell.'
  );
  const ids = main.match(/(?<= id=")fn\w+/g)!;
  expect(ids).toEqual(['fnref1', 'fn1', 'fnref2', 'fn2', 'fnref3', 'fn3']);
  expect(main.match(/(?<=href="#)fn\w+/g)!.sort()).toEqual(ids.sort());
});

test.each([
  '<div class="alert alert-info">\nLate: `{python} v`\n</div>',
  '<center>Late: {eval}`v`</center>',
  '```{note}\n:class: wide\nLate: {eval}`v`\n```',
  '````{admonition} Orders\n```{tip}\nLate: `{python} v`\n```\n````',
  '- item\n\n  ~~~{warning}\n  Late: {eval}`v`\n  ~~~',
  'a[^1]\n\n[^1]: Note\n\n    Late: {eval}`v`',
  'Late: [^1]\n\n[^1]: {eval}`v`',
  '> [!NOTE]\n> Late: {eval}`v`'
])('a value is text in %j', async source => {
  const text = '# 1. <b>*x*</b> `{python} v` [^1] $a$';
  const { main, warnings } = await exportCells([valued(source, text)]);
  expect(words(main)).toContain(text);
  expect(main).not.toMatch(/<pre|<code|:class/);
  expect(warnings).toEqual([]);
});

test('a value fills an address and an attribute', async () => {
  const source = '[a](`{python} v`.html) <a href="`{python} v`.pdf">b</a>';
  const { main } = await exportCells([valued(source, 'north')]);
  expect(main.match(/(?<=href=")[^"]*/g)).toEqual(['north.html', 'north.pdf']);
});

test.each([
  'Write ``{python} total`` for that.',
  '<div>``{python} a`` <!-- `{python} b` --> <code>`{python} c`</code></div>',
  '<pre>\n`{python} a`\n</pre>',
  '```{code-block} markdown\n{eval}`a`\n```',
  '````{note}\n```\n{eval}`a`\n```\n````'
])('%j holds no expression', source => expect(findExpressions(source)).toEqual([]));

test("jupyterlab-myst's rich results show their values", async () => {
  const { main } = await exportCells(cellsOf('myst-results'));
  expect(main).toContain('<annotation encoding="application/x-tex">x^2</annotation>');
  expect(words(main)).toMatch(/^12 ; .* ; 3\.5 ; 2024-01-31 ; 2 days, 0:00:00 ; b ; it's$/);
});

test("a table's dollar signs are data, and its formulas are still set", async () => {
  const texts = [
    ...['Cost ($)/Price ($)', 'US$ to CA$', '$10-$20', '10$-20$', '$$-$$$', '$25k–$50k', '$$$$'],
    ...['$$ - $$$', 'US$5/CA$7', '5$ or 10$', 'A$ 5 (NZ$ 6)', '10k$-20k$', '$$ or $$$']
  ];
  const cells = [...texts, '$\\mu$', '$R^2$', '$n$'].map(text => `<td>${text}</td>`);
  const { main } = await exportOutput({ 'text/html': `<table><tr>${cells.join('')}</tr></table>` });
  expect(main.match(/(?<=<td>)[^<]+(?=<\/td>)/g)).toEqual(texts);
  expect(main.match(/<annotation/g)).toHaveLength(3);
});

test('a link to a heading that was left out is plain text', async () => {
  const { main } = await exportCells([
    markdown('[Margins](#Margins) and [notes](#Coda)'),
    markdown('## Margins', { metadata: { tags: ['remove-cell'] } }),
    markdown('# Coda')
  ]);
  expect(main).toContain('<a>Margins</a> and <a>notes</a>');
});
