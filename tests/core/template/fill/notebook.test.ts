import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  fillFileName,
  fillTemplate,
  inputsFromValues,
  joinList,
  parseAssignment,
  readInput,
  readTemplate,
  Spelled,
  splitList
} from '../../../../src/core/template/index.js';
import { seeded } from '../../../support/property.js';
import { hazardousText } from '../arbitrary.js';
import { resolved, sourcesOf, withHeader } from '../templates.js';

const declaring = (options: string, body = 'f(AAA)') =>
  readTemplate(withHeader(`slots: {AAA: {${options}}}`, body), 'a.py');

test.each<[string, any, string]>([
  ['', '7', '7'],
  ['', '-2.5', '-2.5'],
  ['', '1.0', '1.0'],
  ['', '12345678901234567890', '12345678901234567890'],
  ['', 'None', 'None'],
  ['', 'False', 'False'],
  ...['007', '1.10', '1e3', '+1', '-0', ' 7', '1_000', 'true', 'nan'].map(
    (text): [string, string, string] => ['', text, `'${text}'`]
  ),
  ['', { text: '007', type: 'number' }, '7'],
  ['', { text: '7', type: 'text' }, "'7'"],
  ['', { text: '', type: 'text' }, "''"],
  [
    '',
    { text: '{"a": [1.0, null, 12345678901234567890, "\\/"]}', type: 'json' },
    "{'a': [1.0, None, 12345678901234567890, '/']}"
  ],
  ['', '', 'AAA needs a value.'],
  ['', 7, 'AAA must be given as text, or as text with a type.'],
  ['default: 0', '', '0'],
  ['default: "0"', undefined, "'0'"],
  ['type: text', ' ', "' '"],
  ['type: number, max: 2, label: Size', '1e3', 'Size must be at most 2, not 1000.'],
  ['type: number', '1,5', 'AAA must be a number, not "1,5".'],
  ['type: integer', '2.5', 'AAA must be a whole number, not "2.5".'],
  ['type: boolean', 'no', 'False'],
  ['choices: [90, mean]', '90', '90'],
  ['choices: [90, mean]', 'maen', 'AAA must be one of 90, mean, not "maen" (did you mean mean?).'],
  ['type: date', '2024-02-29', 'datetime.date(2024, 2, 29)'],
  ['type: date', '2023-02-29', 'AAA must be a date such as 2024-03-01, not "2023-02-29".'],
  [
    'type: date, min: 2024-01-01',
    '2023-12-31',
    'AAA must be on or after 2024-01-01, not 2023-12-31.'
  ],
  ['type: list', 'a, 7, 007', "['a', 7, '007']"],
  ['type: list', 'a, b\nc', "['a, b', 'c']"],
  ['type: list', '["7", 1.0]', "['7', 1.0]"],
  ['type: list, default: []', '', '[]'],
  ['items: text, min: 2', '1', 'AAA must have at least 2 items, not 1.'],
  ['items: integer', '1, b', 'AAA has an item (2) that must be a whole number, not "b".'],
  ['type: identifier', 'np.größe', 'np.größe'],
  ['type: identifier', 'class', 'AAA must be a Python name, not "class".'],
  ['type: expression', 'a[0] + f(\n1), key=2', 'a[0] + f(\n1), key=2'],
  ['type: expression', 'a) + (b', 'AAA must be a Python expression, but it does not parse.'],
  ['type: expression', 'a)(b', 'AAA must be a Python expression, but it does not parse.'],
  ['type: expression', 'a # b', 'AAA must be a Python expression, but it ends in a comment.'],
  ['type: expression', '"a', 'AAA must be a Python expression, but a string is not closed.']
])('a slot {%s} reads %j as %s', (options, input, expected) => {
  const reading: any = readInput(declaring(options).slots[0], input);
  expect(reading.python ?? reading.message).toBe(expected);
});

test('the items of a list survive being joined', () => {
  fc.assert(
    fc.property(
      fc.array(fc.oneof(hazardousText, fc.constantFrom('7', '1.0', '007', 'None'))),
      items => {
        expect(splitList(joinList(items))).toEqual(items);
      }
    ),
    seeded()
  );
});

