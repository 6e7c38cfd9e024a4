/** Held rows: where they go, how they are released, and what else is left in the output folder. */
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { readNote } from '../../../src/core/review/note.js';
import { seeded } from '../../support/property.js';
import { memory } from './memory.js';

const TEXT = '# %% [markdown]\n# # Sales in REGION\n\n# %% tags=["summary"]\nfigures(REGION)\n';
const PAGES = { text: TEXT, patterns: ['m/{REGION}.html'], index: 'm/index.html' };

/** `sales` has each region's figure, as Python writes it. */
function shop(sales: Record<string, string>) {
  const all = memory();
  const runs: string[] = [];
  all.world.resultOf = source => {
    const region = /^figures\('(\w+)'/.exec(source)?.[1] ?? '';
    runs.push(...region);
    return `{'Sales': ${sales[region]}}`;
  };
  const filesIn = folder =>
    [...all.disk.keys()]
      .filter(key => key.startsWith(folder))
      .map(key => key.slice(folder.length))
      .sort();
  const read = file => Buffer.from(all.disk.get(file)!).toString();
  const batch = (options = {}) => {
    runs.length = 0;
    return all.batch({ ...PAGES, ...options });
  };
  return { ...all, batch, runs, filesIn, read };
}

test('a held row is in review, and is judged again and released without running', async () => {
  const { batch, runs, filesIn, read } = shop({ A: '1', B: 'nan' });
  expect((await batch()).states).toEqual(['made', 'held']);
  expect(filesIn('m/')).toEqual(['A.html', 'index.html', 'slotbook-batch.jsonl']);
  expect(read('m/index.html')).toMatch(/<th scope="row">B\.html <span[^>]*>Held</);
  expect(read('slotbook-review/index.html')).toMatch(/Sales.*href="m\/B\.html".*--accept blank/s);
  const held = read('slotbook-review/m/B.html');

  expect((await batch({ resume: true, accept: ['feed'] })).states).toEqual(['kept', 'held']);
  expect(runs).toEqual([]);
  const { rows } = await batch({ resume: true, accept: ['blank'] });
  expect(rows[1]).toMatchObject({ state: 'made', doubts: [], accepted: [{ code: 'blank' }] });
  expect([runs, read('m/B.html'), filesIn('slotbook-review/')]).toEqual([[], held, []]);
  expect((await batch({ resume: true })).states).toEqual(['kept', 'kept']);
});

test('a held row runs again once its template or its held copy has changed', async () => {
  const { batch, runs, disk, filesIn, read } = shop({ A: '1', B: 'nan' });
  await batch({ regions: ['B'] });
  await batch({ regions: ['B'], resume: true, text: `${TEXT}# more\n` });
  expect(runs).toEqual(['B']);
  disk.set('slotbook-review/m/B.html', 'my remarks');
  await batch({ regions: ['B'], resume: true, text: `${TEXT}# more\n`, accept: ['blank'] });
  expect([runs, filesIn('slotbook-review/')]).toEqual([['B'], ['m/B.html']]);
  expect(read('slotbook-review/m/B.html')).toBe('my remarks');
});

test("a template's header can accept a kind of doubt", async () => {
  const header = '# ---\n# jupyter:\n#   slotbook:\n#     accept: [blank]\n# ---\n\n';
  expect((await shop({ A: 'None', B: '2' }).batch({ text: header + TEXT })).states).toEqual([
    'made',
    'made'
  ]);
});

test('resuming repeats warnings, which hold a strict batch and are not in the ledger', async () => {
  const { batch, runs, read } = shop({ A: '1', B: '2' });
  const text = `${TEXT}\n# %% [markdown] when="REGION == 'B'"\n# ![](acme.png)\n`;
  const warnings = [[], [expect.stringContaining('acme.png')]];
  for (const resume of [false, true, true]) {
    expect((await batch({ text, resume })).rows.map(row => row.warnings)).toEqual(warnings);
  }
  expect([runs, read('m/slotbook-batch.jsonl').includes('acme')]).toEqual([[], false]);
  expect((await batch({ text, resume: true, strict: true })).states).toEqual(['kept', 'held']);
  expect((await batch({ text, resume: true })).states).toEqual(['kept', 'made']);
});

test("month after month, the folder has only this month's sound reports, and none is lost", async () => {
  const fate = fc.constantFrom('sound', 'nan', 'fails');
  const month = fc.record({ A: fate, B: fate, how: fc.constantFrom('force', 'resume') });
  await fc.assert(
    fc.asyncProperty(fc.array(month, { minLength: 2, maxLength: 4 }), async months => {
      const sales = {};
      const { batch, world, filesIn, read } = shop(sales);
      const last: Record<string, string> = {};
      for (const [n, { how, ...fates }] of months.entries()) {
        const having = wanted => Object.keys(fates).filter(region => fates[region] === wanted);
        Object.keys(fates).forEach(
          each => (sales[each] = fates[each] === 'nan' ? 'nan' : 1000 + n)
        );
        world.failing = having('fails');
        await batch({ text: `${TEXT}# month ${n}\n`, [how]: true });
        const sound = having('sound');
        const pages = filesIn('m/').filter(name => /^[AB]\./.test(name));
        expect(pages).toEqual(sound.map(region => `${region}.html`));
        sound.forEach(region => (last[region] = `<dd>${1000 + n}</dd>`));
        for (const [region, figure] of Object.entries(last)) {
          const earlier = `slotbook-review/m/${region}.earlier.html`;
          expect(read(sound.includes(region) ? `m/${region}.html` : earlier)).toContain(figure);
        }
        expect(filesIn('slotbook-review/').length > 0).toBe(sound.length < 2);
      }
    }),
    seeded(25)
  );
});

test('a note of version 1 opens, a newer one is refused, and a damaged one is none', () => {
  const text = readFileSync('tests/fixtures/formats/review-note-1.json', 'utf8');
  expect(readNote(text, 'n')).toMatchObject({
    state: 'held',
    file: { name: 'AA.html' },
    earlier: { name: 'AA.earlier.html' },
    doubts: [{ code: 'blank', place: 'cell 2' }, { code: 'feed' }]
  });
  expect(() => readNote('{"version": 2}', 'n')).toThrow('n has version 2');
  expect(readNote(text.slice(0, 90), 'n')).toBeUndefined();
  expect(readNote(text.replace('"AA.html"', '"../../AA.html"'), 'n')).toBeUndefined();
});
