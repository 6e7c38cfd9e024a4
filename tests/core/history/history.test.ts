import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { afterEach, beforeEach, describe, expect, test } from '@jest/globals';
import { textOf } from '../../../src/core/report/markup.js';
import { readTemplate } from '../../../src/core/template/index.js';
import { shops, TEMPLATE } from './shops.js';

let world: ReturnType<typeof shops>;
beforeEach(() => void (world = shops()));
afterEach(() => fs.rmSync(world.root, { recursive: true }));

const MEMORY = 'slotbook-history/shops';
const remembered = () => fs.readdirSync(world.at(MEMORY));

async function month(name: string, amounts: Record<string, number>, options = {}) {
  world.feed(name, amounts);
  return world.batch(name, options);
}

const withSlot = (slot: string, text = TEMPLATE) =>
  text.replace('# ---\n\n', `#       ${slot}\n$&`);

describe('changes', () => {
  test('each report has its own, and the index marks what is new and gone', async () => {
    const first = await month('2024-01', { Alder: 100, Birch: 770 });
    expect(first.notes).toEqual([
      '2024-01 is the first period, so it has nothing to compare with.'
    ]);
    expect([first.changes, first.warnings]).toEqual([[undefined, undefined], []]);

    const second = await month('2024-02', { Alder: 90, Cedar: 600 });
    expect(second.changes).toEqual(['−100 2024-01', undefined]);
    expect(second.rows[0]).toMatchObject({
      numbers: { Sales: 900.25 },
      previous: { Sales: 1000.25 }
    });
    const index = textOf(world.read('out/2024-02/index.html'));
    expect(index).toMatch(/2 reports, 1 new, 1 gone[^]*−100, worse[^]*Cedar New[^]*Birch Gone/);
    expect(world.read('out/2024-02/Alder.html')).not.toMatch(/Birch|Cedar|7700|900\.25|<polyline/);

    const third = await month('2024-03', { Alder: 95, Birch: 700 });
    expect(third.changes).toEqual(['+50 2024-02', '−700 2024-01']);
    expect(world.read('out/2024-03/Alder.html')).toContain('Trend over 3 periods');
    expect(world.read('out/2024-03/index.html')).toMatch(/data-number="-700".*since 2024-01/);
  });

  test("an index does not name another list's rows as gone", async () => {
    world.feed('2024-01', { Alder: 100, Birch: 200, Cedar: 300 });
    world.feed('2024-02', { Alder: 110, Birch: 210, Cedar: 310 });
    const list = (MONTH, client, names) =>
      world.batch(
        names.map(SHOP => ({ MONTH, SHOP })),
        { index: world.at(`${client}/${MONTH}.html`) }
      );
    await list('2024-01', 'ours', ['Alder', 'Birch']);
    await list('2024-01', 'theirs', ['Cedar']);
    await list('2024-02', 'ours', ['Alder']);
    expect(textOf(world.read('ours/2024-02.html'))).toMatch(/^(?![^]*Cedar)[^]*Birch Gone/);
  });

  test('periods go by their dates, a second run replaces the first, and resuming follows it', async () => {
    await month('2024-03', { Alder: 130 });
    expect((await month('Jan 2024', { Alder: 100 })).changes).toEqual([undefined]);
    const resume = () => world.batch('2024-03', { resume: true });
    expect(await resume()).toMatchObject({ states: ['made'], changes: ['+300 Jan 2024'] });
    await month('2024-01', { Alder: 120 });
    expect((await resume()).changes).toEqual(['+100 Jan 2024']);
    const kept = await resume();
    expect(kept.states).toEqual(['kept']);
    expect(kept.rows[0]).toMatchObject({
      numbers: { Sales: 1300.25 },
      previous: { Sales: 1200.25 }
    });
    expect(remembered()).toEqual(['2024-01.jsonl', '2024-03.jsonl']);
  });

  test('names go in the order first made', async () => {
    await month('Winter', { Alder: 100 });
    await month('Spring', { Alder: 110 });
    await month('Winter', { Alder: 105 });
    expect((await month('Autumn', { Alder: 130 })).changes).toEqual(['+200 Spring']);
    expect((await world.batch('Spring')).changes).toEqual(['+50 Winter']);
  });

  test('one batch of several periods takes them in order', async () => {
    const amounts = { '2024-03': 130, '2024-01': 100, '2024-02': 10_000, '2024-04': 170 };
    Object.entries(amounts).forEach(([name, Alder]) => world.feed(name, { Alder }));
    const rows = Object.keys(amounts).map(MONTH => ({ MONTH, SHOP: 'Alder' }));
    expect(await world.batch(rows)).toMatchObject({
      states: ['made', 'made', 'held', 'made'],
      changes: ['+300 2024-01', undefined, undefined, '+400 2024-03']
    });
  });

  test('files tell reports apart, and may be the period', async () => {
    const text = TEMPLATE.replace('period: MONTH', 'period: DATA_PATH').replace(
      '{type: text}',
      '{default: x}'
    );
    let made = 0;
    const run = (files: Record<string, number>) => {
      Object.entries(files).forEach(([name, Alder]) => world.feed(name, { Alder }));
      const rows = Object.keys(files).map(DATA_PATH => ({
        DATA_PATH,
        SHOP: 'Alder',
        n: `${made++}`
      }));
      return world.batch(rows, { text, to: 'out/{n}.html' });
    };
    await run({ 'east-2024-01.csv': 100 });
    expect((await run({ 'west-2024-02.csv': 200 })).changes).toEqual([undefined]);
    const march = await run({
      'west-2024-03-fixed.csv': 220,
      'east-2024-03.csv': 110,
      'north-2024-03.csv': 9
    });
    expect(march.changes).toEqual(['+200 2024-02', '+100 2024-01', undefined]);
    expect(march.notes).toEqual([expect.stringMatching(/^north-2024-03.csv follows no file/)]);
  });

  test('a file with a new name, and a new slot at its default, keep the line', async () => {
    await month('2024-01', { Alder: 100 });
    world.feed('export_88213.csv', { Alder: 110 });
    const text = withSlot('LIMIT: {default: 5}');
    const run = values =>
      world.batch('2024-02', { text, values: { DATA_PATH: 'export_88213.csv', ...values } });
    expect((await run({})).changes).toEqual(['+100 2024-01']);
    expect((await run({ LIMIT: '6' })).changes).toEqual([undefined]);
  });
});

