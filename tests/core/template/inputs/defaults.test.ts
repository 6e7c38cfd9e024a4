import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { dataPathsOf } from '../../../../src/core/run/data-paths.js';
import {
  checkTemplate,
  fillFileName,
  fillTemplate,
  readTemplate,
  settleInputs
} from '../../../../src/core/template/index.js';
import { readConstant } from '../../../../src/core/python/constants.js';
import { reachDefaults, rebaseInputs } from '../../../../src/lab/templates/paths.js';
import { seeded } from '../../../support/property.js';
import { filled, resolved, sourcesOf, withHeader, withSlots } from '../templates.js';

const FEED = 'DATA_PATH: {type: path, default: feed/flights-MONTH.csv}, MONTH: {type: text}';
const feed = readTemplate(withSlots(FEED, 'read(DATA_PATH)'), 'a.py');

describe('a default that names other slots', () => {
  test('follows them, is not kept among the inputs, and gives way to a value', () => {
    const january = fillTemplate(feed, { MONTH: '2013-01' });
    expect(sourcesOf(january)).toEqual(["read('feed/flights-2013-01.csv')"]);
    expect(january.inputs).toEqual({ MONTH: '2013-01' });
    expect(dataPathsOf(feed, january.inputs)[0].given).toBe('feed/flights-2013-01.csv');
    expect(fillFileName('{DATA_PATH}', feed, january.inputs)).toBe('feed_flights-2013-01.csv');
    const own = fillTemplate(feed, { MONTH: '1', DATA_PATH: 'MONTH.csv' });
    expect(sourcesOf(own)).toEqual(["read('MONTH.csv')"]);
  });

  test('blames the slot that has no value, and only that', () => {
    expect(fillTemplate(feed, {}, { draft: true }).problems).toEqual([
      { path: ['MONTH'], message: 'MONTH needs a value.' }
    ]);
  });

  test.each([
    ['OUT: {default: sales_ONE.csv}', "'sales_7.csv'"],
    ['OUT: {type: integer, default: ONE}', '7'],
    ['OUT: {default: "MID!"}, MID: {default: "ONE and ONE"}', "'7 and 7!'"],
    ['OUT: {type: list, default: [ONE, b]}', "[7, 'b']"],
    ['OUT: {type: list, default: MID}, MID: {type: list, default: [a, b]}', "['a', 'b']"],
    ['OUT: {default: "aONE ONEs OUT"}', "'aONE ONEs OUT'"],
    ['OUT: {choices: [ONE, TWO], default: ONE}', "'ONE'"],
    ['OUT: {type: column, of: FILE, default: ONE}, FILE: {type: path, default: a}', "'ONE'"],
    ['OUT: {default: "a MID"}, MID: {type: text, required: false}', "'a '"]
  ])('%s gives %s', (slots, expected) => {
    expect(filled(withSlots(`${slots}, ONE: {}`, 'f(OUT)'), { ONE: '7' })).toEqual([
      `f(${expected})`
    ]);
  });

  test('keeps a value as data, in text and in code', () => {
    const slots = `WHO: {type: text}, TEXT: {type: text, default: "<WHO>"}, CODE: {type: expression, default: WHO}`;
    const template = readTemplate(withSlots(slots, '# %%\nTEXT\n\n# %%\nCODE'), 'a.py');
    const word = fc.constantFrom('TEXT', 'WHO', "'", '"', '\\', '\n', ' ', '$&', 'f()', '#');
    fc.assert(
      fc.property(fc.array(word, { minLength: 1 }), words => {
        const WHO = words.join('');
        const values = sourcesOf(fillTemplate(template, { WHO })).map(code => readConstant(code));
        expect(values).toEqual([`<${WHO}>`, WHO]);
      }),
      seeded(100)
    );
  });

  test('takes the spelling of its column, until the other slot changes', async () => {
    const slots = `${FEED}, ROW: {type: value, of: DATA_PATH, column: month, default: MONTH}`;
    const template = readTemplate(withSlots(slots, 'f(ROW)'), 'a.py');
    const asked: string[] = [];
    const lookup = async ({ path }) => {
      asked.push(path);
      return { kind: 'number' as const, values: ['1', '2'].map(text => ({ text, count: 1 })) };
    };
    const january = await settleInputs(template, { MONTH: '01' }, lookup);
    expect(sourcesOf(fillTemplate(template, january.inputs))).toEqual(['f(1)']);
    for (const MONTH of ['02', '2']) {
      const { inputs } = await settleInputs(template, { ...january.inputs, MONTH }, lookup);
      expect(sourcesOf(fillTemplate(template, inputs))).toEqual(['f(2)']);
    }
    expect(asked.slice(0, 2)).toEqual(['feed/flights-01.csv', 'feed/flights-02.csv']);
  });

  test('fixes a relative date, until the other slot changes', () => {
    const slots = 'DAYS: {type: integer}, START: {type: date, default: DAYS days ago}';
    const template = readTemplate(withSlots(slots, 'f("START")'), 'a.py');
    const { inputs } = fillTemplate(template, { DAYS: '2' }, { today: '2024-03-15' });
    const later = given => sourcesOf(fillTemplate(template, given, { today: '2024-04-20' }));
    expect(later(inputs)).toEqual(['f("2024-03-13")']);
    expect(later({ ...inputs, DAYS: '3' })).toEqual(['f("2024-04-17")']);
  });

  test('follows an inherited value, and is inherited', async () => {
    const template = await resolved({
      a: withSlots(`${FEED}, PART: {template: b}`, 'PART'),
      b: withSlots('MONTH: {}, DATA_PATH: {}, NAME: {default: of MONTH}', 'f(DATA_PATH, NAME)')
    });
    expect(sourcesOf(fillTemplate(template, { MONTH: 'May' }))).toEqual([
      "f('feed/flights-May.csv', 'of May')"
    ]);
  });

  test('goes on following in another folder', async () => {
    const moved = rebaseInputs(feed, {}, '', 'out');
    expect(sourcesOf(fillTemplate(feed, { ...moved, MONTH: '3' }))).toEqual([
      "read('../feed/flights-3.csv')"
    ]);
    expect(rebaseInputs(feed, moved, 'out', '')).toEqual({});
    const exists = async (folder, path) => folder === '' && path === 'feed';
    expect(await reachDefaults(feed, {}, 'out', [''], exists)).toEqual(moved);
  });

  test('check names a cycle, and counts a default or a title as a use', async () => {
    const slots = 'ONE: {default: a TWO}, TWO: {default: SIX}, SIX: {default: ONE}';
    expect(await checkTemplate(withSlots(slots, 'print(ONE)'), 'a.py')).toMatchObject([
      { severity: 'error', line: 5, message: expect.stringContaining('ONE → TWO → SIX → ONE') }
    ]);
    const header = `report: {author: WHO}\nslots: {${FEED}, WHO: {}}`;
    expect(await checkTemplate(withHeader(header, 'print(DATA_PATH)'), 'a.py')).toEqual([]);
  });
});

