import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { SlotbookError } from '../../../../src/core/errors.js';
import {
  answersOf,
  cachedLookup,
  columnRequest,
  fillTemplate,
  inputsFromValues,
  readTemplate,
  relativeDate,
  settleInputs,
  withAnswers,
  type ColumnLookup,
  type ColumnValues,
  type Inputs
} from '../../../../src/core/template/index.js';
import { seeded } from '../../../support/property.js';
import { askPython } from '../../../support/python.js';
import { filled, resolved, sourcesOf, withSlots } from '../templates.js';

const column = (kind: ColumnValues['kind'], ...texts: string[]): ColumnValues => ({
  kind,
  values: texts.map(text => ({ text, count: 1 }))
});
const COLUMNS = {
  carrier: column('text', 'AA', 'B6', 'DL', 'UA', 'None'),
  month: column('number', '1', '2.5', '9007199254740993'),
  code: column('text', '001', '1', 'True'),
  zip: column('text', '007', '120'),
  late: column('boolean', 'false', 'true'),
  day: column('date', '2024-01-31')
};
const lookup: ColumnLookup = async ({ path, column: name }) => {
  if (!(name in COLUMNS)) {
    throw new SlotbookError(`${path}: There is no such column.`);
  }
  return path === 'a.csv' ? COLUMNS[name] : undefined;
};
const FILE = 'FILE: {type: path, default: a.csv}';
const valueOf = (name: string, options = 'type: value') =>
  readTemplate(
    withSlots(`${FILE}, AAA: {${options}, of: FILE, column: ${name}}`, 'f(AAA)'),
    'a.py'
  );

describe('a value', () => {
  test.each<[string, any, string]>([
    ['carrier', 'DL', "'DL'"],
    ['carrier', 'None', "'None'"],
    ['month', '1', '1'],
    ['month', '01', '1'],
    ['month', '1.0', '1'],
    ['month', { text: '2.50', type: 'text' }, '2.5'],
    ['month', '9007199254740993', '9007199254740993'],
    ['code', '001', "'001'"],
    ['code', '1', "'1'"],
    ['code', 'True', "'True'"],
    ['late', 'FALSE', 'False'],
    ['day', '2024-01-31', "'2024-01-31'"]
  ])('of %s given as %j is written as %s, also from the record', async (name, AAA, literal) => {
    const [one, list] = [valueOf(name), valueOf(name, 'type: list')];
    for (const [template, given, expected] of [
      [one, AAA, literal],
      [list, AAA.text ?? AAA, `[${literal}]`]
    ]) {
      const { inputs, problems } = await settleInputs(template, { AAA: given }, lookup);
      const stored = JSON.parse(JSON.stringify(inputs));
      expect([problems, sourcesOf(fillTemplate(template, stored))]).toEqual([
        [],
        [`f(${expected})`]
      ]);
      expect((await settleInputs(template, stored, async () => undefined)).inputs).toEqual(stored);
    }
  });

  test.each<[string, Inputs, object]>([
    ['carrier', { AAA: 'dl' }, { severity: 'error', code: 'no-value', near: ['DL'] }],
    [
      'carrier',
      { AAA: 'DX' },
      { message: 'AAA is "DX", which is not in the column "carrier" of a.csv. Did you mean "DL"?' }
    ],
    ['code', { AAA: '01' }, { near: ['001', '1'] }],
    ['month', { AAA: '9007199254740992' }, { code: 'no-value' }],
    ['carrier', { AAA: 'DX', FILE: 'b.csv' }, { severity: 'warning', code: 'no-file' }],
    ['month', { AAA: '1', 'FILE.decimal': ',' }, { severity: 'warning', code: 'other-reader' }],
    ['zip', { AAA: '007' }, { severity: 'warning', code: 'other-reader' }],
    [
      'other',
      { AAA: 'DL' },
      { severity: 'error', message: 'AAA cannot be checked: a.csv: There is no such column.' }
    ]
  ])('of %s with %j is a problem', async (name, inputs, problem) => {
    expect((await settleInputs(valueOf(name), inputs, lookup)).problems).toMatchObject([
      { path: ['AAA'], ...problem }
    ]);
  });

  test('is checked as a default, in a list and in a nested use, with one read of its column', async () => {
    const template = await resolved({
      a: withSlots(
        `${FILE}, AAA: {of: FILE, column: carrier, default: XX}, PART: {template: b}`,
        'f(AAA)\n\nPART'
      ),
      b: withSlots('FILE: {type: path}, BBB: {items: value, of: FILE, column: carrier}', 'f(BBB)')
    });
    let reads = 0;
    const counted = cachedLookup(request => (reads++, lookup(request)));
    await settleInputs(template, {}, counted);
    const { problems } = await settleInputs(template, { PART: [{ BBB: 'AA, ZZ' }] }, counted);
    expect([reads, problems.map(({ path }) => path)]).toEqual([1, [['AAA'], ['PART', 0, 'BBB']]]);
  });

  test('from a file of values keeps its type when the data is not there', () => {
    const template = valueOf('code');
    expect(
      ['1', 1].flatMap(AAA =>
        sourcesOf(fillTemplate(template, inputsFromValues(template, { AAA })))
      )
    ).toEqual(["f('1')", 'f(1)']);
  });

  test('is looked for as the notebook will read the file', () => {
    const template = readTemplate(
      withSlots(
        `${FILE}, GROUP: {of: FILE}, AAA: {of: FILE, column: GROUP}`,
        'slotbook.read_table(FILE, text=["a", GROUP], header=3, decimal=".")'
      )
    );
    expect(columnRequest(template, template.slots[2], {})).toBeUndefined();
    expect(columnRequest(template, template.slots[2], { GROUP: 'b', 'FILE.decimal': ',' })).toEqual(
      {
        path: 'a.csv',
        column: 'b',
        asText: true,
        dialect: { header: '3', decimal: ',' }
      }
    );
  });

  test('may be a list of choices', () => {
    const text = withSlots('AAA: {type: list, choices: [mean, "1", 2]}', 'f(AAA)');
    expect(filled(text, { AAA: '2, 1, mean' })).toEqual(["f([2, '1', 'mean'])"]);
    expect(() => filled(text, { AAA: 'maen' })).toThrow(
      'has an item (1) that must be one of mean, 1, 2'
    );
  });
});

