import { describe, expect, test } from '@jest/globals';
import { fillTemplate, readTemplate } from '../../../../src/core/template/index.js';
import {
  handedDown,
  handedDownTo,
  withInherited
} from '../../../../src/core/template/inputs/inheritance.js';
import { filled, resolved, sourcesOf, withSlots } from '../templates.js';

const md = (text: string, options = '') =>
  `# %% [markdown] ${options}\n${text.replace(/^/gm, '# ')}\n\n`;
const code = (text: string, options = '') => `# %% ${options}\n${text}\n\n`;

describe('when', () => {
  test.each<[string, string, string | undefined, boolean]>([
    ['AAA', 'type: boolean', 'yes', true],
    ['AAA', 'type: boolean', 'FALSE', false],
    ['not AAA', 'type: boolean', 'no', true],
    ['AAA', '', 'FALSE', false],
    ['AAA', 'type: text, required: false', undefined, false],
    ['AAA', 'type: text', 'no', true],
    ['AAA', 'type: integer', '0', false],
    ['AAA', 'type: list', '[]', false],
    ["AAA == 'a b'", 'type: text', 'a b', true],
    ["AAA == 'a b'", 'type: text', 'a', false],
    ["AAA != 'a b'", 'type: text', 'a', true],
    ['AAA == 1', 'type: number', '1.0', true],
    ['AAA == 1', 'type: text', '1', true],
    ['AAA == 1', 'type: text', '01', false],
    ['AAA == true', 'type: boolean', 'on', true],
    ["AAA == '2024-03-01'", 'type: date', '2024-03-01', true],
    ['AAA == None', 'required: false', undefined, true]
  ])('%j for {%s} given %j is %s', (when, options, AAA, shown) => {
    const text = withSlots(`AAA: {${options}}`, code('a', `when="${when}"`) + code('b'));
    expect(filled(text, { AAA })).toEqual(shown ? ['a', 'b'] : ['b']);
  });

  test('covers a section down to the next heading of its level', () => {
    const text =
      md('# Title') +
      md('## Method', 'when="SHOW"') +
      code('a') +
      md('### More') +
      md('## Results');
    const template = readTemplate(text, 'a.py');
    expect(template.slots).toMatchObject([
      { name: 'SHOW', type: 'boolean', required: true, line: 4 }
    ]);
    const [without, whole] = ['false', 'true'].map(SHOW => fillTemplate(template, { SHOW }));
    expect([sourcesOf(without), without.origins]).toEqual([
      ['# Title', '## Results'],
      ['0', '4']
    ]);
    expect(whole.notebook.cells.map(cell => cell.metadata)).toEqual(Array(5).fill({}));
    expect(fillTemplate(template, {}, { draft: true }).origins).toHaveLength(5);
  });

  test('asks for no slot that stands only in the cells left out', () => {
    const text = code('f(OTHER)', 'when="SHOW"') + code('g()');
    expect(filled(text, { SHOW: 'no' })).toEqual(['g()']);
    expect(() => filled(text, { SHOW: 'yes' })).toThrow('OTHER needs a value');
    expect(() => filled(text, { OTHER: '1' })).toThrow('SHOW needs a value');
  });

  test('takes no import away from a date', () => {
    const body = code('import datetime', 'when="SHOW"') + code('f(DAY)');
    expect(
      filled(withSlots('SHOW: , DAY: {type: date}', body), { SHOW: 'no', DAY: '2024-03-01' })
    ).toEqual(["f(__import__('datetime').date(2024, 3, 1))"]);
  });
});