describe('the titles of a report', () => {
  const metadataOf = (text: string, inputs) =>
    fillTemplate(readTemplate(text, 'a.py'), inputs).notebook.metadata as any;

  test('have the values, as they were typed', () => {
    const report = 'report: {title: Pack for MONTH, subtitle: DATA_PATH, author: WHO, code: omit}';
    const text = withHeader(`${report}\nslots: {${FEED}, WHO: {}}`, 'read(DATA_PATH)');
    expect(metadataOf(text, { MONTH: '*May*', WHO: 'MONTH <b>' }).slotbook.report).toEqual({
      title: 'Pack for *May*',
      subtitle: 'feed/flights-*May*.csv',
      author: 'MONTH <b>',
      code: 'omit'
    });
  });

  test("include the notebook's own", () => {
    const text = '# ---\n# jupyter:\n#   title: Pack for MONTH\n# ---\n\nprint(MONTH)\n';
    const { title, slotbook } = metadataOf(text, { MONTH: 'May' });
    expect([title, slotbook.report.title]).toEqual([undefined, 'Pack for May']);
  });

  test("keep a blank word, a secret's name, and that of a Coda's constant", () => {
    const body = 'API_KEY = "k1"\nREGION = "East"\nprint("CSV")\n\n# # Coda\n\nRATE = 3';
    const text = withHeader('report: {title: CSV API_KEY RATE REGION}', body);
    expect(metadataOf(text, {}).slotbook.report.title).toBe('CSV API_KEY RATE East');
  });
});
