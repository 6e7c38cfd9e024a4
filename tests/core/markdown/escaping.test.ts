/** Values in Markdown, read back by JupyterLab's parser and by the one that reports use. */
/* eslint-disable no-control-regex -- Control characters are among the values. */
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import katex from 'katex';
import MarkdownIt from 'markdown-it';
import { marked } from 'marked';
import { newNotebook } from '../../../src/core/notebook/convert.js';
import { convertPyToNb, stripCoda } from '../../../src/core/notebook/index.js';
import { fillTemplate, readTemplate, Template } from '../../../src/core/template/index.js';
import { LINE_BREAK } from '../../../src/core/text/lines.js';
import { seeded } from '../../support/property.js';
import { hazardousText } from '../template/arbitrary.js';

const markdownIt = new MarkdownIt({ html: true });
const RENDERERS = [
  (text: string) => markdownIt.render(text),
  (text: string) => marked.parse(text) as string
];

function filler(source: string, type: 'text' | 'markdown' = 'text') {
  const notebook = newNotebook(
    [
      { cell_type: 'markdown', source },
      { cell_type: 'code', source: 'after' }
    ],
    { slotbook: { slots: { AAA: {} } } }
  );
  const template = readTemplate(JSON.stringify(notebook), 'a.ipynb');
  return (text: string) => fillTemplate(template, { AAA: { text, type } }).notebook;
}

const squeezed = (text: string) => text.replace(/[\s\x1c-\x1e\x85\u2060]+/g, '');
const unescaped = (html: string) => markdownIt.utils.unescapeAll(html.replaceAll('\\', '\\\\'));
const textOf = (html: string) => unescaped(html.replace(/<[^>]*>/g, ''));
// A bare address may become a link, and a dollar sign is kept from MathJax by a span.
const tagsOf = (html: string) =>
  html.replace(/<\/?(?:br|span)>|<a href="(?:http|mailto)[^>]*>|<\/a>/g, '').match(/<\/?\w+/g);

// Markdown has no way to write these.
const showable = hazardousText.filter(
  text => squeezed(text) !== '' && !/[\0-\x08\x0e-\x1b\x1f\x7f-\x84\x86-\x9f\p{Cn}]/u.test(text)
);

test.each([
  'AAA',
  'Before\nAAA\nafter',
  '# AAA',
  'AAA\n---',
  'a **AAA** and *AAA* b',
  '- AAA\n- b',
  '> 1. a AAA',
  'AAA. Then \\AAA, a <AAA b, &AAA; and AAA[a](b) [c]AAA',
  '[AAA](b)',
  '| a | b |\n| - | - |\n| AAA | `AAA` |',
  'a `AAA` and `b AAA AAA` c',
  '```python\nAAA\n```\n\nb',
  '- a\n\n  ~~~\n  x = AAA\n  ~~~\n- b',
  '> ```\n> AAA\n> ```',
  'a\n\n    AAA\n\nb',
  '<div title="AAA">\nAAA\n</div>'
])('text in %j renders as typed', source => {
  const fill = filler(source);
  const plain = RENDERERS.map(render => render(fill('ZZZ').cells[0].source as string));
  fc.assert(
    fc.property(showable, text => {
      const notebook = fill(text);
      expect(stripCoda(notebook).cells).toHaveLength(2);
      RENDERERS.forEach((render, index) => {
        const html = render(notebook.cells[0].source as string);
        const expected = textOf(plain[index]).replaceAll('ZZZ', () => text);
        expect([squeezed(textOf(html)), tagsOf(html)]).toEqual([
          squeezed(expected),
          tagsOf(plain[index])
        ]);
      });
    }),
    seeded(80)
  );
});

test('text in an address stays one part of it', () => {
  const fill = filler('[a](https://x.org/?q=AAA&b=1 "AAA")');
  fc.assert(
    fc.property(showable, text => {
      const [link] = markdownIt.parseInline(fill(text).cells[0].source as string, {})[0].children!;
      expect([...new URL(link.attrGet('href') as string).searchParams]).toEqual([
        ['q', text.split(LINE_BREAK).join('\n')],
        ['b', '1']
      ]);
      expect(squeezed(link.attrGet('title') as string).replaceAll('\ufffd', '')).toBe(
        squeezed(text).replaceAll('\ufffd', '')
      );
    }),
    seeded(80)
  );
  expect(filler('![](AAA)')('https://x.org/a b(1).png?c=d').cells[0].source).toBe(
    '![](https://x.org/a%20b%281%29.png?c=d)'
  );
});

test.each(['$x^AAA + 1$', '$$\\text{in AAA} + 1$$'])(
  'text in %s stays in a formula that parses',
  source => {
    const fill = filler(source);
    fc.assert(
      fc.property(showable, text => {
        const formula = (fill(text).cells[0].source as string).replace(/^\$+|\$+$/g, '');
        expect(formula.replace(/\\[^]/g, '')).not.toMatch(/[$\n<%]/);
        katex.renderToString(formula, { strict: false });
      }),
      seeded(60)
    );
  }
);

test('ordinary text needs no escapes', () => {
  const text = "body_mass_g (g) of O'Hare & Co, -3.5 at https://x.org/a_b for $5";
  expect(filler('About AAA.')(text).cells[0].source).toBe(
    `About ${text.replace('$', '\\$').replace('://', '\\://')}.`
  );
  expect(filler('About AAA.')(text.slice(0, -7)).cells[0].source).toBe(
    `About ${text.slice(0, -7)}.`
  );
});

test.each([
  ['## Notes\n\n- **a** `<b>` $a<b$', '## Notes\n\n- **a** `<b>` $a< b$'],
  ['<script>a</script>', '&lt;script>a&lt;/script>'],
  ['```\nopen', '```\nopen\n```\n'],
  ['a\n\n# Coda', 'a  \n\\\n\\# Coda']
])('a markdown value %j keeps its formatting and nothing more', (text, expected) => {
  expect(filler('AAA', 'markdown')(text).cells[0].source).toBe(expected);
});

test('a markdown value cannot end the Coda that it is in', () => {
  expect(stripCoda(filler('# Coda\n\nAAA', 'markdown')('# Public')).cells).toEqual([]);
});

test.each([
  '# AAA\n\nx = 1\n',
  '# # AAA\n\n# AAA\nx = 1  # AAA\n\ny = 2\n',
  '# %% [markdown]\n# AAA\n\n# %%\n# AAA\nx = 1\n'
])('a comment in %j makes no cell, magic or Coda', source => {
  const shape = ({ cells }: any) =>
    cells.map(({ cell_type, source }: any) =>
      cell_type === 'code' ? source.replace(/ *#.*\n?/g, '').trim() : cell_type
    );
  const expected = shape(convertPyToNb(source));
  const template = readTemplate(source, 'a.py');
  const examples: [string][] = [
    '%%',
    '+',
    '-',
    'a\n%% [raw]',
    'Coda',
    '# Coda: a',
    '!ls',
    'a = %b',
    'ls',
    'why?',
    '~~~',
    'region'
  ].map(text => [text]);
  fc.assert(
    fc.property(showable, AAA => {
      const script = new Template(source);
      expect(shape(stripCoda(convertPyToNb(script.fillText({ AAA }).finish())))).toEqual(expected);
      expect(shape(stripCoda(fillTemplate(template, { AAA }).notebook))).toEqual(expected);
      const blocks = script.fillCommentBlocks({ AAA }).fillValues({ AAA }, { optional: true });
      expect(shape(stripCoda(convertPyToNb(blocks.finish())))).toEqual(expected);
    }),
    { ...seeded(80), examples }
  );
});