describe("the reader's answers", () => {
  const inputs = withAnswers({ DATA_PATH: 'a.csv' }, 'DATA_PATH', {
    decimal: ',',
    footer: '-1',
    sheet: 'Q"1'
  });

  test.each([
    [
      'slotbook.read_table(DATA_PATH)',
      `slotbook.read_table('a.csv', sheet="Q\\"1", footer=-1, decimal=",")`
    ],
    [
      'read_table("DATA_PATH", decimal=".", text=a)',
      `read_table("a.csv", sheet="Q\\"1", footer=-1, decimal=",", text=a)`
    ],
    [
      'import slotbook as sb\nDATA_PATH = "b"\nsb.read_table(DATA_PATH), pd.read_table(DATA_PATH)',
      `import slotbook as sb\nDATA_PATH = 'a.csv'\nsb.read_table(DATA_PATH, sheet="Q\\"1", footer=-1, decimal=","), pd.read_table(DATA_PATH)`
    ]
  ])('are written into %j', (text, expected) => {
    expect(filled(text, inputs)).toEqual([expected]);
  });

  test('go with the path to a nested template, and come back out of the inputs', async () => {
    const template = await resolved({
      a: withSlots('DATA_PATH: , PART: {template: b}', 'PART'),
      b: 'slotbook.read_table(DATA_PATH)'
    });
    const result = fillTemplate(template, { DATA_PATH: 'a', 'DATA_PATH.date_order': 'dmy' });
    expect(sourcesOf(result)).toEqual([`slotbook.read_table('a', date_order="dmy")`]);
    expect(answersOf(result.inputs, 'DATA_PATH')).toEqual({ dateOrder: 'dmy' });
  });

  test('are refused where they are wrong, or would go unused', () => {
    expect(() =>
      filled('slotbook.read_table(DATA_PATH)', { DATA_PATH: 'a', 'DATA_PATH.decimal': 'x' })
    ).toThrow('must be a point or a comma');
    expect(() => filled('pd.read_csv(DATA_PATH)', inputs)).toThrow(
      'does not pass it to slotbook.read_table'
    );
  });
});

