import { describe, expect, test } from '@jest/globals';
import {
  fillTemplate,
  inputsFromValues,
  readTemplate,
  settleInputs,
  Spelled
} from '../../../../src/core/template/index.js';
import { filled, fixture, sourcesOf, withHeader, withSlots } from '../templates.js';

const noFiles = async () => undefined;

describe('a constant', () => {
  test('is a slot whose value changes, and whose name stays in code', () => {
    const template = fixture('own-constant.ipynb');
    expect(template.slots).toMatchObject([
      { name: 'STATION_NAME', type: 'text', default: 'Harbour', required: false }
    ]);
    expect(sourcesOf(fillTemplate(template, { STATION_NAME: 'Ridge' }))).toEqual([
      '# Rainfall at Ridge',
      "STATION_NAME = 'Ridge'",
      expect.stringContaining('totals[STATION_NAME]')
    ]);
    expect(sourcesOf(fillTemplate(template, {})).slice(0, 2)).toEqual([
      '# Rainfall at Harbour',
      'STATION_NAME = "Harbour"'
    ]);
  });

  test.each<[string, any, string]>([
    [
      'RATE = 0.5  # RATE\nf(env["RATE"], f"{RATE}")',
      '2',
      'RATE = 2.0  # RATE\nf(env["RATE"], f"{RATE}")'
    ],
    ['RATE: int = -1; f(RATE)', '3', 'RATE: int = 3; f(RATE)'],
    ['RATE = (8, 4)', '(10, 5)', 'RATE = (10, 5)'],
    ['RATE = ["a",\n  "b"]', 'c, d', "RATE = ['c', 'd']"],
    ['RATE = "ONE TWO"', 'x', "RATE = 'x'"],
    ['RATE = 1\nf(RATE)', { text: 'speed', type: 'identifier' }, 'speed = 1\nf(speed)'],
    ['RATE = f"{a}"', 'speed', 'speed = f"{a}"'],
    ['RATE = a * 2', 'speed', 'speed = a * 2'],
    ['if a:\n    RATE = 1', 'speed', 'if a:\n    speed = 1'],
    [
      withHeader('slots: {RATE: {type: integer, min: 1}}', 'RATE = 5\nf(RATE)'),
      '7',
      'RATE = 7\nf(RATE)'
    ],
    [withHeader('slots: {RATE: {type: identifier}}', 'RATE = 5'), 'speed', 'speed = 5']
  ])('in %j given %j gives %j', (text, RATE, expected) => {
    expect(filled(text, { RATE })).toEqual([expected]);
  });

  test('is not shown in prose if it is a secret, or is set in a Coda', () => {
    for (const name of ['DB_PASS', 'PASSPHRASE', 'SECRET_KEY_BASE']) {
      expect(filled(`# Set ${name}.\n\n${name} = "k"`, {})[0]).toBe(`Set ${name}.`);
    }
    const text = '# Set API_KEY and BUCKET.\n\nAPI_KEY = "k"\n\n# # Coda: BUCKET\n\nBUCKET = "b"';
    expect(filled(text, { API_KEY: 'j' })).toEqual([
      'Set API_KEY and BUCKET.',
      "API_KEY = 'j'",
      '# Coda: b',
      'BUCKET = "b"'
    ]);
  });

  test('may hold a slot', () => {
    const text = 'TITLE = "Sales in THE_REGION"';
    expect(filled(text, { THE_REGION: 'East' })).toEqual(['TITLE = "Sales in East"']);
    expect(filled(text, { THE_REGION: 'East', TITLE: 'All' })).toEqual(["TITLE = 'All'"]);
  });

  test('says so when later code replaces the value given', async () => {
    const problems = async (text: string, inputs = {}) =>
      (await settleInputs(readTemplate(text), inputs, noFiles)).problems.map(
        ({ message }) => message
      );
    expect(await problems('SIZE = 1\n\nSIZE = 2', { SIZE: '5' })).toEqual([
      'SIZE is assigned again on line 3, which can replace the value given.'
    ]);
    expect(await problems('SIZE = 1\n\nSIZE = 2')).toEqual([]);
    expect(await problems('SIZE = 1\nSIZE = int(SIZE)', { SIZE: '5' })).toEqual([]);
  });
});

test('a symbol of maths is no slot, and a word that only maths has is folded away', () => {
  const text = '# $X_1 + RATE$ and $$LOG_LOSS$$\n\nf(RATE)';
  expect(readTemplate(text).slots.map(({ name, likely }) => [name, likely])).toEqual([
    ['RATE', true],
    ['LOG_LOSS', false]
  ]);
  expect(filled(text, { RATE: '2' })[0]).toBe('$X_1 + 2$ and $$LOG_LOSS$$');
});

test.each<[string, boolean]>([
  ['from os import *', false],
  ['%run setup.py', false],
  ['%store -r', false],
  ['globals().update(a)', false],
  ['print("from os import *")  # globals()', true]
])('after %j, that an unbound name is required is %s', (line, required) => {
  expect(readTemplate(`${line}\nf(SEEK_END)`).slots).toMatchObject([{ required }]);
});

