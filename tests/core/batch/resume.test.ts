import fs from 'node:fs';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { LEDGER_NAME } from '../../../src/core/batch/ledger.js';
import { seeded } from '../../support/property.js';
import { Killed, memory } from './memory.js';

const LEDGER = `m/${LEDGER_NAME}`;
const header = slots => `# ---\n# jupyter:\n#   slotbook: {slots: ${slots}}\n# ---\n`;
const WITH_DATA = `${header('{DATA: {type: path}}')}print(REGION, DATA)`;

test("a row that failed in a forced run does not keep last month's report", async () => {
  const { disk, world, batch } = memory({ 'month.txt': 'JANUARY' });
  await batch();
  disk.set('month.txt', 'FEBRUARY');
  world.failing = ['B'];
  const { rows } = await batch({ force: true });
  expect(rows[1]).toMatchObject({ state: 'failed', hasOldFile: true });
  expect(disk.get('m/B.ipynb')).toContain('JANUARY');
  world.failing = [];
  expect(await batch({ resume: true })).toMatchObject({ states: ['kept', 'made'], warnings: [] });
  expect(disk.get('m/B.ipynb')).toContain('FEBRUARY');
  expect((await batch({ resume: true })).ran).toEqual([]);
});

const base = { text: WITH_DATA, shared: { DATA: 'a.csv' }, patterns: ['m/{REGION}.html'] };
const inCode = (file, before = '') => ({
  text: `${WITH_DATA}\n${before}\npd.read_csv(${file})`.replace('{DATA:', '{REGION: {}, DATA:')
});
const having = DATA => ({ shared: { DATA } });

test.each<[string, object, object, Record<string, string>, string[]]>([
  ['nothing', {}, {}, {}, []],
  ['a file that no slot names', {}, {}, { 'b.csv': 'new' }, []],
  ['the number of seconds allowed', {}, { execute: { timeout: 5 } }, {}, []],
  ['the template', {}, { text: `${WITH_DATA} # mended` }, {}, ['A', 'B']],
  ['a value', {}, having('b.csv'), {}, ['A', 'B']],
  ["a path slot's file", {}, {}, { 'a.csv': '2' }, ['A', 'B']],
  ['a file that was missing', having('late.csv'), {}, { 'late.csv': '' }, ['A', 'B']],
  ["an untyped slot's file", { text: 'f(REGION, DATA)' }, {}, { 'a.csv': '2' }, ['A', 'B']],
  ['a file that the code reads', inCode('"b.csv"'), {}, { 'b.csv': '2' }, ['A', 'B']],
  ['the file of one row', inCode('"REGION.csv"'), {}, { 'B.csv': '2' }, ['B']],
  [
    'a file that a variable names',
    inCode('file', 'file = Path("b.csv")'),
    {},
    { 'b.csv': '2' },
    ['A', 'B']
  ],
  ['a folder that the code reads', inCode('"d"'), {}, { 'd/new.csv': '' }, ['A', 'B']],
  ["a folder's files", having('d'), {}, { 'd/deep/new.csv': '' }, ['A', 'B']],
  ["a pattern's files", having('d/*.csv'), {}, { 'd/new.csv': '' }, ['A', 'B']],
  ['a file beside those of a pattern', having('d/*.csv'), {}, { 'd/notes.txt': '' }, []],
  ['whether code is left out', {}, { report: { code: 'omit' } }, {}, ['A', 'B']],
  ['whether cells run', { execute: undefined }, { execute: {} }, {}, ['A', 'B']],
  ['the kernel', {}, { execute: { kernel: 'other' } }, {}, ['A', 'B']],
  ['the working folder', having('/a.csv'), { execute: { cwd: 'd' } }, {}, ['A', 'B']],
  ['a report, to nothing', {}, {}, { 'm/B.html': '' }, ['B']]
])('resuming after a change of %s', async (_, first, second, changes, expected) => {
  const { disk, batch } = memory({ 'a.csv': '1', 'b.csv': '1', 'd/old.csv': '1' });
  expect((await batch({ ...base, ...first })).states).toEqual(['made', 'made']);
  Object.entries(changes).forEach(([file, text]) => disk.set(file, text));
  const { ran, problems } = await batch({ ...base, ...first, ...second, resume: true });
  expect([ran, problems]).toEqual([expected, []]);
});

test.each([
  ['pd.read_sql(query, engine)', 'pd.read_sql'],
  ['pd.read_csv("https://example.org/a.csv")', 'pd.read_csv'],
  ['requests.get(address)', 'requests.get'],
  ['pl.scan_csv(f"{month}.csv")', 'pl.scan_csv'],
  ['name = "b.csv"\nfor name in names:\n    pd.read_csv(name)', 'pd.read_csv'],
  ['name = "b.csv"\ndef load(name):\n    return pd.read_csv(name)', 'pd.read_csv'],
  ['name = "b.csv"\nname = name.upper()\nopen(name)', 'open'],
  ['name = "b.csv"\nfor row in pd.read_csv(name):\n    pass', undefined],
  ['open(f"{month}.txt", "w")', undefined]
])('keeping a report that ran %j says what it could not compare', async (code, callee) => {
  const { batch } = memory({ 'a.csv': '1', 'b.csv': '1' });
  const job = { ...base, text: `${WITH_DATA}\npd.read_csv(DATA)\n${code}` };
  expect((await batch(job)).warnings).toEqual([]);
  expect(await batch({ ...job, resume: true })).toMatchObject({
    states: ['kept', 'kept'],
    warnings: callee ? [expect.stringContaining(`data that is read by ${callee}. `)] : []
  });
});