describe('each', () => {
  const body =
    md('## CARRIER at AIRPORT\n\n`{python} median[AIRPORT]`', 'each="AIRPORT in AIRPORTS"') +
    code('plot(AIRPORT, "AIRPORT")') +
    code('hub()', `when="AIRPORT == 'EWR'"`) +
    md('## Every AIRPORT');
  const template = readTemplate(withSlots('CARRIER: , AIRPORTS: {type: list}', body), 'a.py');

  test('repeats a section with its item as a slot, known by that item', () => {
    const result = fillTemplate(template, { CARRIER: 'DL', AIRPORTS: "EWR, O'/H, EWR" });
    expect(sourcesOf(result).slice(0, 5)).toEqual([
      "## DL at EWR\n\n`{python} median['EWR']`",
      `plot('EWR', "EWR")`,
      'hub()',
      '## DL at O\'/H\n\n`{python} median["O\'/H"]`',
      `plot("O'/H", "O'/H")`
    ]);
    expect(result.origins.join(' ')).toBe(
      "0@EWR 1@EWR 2@EWR 0@O'%2FH 1@O'%2FH 0@EWR#2 1@EWR#2 2@EWR#2 3"
    );
    expect(result.marks[1].map(({ slot }) => slot)).toEqual(['AIRPORTS', 'AIRPORTS']);
    expect(new Set(result.notebook.cells.map(({ id }) => id)).size).toBe(9);
  });

  test('gives no cell for no item, and one of each in a draft', () => {
    expect(sourcesOf(fillTemplate(template, { CARRIER: 'DL', AIRPORTS: '[]' }))).toEqual([
      '## Every AIRPORT'
    ]);
    expect(sourcesOf(fillTemplate(template, {}, { draft: true }))[1]).toBe(
      'plot(AIRPORT, "AIRPORT")'
    );
  });

  test('nests, needs no header, and has a limit', () => {
    const text = md('# AAA', 'each="AAA in ROWS"') + code('f(AAA, BBB)', 'each="BBB in COLUMNS"');
    expect(filled(text, { ROWS: 'a', COLUMNS: '1, 007' })).toEqual([
      '# a',
      "f('a', 1)",
      "f('a', '007')"
    ]);
    const many = JSON.stringify([...Array(400).keys()]);
    expect(() => filled(text, { ROWS: many, COLUMNS: many })).toThrow(
      'limit of 100000 cells from "each"'
    );
  });

  test('hands its item to a nested template', async () => {
    const outer = await resolved({
      a: withSlots(
        'PORTS: {type: list}, PART: {template: b}',
        code('PART', 'each="PORT in PORTS"')
      ),
      b: 'plot(PORT)'
    });
    const result = fillTemplate(outer, { PORTS: 'a, b' });
    expect([sourcesOf(result), result.origins]).toEqual([
      ["plot('a')", "plot('b')"],
      ['0@a/0/0', '0@b/0/0']
    ]);
    const handed = handedDownTo(outer, 'PART', handedDown(outer, { PORTS: 'a, b' }, new Map()));
    expect(withInherited(outer.nested.get('PART')!, {}, handed)).toEqual({
      PORT: { text: 'a', type: 'text' }
    });
  });
});

test.each([
  [
    code('a', 'when="SHWO"'),
    'a.py:8:1: "when" names SHWO, which is not a slot. Did you mean SHOW?'
  ],
  [code('a', 'when="SHOW and x"'), '"when" must be NAME, not NAME or NAME =='],
  [code('a', 'when="SHOW == x"'), '"when" must be NAME'],
  [code('a', 'when=SHOW'), 'options cannot be read'],
  [code('a', 'each="SHOW"'), '"each" must be ITEM in LIST'],
  [code('a', 'each="x in SHOW"'), '"each" calls its item x'],
  [code('a', 'each="ITEM in SHOW"'), '"each" needs a list, but SHOW has the type boolean.'],
  [md('## A', 'when="SHOW"') + md('More.\n\n## B'), 'a.py:14:3: This ends a section'],
  [md('Text.\n\n# Coda', 'when="SHOW"') + code('a'), 'a Coda starts or ends cannot have'],
  [md('# Coda') + md('End of Coda', 'when="SHOW"'), 'a Coda starts or ends cannot have']
])('%j is refused', (body, message) => {
  expect(() => readTemplate(withSlots('SHOW: {type: boolean}', body), 'a.py')).toThrow(message);
});

test.each([
  [md('## A', 'when="SHOW"') + code('a') + code('# Coda\nb') + code('c'), ['# Coda\nb', 'c']],
  [code('# Coda\nb', 'when="SHOW"') + code('c') + md('End of Coda') + code('d'), ['d']],
  [
    md('# Coda') + md('## A', 'when="SHOW"') + code('c') + md('End of Coda') + code('d'),
    ['# Coda', 'End of Coda', 'd']
  ],
  [
    md('## A', 'when="SHOW"') +
      md('### Coda') +
      code('c') +
      md('End of Coda') +
      code('d') +
      md('## B'),
    ['## B']
  ]
])('a Coda goes whole or stays whole in %j', (body, expected) => {
  expect(filled(body, { SHOW: 'false' })).toEqual(expected);
});

describe('a nested template', () => {
  const files = {
    a: withSlots(
      'CARRIER: {default: AA}, CODE: {type: text, required: false}, PART: {template: b, repeat: true}',
      'PART'
    ),
    b: withSlots('CARRIER: {default: UA}, INNER: {template: c}', '# ## CARRIER\n\nINNER'),
    c: withSlots('CODE: {type: code, required: false}', 'CODE')
  };

  test("takes its own value, then its parent's, then its default", async () => {
    const template = await resolved(files);
    const inputs = { CARRIER: 'DL', PART: [{}, { CARRIER: 'B6' }] };
    const result = fillTemplate(template, inputs);
    expect([sourcesOf(result), result.inputs]).toEqual([['## DL', '## B6'], inputs]);
    expect(sourcesOf(fillTemplate(template, { PART: [{}] }))).toEqual(['## AA']);
  });

  test('inherits through a template that lacks the slot, and keeps text as text', async () => {
    const inputs = { CODE: 'os.remove(a)', PART: [{}] };
    expect(sourcesOf(fillTemplate(await resolved(files), inputs))).toEqual([
      '## AA',
      "'os.remove(a)'"
    ]);
  });
});