describe('dates', () => {
  const template = readTemplate(
    withSlots(
      'START: {type: date, default: start of last month}, END: {type: date, min: START, max: today, default: end of last month}',
      'f("START", "END")'
    )
  );

  test("relative to a day are pandas' own", () => {
    const days = fc
      .sample(fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true }), seeded(40))
      .map(day => day.toJSON().slice(0, 10));
    const script = `
import pandas as pd
def dates(day):
    found = {"yesterday": day - pd.Timedelta(days=1), "today": day, "in 3 days": day + pd.Timedelta(days=3)}
    for unit, code in dict(week="W", month="M", quarter="Q", year="Y").items():
        for which, steps in dict(last=-1, this=0, next=1).items():
            period = day.to_period(code) + steps
            found[f"start of {which} {unit}"] = period.start_time
            found[f"end of {which} {unit}"] = period.end_time
        if unit != "quarter":
            found[f"13 {unit}s ago"] = day - pd.DateOffset(**{unit + "s": 13})
    return {text: str(date.date()) for text, date in found.items()}
result = [dates(pd.Timestamp(day)) for day in data]`;
    days.push('2024-03-31', '2024-02-29');
    const expected: Record<string, string>[] = askPython(script, days);
    const ours = expected.map((found, index) =>
      Object.fromEntries(Object.keys(found).map(text => [text, relativeDate(text, days[index])]))
    );
    expect(ours).toEqual(expected);
  }, 60_000);

  test('are fixed in the inputs, which fill alike on a later day', () => {
    const first = fillTemplate(template, { END: 'Yesterday' }, { today: '2024-03-15' });
    expect(first.inputs).toEqual({ START: '2024-02-01', END: '2024-03-14' });
    expect(sourcesOf(fillTemplate(template, first.inputs, { today: '2025-01-01' }))).toEqual([
      'f("2024-02-01", "2024-03-14")'
    ]);
  });

  test("are fixed in a nested use, which goes on following its parent's", async () => {
    const outer = await resolved({
      a: withSlots('START: {type: date, default: today}, PART: {template: b}', 'PART'),
      b: withSlots(
        'START: {type: date, default: yesterday}, DAYS: {items: date, default: [tomorrow]}',
        'f("START", "DAYS")'
      )
    });
    const result = fillTemplate(outer, {}, { today: '2024-03-15' });
    expect(result.inputs).toEqual({ START: '2024-03-15', PART: [{ DAYS: "['2024-03-16']" }] });
    expect(sourcesOf(result)).toEqual(['f("2024-03-15", "2024-03-16")']);
  });

  test('are held to another slot and to today, and so are numbers', () => {
    const fill = (END: string) => () => fillTemplate(template, { END }, { today: '2024-03-15' });
    expect(fill('2024-01-31')).toThrow(
      'END must be on or after 2024-02-01 (START), not 2024-01-31.'
    );
    expect(fill('tomorrow')).toThrow(
      'END must be on or before 2024-03-15 (today), not 2024-03-16.'
    );
    const text = withSlots('LOW: {type: number}, HIGH: {min: LOW}', 'f(LOW, HIGH)');
    expect(filled(text, { LOW: '9', HIGH: '10' })).toEqual(['f(9, 10)']);
    expect(() => filled(text, { LOW: '10.5', HIGH: '9' })).toThrow(
      'HIGH must be at least 10.5 (LOW), not 9.'
    );
  });
});

test.each([
  ['AAA: {type: value, of: FILE}', 'has the type value, which needs "column"'],
  ['AAA: {items: value, column: a}', 'has items of the type value, which needs "of"'],
  [
    'AAA: {of: FLIE, column: a}',
    'is a value of FLIE, which is not a slot of the type path. Did you mean FILE?'
  ],
  ['AAA: {items: choice}', 'needs "choices"'],
  ['AAA: {items: text, choices: [a]}', 'has items of the type text, but "choices" is for choice'],
  [
    'AAA: {type: date, min: FILE}',
    'has FILE as its "min", which is not another slot of the type date'
  ],
  ['AAA: {type: date, default: last monht}', 'a relative one is like "start of last month"']
])('the declaration %j is refused', (slot, message) => {
  expect(() => readTemplate(withSlots(`${FILE}, ${slot}`, 'f(AAA)'))).toThrow(message);
});