test('values from a file keep their types and spellings', () => {
  const template = readTemplate(
    withHeader(
      'slots: {AAA: , BBB: , CCC: , DDD: , EEE: {items: text}}',
      'f(AAA, BBB, CCC, DDD, EEE)'
    ),
    'a.py'
  );
  const values = {
    AAA: '7',
    BBB: null,
    CCC: { a: [new Spelled('1.0', 1), NaN] },
    DDD: new Spelled('007', 7),
    EEE: [new Spelled('1.10', 1.1)]
  };
  expect(sourcesOf(fillTemplate(template, inputsFromValues(template, values)))).toEqual([
    "f('7', None, {'a': [1.0, float('nan')]}, '007', ['1.10'])"
  ]);
});

test('an assignment may name a type', () => {
  expect(['AAA=a=b:c', 'AAA:text=7'].map(parseAssignment)).toEqual([
    ['AAA', 'a=b:c'],
    ['AAA', { text: '7', type: 'text' }]
  ]);
  expect(() => parseAssignment('AAA')).toThrow('is not of the form NAME=TEXT');
  expect(() => parseAssignment('AAA:txet=7')).toThrow('Did you mean text?');
});

test.each([
  ['f(1, AAA, key=AAA)', 'f(1, )'],
  ['x = AAA, "<AAA>", {"k": AAA}, f(1 + AAA, 2)', 'x = None, "<>", {"k": None}, f(1 + None, 2)'],
  ['df.AAA.sum()', 'df.sum()'],
  ['a\nAAA\n# AAA\nif a:\n    AAA', 'a\nif a:\n    pass'],
  ['!ls AAA a', '!ls  a']
])('a blank field in %j gives %j', (body, expected) => {
  expect(sourcesOf(fillTemplate(declaring('required: false', body), {}))).toEqual([expected]);
});

test('0 and False are not blank, and an undeclared word stays when it is', () => {
  const template = declaring('required: false', 'f(AAA, 1)');
  expect(['0', 'False'].flatMap(AAA => sourcesOf(fillTemplate(template, { AAA })))).toEqual([
    'f(0, 1)',
    'f(False, 1)'
  ]);
  expect(sourcesOf(fillTemplate(readTemplate('f("CSV")', 'a.py'), { CSV: '' }))).toEqual([
    'f("CSV")'
  ]);
});

test('code is verbatim only in code', () => {
  const template = declaring('type: expression', '# About AAA.\n\nf(AAA, "AAA")');
  expect(sourcesOf(fillTemplate(template, { AAA: 'a["b"]' }))).toEqual([
    'About a\\["b"\\].',
    'f(a["b"], "a[\\"b\\"]")'
  ]);
});

test('a draft marks values and gaps, and a fill names every problem', () => {
  const template = readTemplate('f(REGION, SIZE)\n\n%%sql\nselect REGION\n', 'a.py');
  const inputs = { REGION: 'a b', SIEZ: '1' };
  const { marks, problems } = fillTemplate(template, inputs, { draft: true });
  expect(marks).toEqual([
    [
      { from: 2, to: 7, slot: 'REGION', filled: true },
      { from: 9, to: 13, slot: 'SIZE', filled: false }
    ],
    [{ from: 13, to: 19, slot: 'REGION', filled: false }]
  ]);
  expect(problems.map(({ path }) => path)).toEqual([['SIEZ'], ['SIZE'], ['REGION']]);
  expect(() => fillTemplate(template, inputs)).toThrow(
    /^a.py: SIEZ is not a slot of this template. Did you mean SIZE\?\na.py:1: SIZE needs a value.\na.py:4:8: REGION stands in the body of %%sql/
  );
});

