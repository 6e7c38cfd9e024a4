import { describe, expect, test } from '@jest/globals';
import { textOf } from '../../../src/core/report/markup.js';
import { renderTerminal } from '../../../src/core/report/text/terminal.js';
import { code, markdown, PIXEL, stream } from './notebooks.js';
import { exportCells, exportMarkdown, exportOutput } from './pages.js';

const formulasOf = html =>
  [...html.matchAll(/x-tex">([^<]*)/g)].map(match => textOf(match[1]).replace(/\s+/g, ' '));

describe('maths', () => {
  test.each([
    ['$a_1 * b_2 * c$ and $ x + y $', ['a_1 * b_2 * c', 'x + y']],
    ['It costs $5 and $10.', []],
    ['$n $ and $ x_1 + x_2$', ['n', 'x_1 + x_2']],
    ['10$-20$, in $ or A$, $5k - $ 10k', []],
    ['From $5-$10, or US$ 7 and 8$ each', []],
    ['$20,000 now and $x^2$ later', ['x^2']],
    ['Price ($) and tax ($), $HOME and $PATH', []],
    ['| Cost $ | Tax $ |\n|-|-|\n| 5$ | 6$ |', []],
    ['| a |\n|-|\n| $|x|$ |', ['|x|']],
    ['\\$a\\$ and \\\\$b\\\\$', []],
    ['`$a$` and\n\n```\n$b$\n```\n\n    $c$\n\n<code>$d$</code>', []],
    ['- item\n\n  ```\n  $a$\n  ```\n\n  $b$', ['b']],
    ['$a\n\nb$', []],
    ['$cov(age, income)$ and $P(rain, wind)$.', ['cov(age, income)', 'P(rain, wind)']],
    ['$ P(rain, wind) $ or $Total Cost$', ['P(rain, wind)', 'Total Cost']],
    ['$5 for adults or US$, 5$/kg and more at 6$/kg', []],
    ['Cost ($/kg) and price ($/kg), $HOME and then/$USER', []],
    ['so $$\na\n- b\n$$ holds', ['a - b']],
    ['> $$\n> a < b\n> $$', ['a < b']],
    ['$\\text{if $x$}$ and $\\sim$10', ['\\text{if $x$}', '\\sim']],
    ['\\\\(a\\\\) and \\\\[b\\\\]', ['a', 'b']],
    [
      '\\begin{align}a &= b\\\\ c &= d\\end{align}',
      ['\\begin{align*}a &= b\\\\ c &= d\\end{align*}']
    ],
    ['<div>$a$</div>\n\n[x](https://example.org/?$a=1&$b=2)', ['a']]
  ])('%j', async (source, formulas) => {
    const { main, warnings } = await exportMarkdown(source);
    expect(formulasOf(main)).toEqual(formulas);
    expect(warnings).toEqual([]);
  });

  test('an escaped dollar sign loses its backslashes', async () => {
    expect((await exportMarkdown('\\$1 and \\\\$2')).main).toContain('$1 and $2');
  });

  test('what MathJax knows is understood, and a macro holds in later cells', async () => {
    const { warnings } = await exportCells([
      markdown('$\\newcommand{\\R}{X}\\newcommand\\sq[1]{#1^2}\\DeclareMathOperator{\\tr}{tr}$'),
      markdown('\\begin{eqnarray}\\sq{\\R} &=& \\tr A \\label{a_b} \\mbox{ok}\\end{eqnarray}')
    ]);
    expect(warnings).toEqual([]);
  });

  test('a formula that cannot be set is shown as its source, with a warning', async () => {
    const { main, warnings } = await exportMarkdown('$\\nosuch{<b>}$');
    expect(main).toContain('\\nosuch{&lt;b&gt;}</code>');
    expect(warnings).toEqual([expect.stringMatching(/^1: .*\\nosuch/)]);
  });

  test('HTML has maths, but not across the cells of a table', async () => {
    const html = '<table><tr><td>$$</td><td>$a &lt; b$</td><td>$$</td></tr></table>';
    expect(formulasOf((await exportOutput({ 'text/html': html })).main)).toEqual(['a < b']);
  });

  test('only the fonts in use are embedded', async () => {
    const fonts = async source =>
      (await exportMarkdown(source)).html.match(/(?<=@font-face\{[^}]{0,40}KaTeX_)\w+/g) ?? [];
    expect(await fonts('No maths for $5')).toEqual([]);
    expect(await fonts('$x + 1$')).toEqual(['Main', 'Math']);
    expect(await fonts('$$\\sum \\mathbb{R} \\mathbf{1}$$')).toEqual([
      'AMS',
      'Main',
      'Main',
      'Size2'
    ]);
  });
});

describe('Markdown', () => {
  test('has the extensions of GitHub', async () => {
    const { main } = await exportMarkdown(
      '~~old~~ www.example.org, setup.py\n\n- [x] done\n\n```sql\nSELECT 1\n```'
    );
    expect(main).toContain(
      '<s>old</s> <a href="http://www.example.org">www.example.org</a>, setup.py'
    );
    expect(main).toMatch(/<input type="checkbox" disabled[^>]* checked/);
    expect(main).toContain('<span class="hljs-keyword">SELECT</span>');
  });

  test('headings get distinct ids, which links in the styles of JupyterLab and GitHub reach', async () => {
    const { html } = await exportMarkdown(
      '# T\n## Data & $x$\n## Übung 1\n## Übung 1\n[a](#data--x) [b](#Übung-1) [c](#übung-1)'
    );
    expect(html.match(/(?<=<h2 id=")[^"]*/g)).toEqual(['Data-&amp;-x', 'Übung-1', 'Übung-1-1']);
    expect(html).toContain(
      '<a href="#Data-&amp;-x">a</a> <a href="#%C3%9Cbung-1">b</a> <a href="#Übung-1">c</a>'
    );
    expect(html.match(/<li class/g)).toHaveLength(3);
  });

  test.each([
    [{ title: 'Given' }, { title: 'Stored' }, '# Heading', 'Given', 1],
    [{}, { title: 'Stored' }, '# Stored', 'Stored', 1],
    [{ fileName: 'in/file.ipynb' }, {}, '# Heading', 'Heading', 1],
    [{ fileName: 'in/file.v2.ipynb' }, {}, '## Section', 'file.v2', 1]
  ])('the title of %j, %j and %j', async (options, metadata, source, title, headings) => {
    const { html } = await exportCells([markdown(source)], options, metadata);
    expect(html).toContain(`<title>${title}</title>`);
    expect(html.match(/<h1/g)).toHaveLength(headings);
  });
});

describe('images', () => {
  const files = {
    'a b.png': Buffer.from(PIXEL, 'base64'),
    '../logo.svg': Buffer.from('<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg"/>'),
    '.env': Buffer.from('KEY=1')
  };
  const readImage = async path => files[path] ?? Promise.reject(new Error('Not in /home/me.'));

  test('attachments and linked files are embedded', async () => {
    const source =
      '![one](attachment:x%20y.png) ![](a%20b.png?v=2) <img src="../logo.svg" width=9>';
    const attachments = { 'x y.png': { 'image/png': PIXEL } };
    const { main, warnings } = await exportCells([markdown(source, { attachments })], {
      readImage
    });
    expect(main.match(/(?<=src="data:)[^;]*/g)).toEqual([
      'image/png',
      'image/png',
      'image/svg+xml'
    ]);
    expect(main).toMatch(/alt="one"[^]*width="9"/);
    expect(warnings).toEqual([]);
  });

  test.each([
    ['.env', 'not an image'],
    ['gone.png', 'Not in /home/me.'],
    ['/a%20b.png', 'Only a path from the folder'],
    ['attachment:none.png', 'no such attachment'],
    ['https://example.org/a.png', 'It is remote']
  ])('%s gets a placeholder and a warning', async (source, reason) => {
    const { main, warnings } = await exportMarkdown(`![Plan](${source})`, { readImage });
    expect(main).toContain('Not included: Plan');
    expect(main).not.toMatch(/<img|home/);
    expect(warnings).toEqual([expect.stringContaining(reason)]);
  });
});

describe('terminal text', () => {
  test.each([
    ['10%\r50%\r100%\ndone', '100%\ndone'],
    ['abcdef\rxy', 'xycdef'],
    ['abcdef\r\x1b[Kxy\r\n', 'xy'],
    ['12\b\b3', '3'],
    ['outer 0\n\rinner 0\x1b[A\router 1\n\rinner 9', 'outer 1\ninner 9'],
    ['\x1b[?25l\x1b]8;;http://a\x1b\\link\x1b]8;;\x1b\\ <b>', 'link <b>']
  ])('%j', (text, shown) => {
    expect(textOf(renderTerminal(text))).toBe(shown);
  });

  test('a log that is longer than the screen keeps every line', () => {
    const lines = Array.from({ length: 300 }, (_, index) => `done ${index}`);
    const log = lines.map(line => `wait\r${line}`).join('\n');
    expect(textOf(renderTerminal(log)).split('\n')).toEqual(lines);
  });

  test('colours hold across merged streams and carriage returns', async () => {
    const outputs = [stream('\x1b[1;31mold'), stream(['\rne', 'w\x1b[0m \x1b[38;5;28mgreen'])];
    const { main } = await exportCells([code('', outputs)]);
    expect(main.match(/<pre/g)).toHaveLength(1);
    expect(main).toContain('<span class="ansi-bold ansi-red-fg">new</span>');
    expect(main).toContain('style="--fg:rgb(0, 135, 0)">green');
  });
});

test.each([
  [{ language_info: { name: 'R' } }, 'f <- function(x) x', 'function'],
  [{ kernelspec: { name: 'j', language: 'julia' } }, 'begin x end', 'begin'],
  [{}, '%%sql\nSELECT 1', 'SELECT'],
  [{}, 'lambda: 1', 'lambda']
])('code is highlighted in the language of %j', async (metadata, source, keyword) => {
  const { main } = await exportCells([code(source)], {}, metadata);
  expect(main).toContain(`<span class="hljs-keyword">${keyword}</span>`);
});
