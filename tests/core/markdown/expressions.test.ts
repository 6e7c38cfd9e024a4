import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { findExpressions } from '../../../src/core/markdown/expressions.js';
import { showValues } from '../../../src/core/markdown/results.js';
import { textOf } from '../../../src/core/report/markup.js';
import { seeded } from '../../support/property.js';
import { markdown } from '../report/notebooks.js';

test.each([
  ['a `{python} x + 1` b {eval}`y`', ['x + 1', 'y']],
  ['# `{python} f"{x:.0f}"`\n\n> {eval}``"`" +\n> z``', ['f"{x:.0f}"', '"`" + z']],
  ['| a |\n| - |\n| **`{python} a \\| b`** |', ['a | b']],
  ['```\n`{python} x`\n```\n\n    {eval}`x`\n\n```{python}\nx\n```', []],
  ['<!-- `{python} x` -->\n\na <!-- {eval}`x` -->', []],
  ['`{{python}} x`, `` `{python} x` ``, \\{eval}`x`, `{python}`, `{python}x`, \\`{python} x`', []]
])('the expressions of %j', (source, expressions) => {
  expect(findExpressions(source).map(({ expression }) => expression)).toEqual(expressions);
});

const frozen = JSON.parse(readFileSync('tests/fixtures/formats/expression-results-1.json', 'utf8'));

test("results of version 1, and jupyterlab-myst's, show for ever", () => {
  expect(showValues(frozen)).toEqual(
    markdown("'Tis \\*so\\* has 1.5, **b** and \\[not computed\\].")
  );
});

test('a result is text wherever it stands, and makes no expression', () => {
  const renderer = new MarkdownIt({ html: true });
  const shapeOf = html => html.replace(/<\/?span>/g, '').match(/<\/?\w+/g);
  const place = fc.constantFrom(
    'a X b',
    'X',
    '# X',
    '- **a X**',
    '> X',
    '| h |\n| - |\n| X |',
    '[a X](b)'
  );
  const piece = fc.constantFrom(
    ...'*_`[]<>|#$\\&!-1. a',
    '<b>',
    '`{python} x`',
    '{eval}`x`',
    '&amp;'
  );
  const value = fc
    .array(piece, { minLength: 1, maxLength: 8 })
    .map(parts => `${parts.join('')}z`.trim());
  fc.assert(
    fc.property(place, value, (around, text) => {
      const result = {
        status: 'ok',
        data: { 'text/plain': text },
        metadata: { slotbook: { after: 1 } }
      };
      const metadata = { user_expressions: [{ expression: 'v', result }] };
      const { source } = showValues(
        markdown(around.replace('X', '`{python} v`'), { metadata }) as any
      );
      const [html, plain] = [source, around].map(each => renderer.render(each));
      expect([shapeOf(html), findExpressions(source)]).toEqual([shapeOf(plain), []]);
      expect(textOf(html).replace(/\s+/g, ' ')).toBe(
        textOf(plain)
          .replace('X', () => text)
          .replace(/\s+/g, ' ')
      );
    }),
    seeded(400)
  );
});