describe('nested templates', () => {
  const using = (path: string, body = 'PART', options = '') =>
    withHeader(`slots: {PART: {template: ${path}, ${options}}}`, body);
  const b = '# ## COLUMN\n\nplot(COLUMN)\n';

  test('bring their cells, or join the code around them', async () => {
    const template = await resolved({
      a: using('b', 'PART\n\nif a:\n    PART', 'repeat: true'),
      b
    });
    const expected = [
      '## x',
      "plot('x')",
      '## 2',
      'plot(2)',
      "if a:\n    # ## x\n    plot('x')\n    # ## 2\n    plot(2)"
    ];
    expect(sourcesOf(fillTemplate(template, { PART: [{ COLUMN: 'x' }, { COLUMN: '2' }] }))).toEqual(
      expected
    );
    expect(sourcesOf(fillTemplate(template, { PART: '[{"COLUMN": "x"}, {"COLUMN": 2}]' }))).toEqual(
      expected
    );
    expect(sourcesOf(fillTemplate(template, {}))).toEqual(['if a:\n    pass']);
  });

  test('keep their Coda with their own cells, and end it', async () => {
    const template = await resolved({
      a: using('b', 'PART\n\nafter()'),
      b: 'plot()\n\n# # Coda\n\nsave()\n'
    });
    const filled = fillTemplate(template, {});
    expect(sourcesOf(filled)).toEqual(['plot()', '# Coda', 'save()', '*End of Coda*', 'after()']);
    expect(filled.origins).toEqual(['0/0/0', '0/0/1', '0/0/2', '0/0/end', '1']);
  });

  test('have problems of their own', async () => {
    const template = await resolved({ a: using('b'), b });
    expect(fillTemplate(template, {}, { draft: true }).problems).toEqual([
      { path: ['PART', 0, 'COLUMN'], message: 'COLUMN needs a value.' }
    ]);
    expect(() => fillTemplate(template, {})).toThrow('b:1: PART[1].COLUMN needs a value.');
    expect(() => fillTemplate(template, { PART: [{}, {}] })).toThrow('PART must have at most 1');
  });

  test('name a missing file and a cycle', async () => {
    await expect(resolved({ a: using('c') })).rejects.toThrow(
      'a:7: PART needs the template c, which cannot be loaded: No such file.'
    );
    await expect(resolved({ a: using('b'), b: using('c'), c: using('b') })).rejects.toThrow(
      'in a cycle: b → c → b.'
    );
  });

  test('go 32 deep, and no further', async () => {
    const chain = (depth: number, make = using) => ({
      a: make('n1'),
      ...Object.fromEntries(
        Array.from({ length: depth }, (_, at) => [
          `n${at + 1}`,
          at + 1 < depth ? make(`n${at + 2}`) : 'end()'
        ])
      )
    });
    expect(sourcesOf(fillTemplate(await resolved(chain(32)), {}))).toEqual(['end()']);
    await expect(resolved(chain(33))).rejects.toThrow('deeper than the limit of 32');

    // Each of these doubles what the next one gives.
    const twoSlots = await resolved(
      chain(32, path =>
        withHeader(`slots: {ONE: {template: ${path}}, TWO: {template: ${path}}}`, 'ONE\n\nTWO')
      )
    );
    expect(() => fillTemplate(twoSlots, {})).toThrow('the limit of');
    for (const body of ['PART\n\nPART', 'PART\nPART']) {
      const twoSites = await resolved(chain(32, path => using(path, body)));
      expect(() => fillTemplate(twoSites, {})).toThrow('the limit of');
    }
  }, 60_000);
});

describe('a file name', () => {
  const template = readTemplate('f(REGION)', 'a.py');

  test.each([
    ['East 1.5', 'East 1.5'],
    ['../../etc/a', '___.._etc_a'],
    ['..', '__'],
    ['C:\\a\n*', 'C__a__'],
    ['nul', '_nul'],
    ['é'.repeat(200), 'é'.repeat(50)]
  ])('takes %j as %j', (REGION, name) => {
    expect(fillFileName('{{a}}/{REGION}/{REGION}.html', template, { REGION })).toBe(
      `{a}/${name}/${name}.html`
    );
  });

  test('names what it cannot take', () => {
    expect(fillFileName('{id}', template, {}, { extra: { id: '7' } })).toBe('7');
    expect(() => fillFileName('{REGOIN}', template, {})).toThrow('Did you mean REGION?');
    expect(() => fillFileName('{REGION}', template, {})).toThrow('needs a value');
    expect(() => fillFileName('{REGION}', template, { REGION: '../a' }, { strict: true })).toThrow(
      'would lead out of the folder'
    );
  });
});