test('a star import leaves its names alone', () => {
  expect(sourcesOf(fillTemplate(fixture('star-import.ipynb'), {}))[1]).toBe(
    'print(SEEK_END, floor(2.5))'
  );
});

test.each([
  ['AAA * 2', '0.50', '0.50 * 2'],
  ['2 + (AAA)', '1e-4', '2 + (1e-4)'],
  ['AAA * 2', 'Duran', "'Duran' * 2"],
  ['AAA > -1', '007', '7 > -1'],
  ['p < AAA', '0.050', 'p < 0.050'],
  ['a / AAA', '1_000', 'a / 1_000'],
  ['code >= AAA', '007', "code >= '007'"],
  ['a == AAA', '1.10', "a == '1.10'"],
  ['"v" + AAA', '1.10', `"v" + '1.10'`],
  ['folder / AAA', '1.10', "folder / '1.10'"],
  ['a if AAA else b', 'FALSE', 'a if False else b'],
  ['if a or not AAA: f()', 'no', 'if a or not False: f()'],
  ['if AAA: f(AAA)', 'NO', "if 'NO': f('NO')"],
  ['if AAA: f(AAA)', 'false', 'if False: f(False)'],
  ['a not in AAA', 'no', "a not in 'no'"],
  ['f(AAA or "all")', 'no', `f('no' or "all")`]
])('an untyped slot in %j takes %j as in %j', (text, AAA, expected) => {
  expect(filled(text, { AAA })).toEqual([expected]);
});

test('a row of a spreadsheet means what it says', () => {
  expect(
    sourcesOf(fillTemplate(fixture('untyped.py'), { RATE: '0.50', DROP_OUTLIERS: 'FALSE' }))
  ).toEqual(['if False:\n    print("dropped")\nprint(0.50 * 2)']);
});

test("JSON's 1200.0 is an integer", () => {
  const template = readTemplate(
    withSlots('AAA: {type: integer}, BBB: {items: integer}', 'f(AAA, BBB, "AAA")')
  );
  const whole = new Spelled('1200.0', 1200);
  expect(
    sourcesOf(fillTemplate(template, inputsFromValues(template, { AAA: whole, BBB: [whole] })))
  ).toEqual(['f(1200, [1200], "1200")']);
});

test('a date in a case pattern is refused by name', () => {
  const text = withSlots('AAA: {type: date}', 'match a:\n    case [AAA, 1]:\n        pass');
  expect(() => filled(text, { AAA: '2024-03-01' })).toThrow(
    'a.py:9:11: AAA stands in a "case" pattern'
  );
  expect(filled(text, { AAA: { text: 'f(x)', type: 'text' } })[0]).toContain("case ['f(x)', 1]");
});

test('a declared slot may be joined to a word, from version 2 of the header', () => {
  const body =
    '# See big_MONTH.csv\n\nbig_MONTH = f("big_MONTH_THE_END.csv", "BIG_MONTH")\n!ls MONTH_a $a_MONTH';
  const inputs = { MONTH: '2024-03', THE_END: 'x' };
  expect(filled(withSlots('MONTH: , THE_END: ', body), inputs)).toEqual([
    'See big_2024-03.csv',
    'big_MONTH = f("big_2024-03_x.csv", "BIG_MONTH")\n!ls 2024-03_a $a_MONTH'
  ]);
  expect(filled(withHeader('slots: {MONTH: , THE_END: }', body), inputs)[0]).toBe(
    'See big_MONTH.csv'
  );
});

test.each([
  ['pd.read_csv(SALES)', 'path'],
  ['pl.scan_parquet(source=SALES)', 'path'],
  ['with open(SALES, "rb") as f: pass', 'path'],
  ['SALES = "a.csv"\nslotbook.read_table(SALES)', 'path'],
  ['f(DATA_PATH)', 'path'],
  ['f("INPUT_FILE")', 'path'],
  ['f(OUTPUT_PATH)', 'auto'],
  ['open(THE_FILE, "w")', 'auto'],
  ['pd.read_sql(QUERY, db)', 'auto'],
  ['pd.read_csv(a, sep=SEP)', 'auto'],
  ['f(PROFILE)', 'auto'],
  ['pd.read_csv(DATA_URL)', 'auto'],
  [withHeader('slots: {DATA_PATH: {type: text}}', 'open(DATA_PATH)'), 'text']
])('the slot of %j has the type %s', (text, type) => {
  expect(readTemplate(text).slots.map(slot => slot.type)).toEqual([type]);
});

test.each([
  [
    'comment-as-command.py',
    {},
    ['# Tidy prices', expect.stringContaining('\n# copy the list before sorting\n')]
  ],
  [
    'indented-magic.py',
    {},
    ['!echo started', 'for n in (10, 20):\n    %time sum(range(n))\n    pass']
  ],
  [
    'plus-list.py',
    {},
    [
      '# Checks',
      '+ totals add up\n+ no blank dates',
      'total = 1',
      'Then the chart.',
      'print(total)'
    ]
  ],
  ['dp-wizard-tags.py', { TITLE: 'Sums' }, ['# Sums', 'total = 2 + 3', 'print(total)']]
])('%s has the cells that its author meant', (name, inputs, cells) => {
  expect(sourcesOf(fillTemplate(fixture(name), inputs))).toEqual(cells);
});