describe('the feed', () => {
  test('is checked by the plan, stays out of the memory while held, and is normal once accepted', async () => {
    await month('2024-01', { Alder: 100, Birch: 120 });
    world.feed('2024-02', { Alder: 10_000, Birch: 12_000 });
    const { rows } = await world.plan('2024-02', { execute: undefined, dryRun: true });
    const doubt = {
      code: 'feed',
      place: 'feed/sales-2024-02.csv',
      picture: expect.stringMatching(/^<svg/)
    };
    expect(rows).toMatchObject([{ doubts: [doubt] }, { doubts: [doubt] }]);
    expect((await world.batch('2024-02')).states).toEqual(['held', 'held']);
    expect(remembered()).toEqual(['2024-01.jsonl']);

    const released = await world.batch('2024-02', { resume: true, accept: ['feed'] });
    expect(released.states).toEqual(['made', 'made']);
    expect(released.rows[0].numbers).toEqual({ Sales: 100_000.25 });
    const march = await month('2024-03', { Alder: 10_001, Birch: 12_000 });
    expect(march.changes).toEqual(['+10 2024-02', 'No change 2024-02']);
    expect((await month('2024-04', { Alder: 100, Birch: 121 })).states).toEqual(['held', 'held']);
  });

  test('a held report is made afresh once the periods before it have changed', async () => {
    await month('2024-01', { Alder: 100 });
    await month('2024-02', { Alder: 10_000 });
    await month('2024-01', { Alder: 9000 });
    const again = await world.batch('2024-02', { resume: true });
    expect(again).toMatchObject({ states: ['made'], changes: ['+10,000 2024-01'] });
  });

  test('a renamed column holds the rows that it stops', async () => {
    await month('2024-01', { Alder: 100 });
    world.feed('2024-02', { Alder: 110 }, 'shop,amounts,n');
    const [row] = (await world.batch('2024-02')).rows;
    expect([row.state, row.error]).toEqual(['held', undefined]);
    expect(row.doubts.map(({ message }) => message)).toEqual([
      'It has no column "amount", which 2024-01 had. It has a new column "amounts".',
      expect.stringMatching(/the run failed on this data.*KeyError/)
    ]);
    expect((await world.batch('2024-02', { accept: ['feed'] })).states).toEqual(['failed']);
  });

  test('a new category is said once, and holds only a strict run', async () => {
    await month('2024-01', { Alder: 100, Birch: 120 });
    const { warnings, rows } = await month('2024-02', { Alder: 100, Birch: 120, Cedar: 110 });
    expect(warnings).toEqual([expect.stringMatching(/new.*"Cedar"/)]);
    expect(rows).toMatchObject(Array(3).fill({ state: 'made', warnings: [] }));
    expect((await world.batch('2024-02', { strict: true })).states).toEqual(Array(3).fill('held'));
  });
});

