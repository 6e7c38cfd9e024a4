import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { findExpressions } from '../../../../src/core/markdown/expressions.js';
import { stripCoda } from '../../../../src/core/notebook/coda.js';
import { convertPyToNb } from '../../../../src/core/notebook/convert.js';
import {
  fillTemplate,
  readTemplate,
  Template,
  TemplateError
} from '../../../../src/core/template/index.js';
import { seeded } from '../../../support/property.js';
import { askPython } from '../../../support/python.js';
import { filled, resolved, sourcesOf, withSlots } from '../templates.js';

const madeOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map(parts => parts.join(''));

describe('a value opens and closes no Coda', () => {
  const values = madeOf(
    'Coda',
    'Coda',
    'coda',
    'End of ',
    '# ',
    '## ',
    '\n',
    '\n\n',
    '5. ',
    ' - x',
    '🔒 ',
    '*',
    '===',
    '```',
    '<h1>',
    '</h1>',
    'Results',
    ' ',
    'Co',
    'da'
  );
  const prose = (text: string) => `# %% [markdown]\n${text.replace(/^/gm, '# ')}`;
  // prettier-ignore
  const places = fc.constantFrom(
    ...['AAA', '# AAA', '## 1. AAA', '# Coda AAA', '# AAA Coda', 'End of AAA', 'AAA\n===', '# `AAA`',
      '# [AAA](#a)', '<h1>AAA</h1>', 'Text\n\nAAA\n\nText', '```\nAAA\n```', '# $AAA$', '# AAA-AAA'].map(prose),
    ...['# AAA\nf()', 'f()\n# # AAA\ng()', 'f()  # AAA', 'AAA', 'f("""\nAAA\n""")', '# Coda AAA\nf()'].map(code => `# %%\n${code}`)
  );
  const around = (place: string, inCoda: boolean) =>
    [...(inCoda ? [prose('## Coda')] : []), place, '# %%\nprobe()'].join('\n\n');
  const isShown = (notebook: any) =>
    stripCoda(notebook).cells.some(({ source }) => source === 'probe()');
  const keeps = (text: string, fill: () => any) => {
    try {
      expect(isShown(fill())).toBe(isShown(convertPyToNb(text)));
    } catch (error) {
      if (!(error instanceof TemplateError)) {
        throw error;
      }
    }
  };

  test('in a form', () => {
    const types = fc.constantFrom('text', 'markdown', 'code');
    fc.assert(
      fc.property(places, fc.boolean(), types, values, (place, inCoda, type, AAA) => {
        const text = withSlots(`AAA: {type: ${type}, required: false}`, around(place, inCoda));
        keeps(text, () => fillTemplate(readTemplate(text), { AAA }).notebook);
      }),
      seeded(1000)
    );
  });

  test("in a script, a cell's title included", () => {
    const titled = fc.constantFrom('# %% AAA\nf()', '# %% Coda AAA\nf()');
    fc.assert(
      fc.property(fc.oneof(places, places, titled), fc.boolean(), values, (place, inCoda, AAA) => {
        const text = around(place, inCoda);
        keeps(text, () => convertPyToNb(new Template(text).fillText({ AAA }).finish()));
      }),
      seeded(1000)
    );
  });

  test('and is written all the same where it can be', () => {
    expect(filled('# # TITLE\n\nf()\n# # TITLE\ng()', { TITLE: '5. Coda - x' })).toEqual([
      '# 5. &#67;oda - x',
      'f()\n# # > 5. Coda - x\ng()'
    ]);
    expect(() => filled('# # Coda THE_END\n\nf()', { THE_END: '- x' })).toThrow(
      'a.py:1:3: THE_END would open or end a Coda'
    );
  });

  test('nor does a nested template', async () => {
    const outer = (body: string) => withSlots('PART: {template: b}', body);
    const inCoda = await resolved({ a: outer('# # Coda\n\nPART\n\nsecret()'), b: '# # Title' });
    expect(() => fillTemplate(inCoda, {})).toThrow('PART would end a Coda here');
    const inCode = await resolved({
      a: outer('if a:\n    PART'),
      b: 'f()\n\n# # Coda\n\nsecret()'
    });
    expect(() => fillTemplate(inCode, {})).toThrow('PART has a Coda, so it must stand alone');
  });
});

describe('inline expressions', () => {
  const values = madeOf(
    '`',
    '`',
    '{python} ',
    '{eval}',
    'x',
    '|',
    '\n',
    '\\',
    '"',
    "'",
    '{',
    '}',
    '$',
    'python',
    ' '
  );
  const cell = (text: string, type: string) =>
    readTemplate(
      withSlots(`AAA: {type: ${type}}`, `# %% [markdown]\n${text.replace(/^/gm, '# ')}`)
    );

  test('have slots of code', () => {
    const text =
      '# It is `{python} total[REGION] * RATE` in REGION, or {eval}`LIMIT`.\n\nLIMIT = 5';
    expect(readTemplate(text).slots.map(({ name, required }) => [name, required])).toEqual([
      ['REGION', true],
      ['RATE', true],
      ['LIMIT', false]
    ]);
    expect(filled(text, { REGION: 'a`b', RATE: '0.50', LIMIT: '6' })).toEqual([
      "It is `{python} total['a\\x60b'] * 0.50` in a\\`b, or {eval}`LIMIT`.",
      'LIMIT = 6'
    ]);
    expect(() =>
      filled(text, { REGION: { text: 'a | b', type: 'expression' }, RATE: '1' })
    ).toThrow('stands in an inline expression');
  });

  test('give Python the value that was typed', () => {
    const templates = [
      '`{python} AAA`',
      '{eval}`"AAA"`',
      '| a |\n| - |\n| `{python} r"AAA"` |',
      '`{python} f"{AAA}"`'
    ].map(text => cell(text, 'text'));
    const cases = fc
      .sample(
        values.filter(text => text !== ''),
        seeded(200)
      )
      .map((AAA, index) => {
        const [source] = sourcesOf(fillTemplate(templates[index % templates.length], { AAA }));
        return { AAA, found: findExpressions(source).map(({ expression }) => expression) };
      });
    expect(
      askPython(
        'result = [[eval(code) for code in case] for case in data]',
        cases.map(({ found }) => found)
      )
    ).toEqual(cases.map(({ AAA }) => [AAA]));
  });

  test('are made by no value', () => {
    const places = fc.constantFrom(
      'AAA',
      '`AAA`',
      '`AAA x`',
      '`{AAA} x`',
      'AAA`x`',
      '{eval}AAA',
      '{AAA}`x`',
      '# AAA AAA',
      '`AAA{python} x`'
    );
    fc.assert(
      fc.property(places, fc.constantFrom('text', 'markdown'), values, (place, type, text) => {
        const template = cell(`${place}\n\n\`{python} own\``, type);
        const [source] = sourcesOf(fillTemplate(template, { AAA: text }, { draft: true }));
        expect(findExpressions(source).filter(({ expression }) => expression !== 'own')).toEqual(
          []
        );
      }),
      seeded(500)
    );
    const script = new Template('# `AAA` and BBB`x`')
      .fillText({ AAA: '{python} x', BBB: '{eval}' })
      .finish();
    expect(findExpressions(script.slice(2))).toEqual([]);
  });
});