test('a database that a slot names is compared, so keeping its reports needs no warning', async () => {
  const { batch } = memory({ 'a.csv': '1' });
  const job = { ...base, text: `${WITH_DATA}\npd.read_sql(query, sqlite3.connect(DATA))` };
  await batch(job);
  expect(await batch({ ...job, resume: true })).toMatchObject({ ran: [], warnings: [] });
});

test('resuming never replaces a file that no batch made', async () => {
  const { disk, world, batch } = memory({ 'm/A.ipynb': 'mine', 'm/C.ipynb': '' });
  const regions = ['A', 'B', 'C', 'D', 'E'];
  world.failing = ['D'];
  expect(await batch({ regions, resume: true })).toMatchObject({
    states: ['kept', 'made', 'kept', 'failed', 'made'],
    warnings: [expect.stringMatching(/perhaps out of date: m\/A.ipynb, m\/C.ipynb/)]
  });
  world.failing = [];
  disk.set('m/B.ipynb', 'edited').set('m/D.ipynb', 'by hand');
  expect(await batch({ regions, resume: true })).toMatchObject({
    states: ['kept', 'kept', 'made', 'failed', 'kept'],
    warnings: [expect.stringContaining('m/A.ipynb'), expect.stringMatching(/changed.*m\/B.ipynb/)]
  });
  const { states } = await batch({ regions, resume: true, text: 'other(REGION)' });
  expect(states).toEqual(['kept', 'failed', 'made', 'failed', 'made']);
  expect(['A', 'B', 'D'].map(name => disk.get(`m/${name}.ipynb`))).toEqual([
    'mine',
    'edited',
    'by hand'
  ]);
});

test("a row's files are made again together", async () => {
  const { disk, batch } = memory({ 'month.txt': 'JANUARY' });
  const patterns = ['m/{REGION}.html', 'n/{REGION}/r.ipynb'];
  await batch({ patterns });
  disk.set('month.txt', 'FEBRUARY').delete('n/B/r.ipynb');
  expect((await batch({ patterns, resume: true })).ran).toEqual(['B']);
  expect(disk.get('m/B.html')).toContain('FEBRUARY');
});

test('what an earlier run left beside the new reports is named', async () => {
  const { batch } = memory();
  const patterns = ['m/{REGION}/r.ipynb'];
  await batch({ patterns, index: 'm/index.html' });
  await batch({ patterns: ['m/other-{REGION}.ipynb'] });
  expect((await batch({ patterns, regions: ['A'], force: true })).warnings).toEqual([
    'Left by an earlier run, and no part of this one: m/B/r.ipynb.',
    expect.stringContaining('index')
  ]);
});

test('the ledger holds no name or value, and its first version still opens', async () => {
  const { disk, batch } = memory();
  await batch({ regions: ['North', 'South'], patterns: ['m/{REGION}.py'], execute: undefined });
  expect(disk.get(LEDGER)).toMatch(/^\{"version":1\}\n(\{("\w+":"[\da-f]{16}",?)+\}\n){2}$/);

  // It was left by a forced run that replaced "old North" and was killed before "old South".
  const stored = fs.readFileSync(
    new URL('../../fixtures/formats/batch-ledger-1.jsonl', import.meta.url),
    'utf8'
  );
  const later = memory({ [LEDGER]: stored, 'm/North.py': 'by hand', 'm/South.py': 'old South' });
  const options = { regions: ['North', 'South'], patterns: ['m/{REGION}.py'], text: 'new(REGION)' };
  const { states } = await later.batch({ ...options, execute: undefined, resume: true });
  expect(states).toEqual(['failed', 'made']);
});

test('a damaged ledger needs force, and a newer one is never replaced', async () => {
  const { disk, batch } = memory({ [LEDGER]: '{"version":1}\n<<<<<<<\n' });
  expect((await batch({ resume: true })).problems).toMatchObject([{ code: 'damaged-ledger' }]);
  expect((await batch({ force: true })).states).toEqual(['made', 'made']);
  disk.set(LEDGER, '{"version":2}\n');
  const { problems } = await batch({ force: true });
  expect(problems).toMatchObject([{ message: expect.stringContaining('Update Slotbook') }]);
});

test('whatever failed or was killed before, a resumed batch is all of the last month begun', async () => {
  const attempt = fc.record({
    isNewMonth: fc.boolean(),
    failing: fc.subarray(['A', 'B', 'C']),
    // The first write is the ledger's, and a run that is killed before it has not begun.
    writesLeft: fc.oneof(fc.integer({ min: 1, max: 16 }), fc.constant(Infinity)),
    jobs: fc.integer({ min: 1, max: 3 })
  });
  const options = {
    regions: ['A', 'B', 'C'],
    patterns: ['m/{REGION}.ipynb', 'm/{REGION}.txt.ipynb']
  };
  const property = fc.asyncProperty(fc.array(attempt, { maxLength: 5 }), async attempts => {
    const { disk, world, batch } = memory({ 'month.txt': 'month 0.', 'm/A.ipynb': 'unrecorded' });
    for (const [i, { isNewMonth, jobs, ...fate }] of attempts.entries()) {
      const force = isNewMonth || i === 0;
      disk.set('month.txt', force ? `month ${i + 1}.` : disk.get('month.txt')!);
      Object.assign(world, fate);
      await batch({ ...options, jobs, force, resume: !force }).catch(error =>
        expect(error).toBeInstanceOf(Killed)
      );
    }
    Object.assign(world, { failing: [], writesLeft: Infinity });
    const { rows, warnings } = await batch({
      ...options,
      force: !attempts.length,
      resume: !!attempts.length
    });
    expect([rows.length, warnings]).toEqual([3, []]);
    for (const { path } of rows.flatMap(({ outputs }) => outputs)) {
      expect(disk.get(path)).toContain(disk.get('month.txt'));
    }
  });
  await fc.assert(property, seeded(100));
});