describe('the memory', () => {
  const fixture = fs.readFileSync(
    new URL('../../fixtures/formats/history-1.jsonl', import.meta.url),
    'utf8'
  );

  test('version 1 opens, also with Windows line ends and after a kill', async () => {
    world.write(
      `${MEMORY}/2024-01.jsonl`,
      `\uFEFF${fixture.replaceAll('\n', '\r\n')}{"values":{"SH`
    );
    world.feed('2024-01', { Alder: 100, Birch: 770, Cedar: 1 });
    await world.batch([{ MONTH: '2024-01', SHOP: 'Cedar' }]);
    const { changes } = await month('2024-02', { Alder: 90, Birch: 770, Cedar: 2 });
    expect(changes).toEqual(['−100 2024-01', 'No change 2024-01', '+10 2024-01']);
  });

  test.each([
    [fixture.replace('"version":1', '"version":2'), /2024-01.jsonl has version 2.*Update Slotbook/],
    [`${fixture}<<<<<<< HEAD\n`, /2024-01.jsonl is damaged/],
    ['', /2024-01.jsonl is damaged/]
  ])('a file that cannot be read stops the batch before it runs (%#)', async (text, message) => {
    world.write(`${MEMORY}/2024-01.jsonl`, text);
    await expect(month('2024-02', { Alder: 90 })).rejects.toThrow(message);
    expect((await world.batch('2024-02', { history: false })).states).toEqual(['made']);
    expect(remembered()).toEqual(['2024-01.jsonl']);
  });

  test.each([false, true])('two writers lose nothing (one on a server: %s)', async onServer => {
    const names = ['A', 'B', 'C', 'D', 'E', 'F'];
    world.feed('2024-01', Object.fromEntries(names.map(name => [name, 100])));
    const plans = await Promise.all(
      [0, 3].map(from => {
        const rows = names.slice(from, from + 3).map(SHOP => ({ MONTH: '2024-01', SHOP }));
        return world.plan(rows, { to: `out${from}/{SHOP}.html`, onServer: onServer && !from });
      })
    );
    await Promise.all(plans.map(({ batch }) => batch.run({ jobs: 2 })));
    const { changes } = await month('2024-02', Object.fromEntries(names.map(name => [name, 101])));
    expect(changes).toEqual(Array(6).fill('+10 2024-01'));
  });

  test('a report that was made and not entered, as after a kill, is made again', async () => {
    await month('2024-01', { Alder: 100 });
    const whole = world.read(`${MEMORY}/2024-01.jsonl`);
    await world.batch('2024-01');
    expect(world.read(`${MEMORY}/2024-01.jsonl`)).toBe(whole);
    world.write(`${MEMORY}/2024-01.jsonl`, whole.slice(0, -30));
    expect((await world.batch('2024-01', { resume: true })).states).toEqual(['made']);
    expect((await month('2024-02', { Alder: 90 })).changes).toEqual(['−100 2024-01']);
  });

  test('it holds no secret and no rare value, and is not put among the reports', async () => {
    world.write(
      'feed/sales-2024-01.csv',
      `shop,amount,clerk,password\nAlder,31337,Ingrid,hunter2\n${'Alder,2,Osei,hunter2\n'.repeat(5)}`
    );
    const options = { text: withSlot('API_KEY: {type: text}'), values: { API_KEY: 'k-93hd72x' } };
    await world.batch('2024-01', options);
    expect(world.read(`${MEMORY}/2024-01.jsonl`)).not.toMatch(
      /k-93hd72x|API_KEY|31337|Ingrid|hunter2/
    );
    const inside = { ...options, history: world.at('out/2024-01/memory') };
    await expect(world.batch('2024-01', inside)).rejects.toThrow(/which is for sending/);
  });
});

describe('the footer', () => {
  const footer = () => /<footer[^]*<\/footer>/.exec(world.read('out/2024-01/Alder.html'))?.[0];

  test('names the template and the data, with no folder and nothing of the Coda', async () => {
    world.feed('feed/pay.csv', { Alder: 1 });
    const text = `${withSlot('PAY: {type: path, default: feed/pay.csv}')}\n# %% [markdown]\n# # Coda\n\n# %%\nopen(PAY)\n`;
    await month('2024-01', { Alder: 100 }, { text });
    const hash = createHash('sha256').update(world.read('feed/sales-2024-01.csv')).digest('hex');
    expect(
      textOf(footer())
        .trim()
        .split(/\s*\n\s*/)
    ).toEqual([
      expect.stringMatching(/^Template: shops.py, [\da-f]{12}$/),
      `Data: sales-2024-01.csv, 10 rows, ${hash.slice(0, 12)}`,
      expect.stringMatching(/^Made with Slotbook \d.* on \d{4}-\d\d-\d\d at \d\d:\d\d UTC$/)
    ]);
  });

  test('is an option, which needs no period', async () => {
    const asked = value => TEMPLATE.replace('code: omit', `$&, provenance: ${value}`);
    await month(
      '2024-01',
      { Alder: 100 },
      { text: asked(true).replace('#     period: MONTH\n', '') }
    );
    expect(footer()).toContain('sales-2024-01.csv, 10 rows');
    expect(fs.existsSync(world.at(MEMORY))).toBe(false);
    await world.batch('2024-01', { text: asked(false) });
    expect(footer()).toBeUndefined();
  });
});

test('a period that is no slot is an error at its line', () => {
  expect(() => readTemplate(TEMPLATE.replace('period: MONTH', 'period: MONHT'), 'a.py')).toThrow(
    /a.py:4.*period is MONHT, which is not a slot. Did you mean MONTH\?/
  );
});
