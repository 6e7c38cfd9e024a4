import fs from 'node:fs';
import { afterEach, beforeEach, describe, expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { LEDGER_NAME, readLedger } from '../../../src/core/batch/ledger.js';
import { LOCK_NAME } from '../../../src/core/batch/lock.js';
import { decryptList } from '../../../src/core/batch/source-list.js';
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

/** What a kernel tells of a file that Python opened, as it is now. */
const opened = (disk, path, more = {}) => ({
  ...{ kind: 'file', path, match: '', certainty: 2, hasChanged: false },
  stamp: [disk.get(path).length, 0, disk.get(path)],
  ...more
});

test('a row that read what cannot be compared is made again, except in a retry', async () => {
  const { disk, world, batch } = memory({ 'a.csv': '1' });
  world.readsOf = region => ({ isComplete: region === 'A', sources: [opened(disk, 'a.csv')] });
  await batch();
  expect((await batch({ resume: true, attempt: 'one' })).ran).toEqual(['B']);
  expect((await batch({ resume: true, attempt: 'one' })).ran).toEqual([]);
  disk.set('a.csv', '2');
  expect((await batch({ resume: true, attempt: 'one' })).ran).toEqual(['A', 'B']);
});

test("a worker's copy of a file is not taken for this machine's", async () => {
  const { disk, world, batch } = memory({ 'a.csv': '1' });
  world.readsOf = machine => ({
    machine,
    sources: [opened(disk, 'a.csv', { stamp: [1, 5, machine] })]
  });
  expect((await batch()).states).toEqual(['made', 'made']);
  expect((await batch({ resume: true })).ran).toEqual(['A', 'B']);
});

test('a linked image and the installed packages count', async () => {
  const { disk, world, batch } = memory({ 'logo.svg': '<svg/>', 'env/a-1.dist-info/RECORD': '' });
  world.pageOptions = { readImage: async link => Buffer.from(disk.get(link)!) };
  world.readsOf = () => ({ packages: ['env'] });
  const job = { text: '# ![](logo.svg)\n\nf(REGION)', patterns: base.patterns, resume: true };
  await batch(job);
  expect((await batch(job)).ran).toEqual([]);
  disk.set('logo.svg', '<svg></svg>');
  expect((await batch(job)).ran).toEqual(['A', 'B']);
  disk.set('env/a-2.dist-info/RECORD', '').delete('env/a-1.dist-info/RECORD');
  expect((await batch(job)).ran).toEqual(['A', 'B']);
});

test.each<[string, (region: string) => [string, object?, string[]?], string[]]>([
  ['is replaced', region => [region === 'A' ? '1' : '2'], ['made', 'held', 'held']],
  [
    'changes under the first row',
    row => ['1', { hasChanged: row === 'A' }],
    ['held', 'made', 'made']
  ],
  ['is only touched', region => ['1', { stamp: [1, 0, region] }], ['made', 'made', 'made']],
  [
    'is a cache that a row writes',
    row => [row, {}, row === 'A' ? ['a.csv'] : []],
    ['made', 'made', 'made']
  ],
  [
    'is a database that each row writes',
    row => [row, { certainty: 1, hasChanged: true }],
    ['made', 'made', 'made']
  ]
])('a batch whose data %s', async (_, fate, expected) => {
  const { disk, world, batch } = memory();
  world.readsOf = region => {
    const [text, more, written = []] = fate(region);
    return { sources: [opened(disk.set('a.csv', text), 'a.csv', more)], written };
  };
  const { rows, states } = await batch({ regions: ['A', 'B', 'C'], patterns: base.patterns });
  expect(states).toEqual(expected);
  for (const { doubts } of rows.filter(({ state }) => state === 'held')) {
    expect(doubts).toMatchObject([{ code: 'stale', place: 'a.csv' }]);
  }
});

test('data that is replaced after a row was kept holds the rows that follow', async () => {
  const { disk, world, plan, batch } = memory({ 'a.csv': '1' });
  world.readsOf = () => ({ sources: [opened(disk, 'a.csv')] });
  const job = { patterns: base.patterns, resume: true };
  await batch({ ...job, regions: ['A'] });
  const planned = await plan(job);
  disk.set('a.csv', '2');
  await planned.batch!.run({});
  expect(planned.rows.map(({ state }) => state)).toEqual(['kept', 'held']);
  expect((await batch(job)).states).toEqual(['made', 'made']);
});

describe('a second batch into a folder', () => {
  const LOCK = `m/${LOCK_NAME}`;
  beforeEach(() => void jest.useFakeTimers());
  afterEach(() => void jest.useRealTimers());
  const within = async (milliseconds, work) => {
    const ended = work.catch(error => error.message);
    await jest.advanceTimersByTimeAsync(milliseconds);
    return ended;
  };

  test('is refused while the first runs, and if the first has outdated its plan', async () => {
    const { disk, plan, batch } = memory();
    const [first, late] = [await plan(), await plan()];
    const onChange = () => new Promise<void>(resolve => setTimeout(resolve, 20_000));
    const running = first.batch!.run({ onChange });
    await jest.advanceTimersByTimeAsync(30_000);
    const before = disk.get(LEDGER);
    expect(await within(3000, batch({ force: true }))).toMatch(/^Another batch is writing to m\//);
    expect(disk.get(LEDGER)).toBe(before);
    await within(60_000, running);
    expect(first.rows.map(({ state }) => state)).toEqual(['made', 'made']);
    await expect(late.batch!.run({})).rejects.toThrow('Another batch wrote to m/');
    expect(disk.has(LOCK)).toBe(false);
  });

  test('takes over from one that was killed: at once, if it can tell', async () => {
    const { disk, batch } = memory({ [LOCK]: '{"process":"gone"}' });
    const process = { name: 'here', hasEnded: name => name === 'gone' };
    expect((await batch({ process })).states).toEqual(['made', 'made']);
    disk.set(LOCK, '{"process":"elsewhere"}');
    expect((await within(16_000, batch({ process, force: true }))).ran).toEqual(['A', 'B']);
  });

  test('stops the first, if that was only suspended', async () => {
    const { disk, world, batch } = memory();
    world.readsOf = () => disk.set(LOCK, '{"holder":"second"}') && {};
    await expect(batch()).rejects.toThrow('Another batch is writing');
    expect([...disk.keys()].sort()).toEqual([LEDGER, LOCK]);
  });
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
  expect(disk.get(LEDGER)).toMatch(
    /^\{"version":2\}\n(\{("\w+":"[\da-f]{16}",)+"reads":"[\w+/=]+"\}\n){2}$/
  );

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

test('a ledger of version 2 opens, with its lists of sources', async () => {
  const stored = fs.readFileSync(
    new URL('../../fixtures/formats/batch-ledger-2.jsonl', import.meta.url),
    'utf8'
  );
  const [{ reads }] = readLedger(stored, LEDGER).values();
  expect(decryptList(reads!, 'another recipe')).toBeUndefined();
  expect(decryptList(reads!, 'the recipe')).toEqual({
    sources: [{ kind: 'file', path: 'data/sales.csv', match: '' }],
    isComplete: true,
    packages: [['env', '8ec7223710792051']]
  });
});

test('a damaged ledger needs force, and a newer one is never replaced', async () => {
  const { disk, batch } = memory({ [LEDGER]: '{"version":1}\n<<<<<<<\n' });
  expect((await batch({ resume: true })).problems).toMatchObject([{ code: 'damaged-ledger' }]);
  expect((await batch({ force: true })).states).toEqual(['made', 'made']);
  disk.set(LEDGER, '{"version":3}\n');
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
