import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { compareFeed } from '../../../src/core/history/feed/index.js';
import { drawFinding } from '../../../src/core/history/feed/picture.js';
import { periodOf } from '../../../src/core/history/period.js';
import { SIZES } from '../../../src/core/history/profile.js';
import { profileTable } from '../../../src/core/history/profiling.js';
import { sourceOf } from '../../support/bytes.js';
import { seeded } from '../../support/property.js';
import { askPython } from '../../support/python.js';

const ALONE = { hasFreshSibling: false, hasPeriods: false };

async function delivery(label: string, lines: string[], file = `feed-${label}.csv`) {
  const profile = await profileTable(sourceOf(file, Buffer.from(`${lines.join('\n')}\n`)));
  return { period: periodOf(label), file, profile };
}

const doubtsOf = (now, earlier, role = ALONE) =>
  compareFeed(now, earlier, role).doubts.map(({ message }) => message);

const monthOf = (index: number) => `2013-${String(index + 1).padStart(2, '0')}`;

describe('nycflights13', () => {
  const lines: Record<string, string[][]> = {};
  const months: Record<string, any[]> = {};
  let oracle;

  beforeAll(async () => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-feed-'));
    oracle = askPython(
      `
import shutil, zipfile
from importlib.metadata import distribution
import numpy as np, pandas as pd
folder, edges = data
source = distribution("nycflights13").locate_file("nycflights13/data")
zipfile.ZipFile(source / "flights.csv.zip").extract("flights.csv", folder)
shutil.copy(source / "weather.csv", folder)
january = pd.read_csv(f"{folder}/flights.csv", nrows=27004, parse_dates=["time_hour"])
january.sample(frac=1, random_state=1).iloc[:, ::-1].to_parquet(f"{folder}/1.parquet", index=False)
delays = january["dep_delay"].dropna()
sizes = np.array([0, *edges])[np.digitize(delays.abs(), edges)]
bins, counts = np.unique(np.sign(delays) * sizes + 0, return_counts=True)
result = {
    "gaps": january.isna().sum().tolist(),
    "bins": list(zip(bins.tolist(), counts.tolist())),
    "origins": list(january["origin"].value_counts().to_dict().items()),
    "days": january.groupby("day").size().tolist(),
}`,
      [folder, SIZES]
    );
    oracle.parquet = fs.readFileSync(path.join(folder, '1.parquet'));
    for (const [name, place] of Object.entries({ flights: 1, weather: 2 })) {
      const [head, ...rows] = fs.readFileSync(`${folder}/${name}.csv`, 'utf8').trim().split('\n');
      lines[name] = Array.from({ length: 12 }, () => [head]);
      rows.forEach(row => lines[name][Number(row.split(',', 3)[place]) - 1].push(row));
      months[name] = await Promise.all(lines[name].map((own, i) => delivery(monthOf(i), own)));
    }
    fs.rmSync(folder, { recursive: true });
  });

  test("a profile has pandas' counts, and the same digest for a shuffled Parquet file", async () => {
    const { rows, columns, dates, digest } = months.flights[0].profile;
    const column = name => columns.find(each => each.name === name);
    expect(rows).toBe(27004);
    expect(columns.map(({ gaps }) => gaps)).toEqual(oracle.gaps);
    expect(column('dep_delay').bins).toEqual(oracle.bins);
    expect(column('origin').common).toEqual({ values: oracle.origins, others: 0 });
    expect(column('tailnum').common).toBeUndefined();
    expect(dates[0]).toMatchObject({
      first: '2013-01-01',
      last: '2013-01-31',
      counts: oracle.days
    });
    expect((await profileTable(sourceOf('1.parquet', oracle.parquet))).digest).toBe(digest);
  });

  test.each(['flights', 'weather'])(
    'every month of the %s passes, wherever the memory starts',
    name => {
      for (let month = 1; month < 12; month++) {
        for (let start = 0; start < month; start++) {
          const earlier = months[name].slice(start, month);
          expect([month, start, doubtsOf(months[name][month], earlier)]).toEqual([
            month,
            start,
            []
          ]);
        }
      }
    }
  );

  const day = (cells: string[]) => Number(cells[2]);
  const withDelay = change => rows => rows.map((cells, i) => cells.with(5, change(cells[5], i)));
  test.each([
    [
      'half the days',
      rows => rows.filter(cells => day(cells) <= 15),
      /no rows for 16 days, from 16 to 31 March 2013 .*2013-02 had rows on every day/,
      /far fewer rows: 14,063, where 2013-02 had 24,951/
    ],
    ['the first four days lost', rows => rows.filter(cells => day(cells) > 4), /from 1 to 4 March/],
    [
      'February again, in another order',
      () =>
        lines.flights[1]
          .slice(1)
          .toReversed()
          .map(line => line.split(',')),
      /the same 24,951 rows as 2013-02/
    ],
    [
      'February again, less a row',
      () => lines.flights[1].slice(2).map(line => line.split(',')),
      /did not move on: they run from 1 to 28 February 2013/
    ],
    [
      "April's rows",
      () => lines.flights[3].slice(1).map(line => line.split(',')),
      /no rows for 31 days/
    ],
    [
      'delays in seconds',
      withDelay(text => (text === 'NA' ? text : String(60 * text))),
      /"dep_delay" in another unit: its typical size is about 3\d0, where in 2013-02 it was about [56]\./
    ],
    [
      'half the delays blank',
      withDelay((text, i) => (i % 2 ? text : '')),
      /gaps in "dep_delay": 51% of its rows, where 2013-02 had 5.1%/
    ],
    [
      'eleven days twice',
      rows => [...rows, ...rows.filter(cells => day(cells) <= 11)],
      /far more rows: 38,996/,
      /10,\d+ rows \(26%\) that repeat another row, where 2013-02 had 0/
    ],
    [
      'delays as text',
      withDelay(text => (text === 'NA' ? text : `about ${text}`)),
      /text in "dep_delay", where 2013-02 had numbers/
    ],
    ['no rows', () => [], /far fewer rows: 0,/]
  ])('a March with %s is in doubt', async (_, change, ...expected) => {
    const [head, ...rows] = lines.flights[2];
    const changed = change(rows.map(line => line.split(','))).map(cells => cells.join(','));
    const now = await delivery('2013-03', [head, ...changed]);
    const { doubts } = compareFeed(now, months.flights.slice(0, 2), ALONE);
    expect(doubts.map(({ message }) => message)).toEqual(expected.map(expect.stringMatching));
    for (const doubt of doubts.filter(({ column, days }) => column ?? days)) {
      expect(drawFinding(doubt, now, months.flights[1])).toMatch(
        /^<svg(?!.*NaN).*2013-03.*2013-02/
      );
    }
  });

  test('a renamed column is in doubt, and a new or lost category is a warning', async () => {
    const [head, ...rows] = lines.weather[2];
    const renamed = [
      head.replace('temp', 'temp_f'),
      ...rows.map(row => row.replace('EWR', 'Newark'))
    ];
    const found = compareFeed(
      await delivery('2013-03', renamed),
      months.weather.slice(0, 2),
      ALONE
    );
    expect(found.doubts).toEqual([
      { message: 'has no column "temp", which 2013-02 had. It has a new column "temp_f".' }
    ]);
    expect(found.warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/new.*"Newark" \(743 rows\)/),
      expect.stringMatching(/lost.*"EWR" \(669 rows\)/)
    ]);
  });

  test('a column that has been steady is held to less: kilometres for miles', async () => {
    const [head, ...rows] = lines.flights[5];
    const inKilometres = rows.map(row => {
      const cells = row.split(',');
      return cells.with(15, (1.609 * cells[15]).toFixed(1)).join(',');
    });
    const june = await delivery('2013-06', [head, ...inKilometres]);
    expect(doubtsOf(june, months.flights.slice(0, 5))).toEqual([
      expect.stringMatching(/"distance"/)
    ]);
  });
});

const daysOf = (from: string, count: number) =>
  Array.from({ length: count }, (_, i) => new Date(Date.parse(from) + i * 864e5));
const iso = (date: Date) => date.toISOString().slice(0, 10);

/** Ten rows for each day. */
const sales = (days: Date[]) => [
  'day,week,amount',
  ...days.flatMap(day =>
    Array.from({ length: 10 }, (_, i) => {
      const week = Math.ceil((+day - Date.UTC(day.getUTCFullYear(), 0, 0)) / 864e5 / 7);
      return `${iso(day)},${week},${20 + i}.5`;
    })
  )
];

describe('healthy feeds of other shapes', () => {
  const isWorkday = (day: Date) =>
    day.getUTCDay() % 6 > 0 && !['2024-03-29', '2024-04-01'].includes(iso(day));
  const roster = (size: number) => [
    'id,born',
    ...Array.from({ length: size }, (_, i) => `${i},${iso(new Date(i * 5e9))}`)
  ];
  test.each(
    Object.entries({
      'workdays, with Easter': {
        '2024-02': sales(daysOf('2024-02-01', 29).filter(isWorkday)),
        '2024-03': sales(daysOf('2024-03-01', 31).filter(isWorkday)),
        '2024-04': sales(daysOf('2024-04-01', 30).filter(isWorkday))
      },
      'the year to date': {
        '2024-01': sales(daysOf('2024-01-01', 31)),
        '2024-02': sales(daysOf('2024-01-01', 60)),
        '2024-03': sales(daysOf('2024-01-01', 91))
      },
      'week numbers that start again': {
        '2023-12': sales(daysOf('2023-12-01', 31)),
        '2024-01': sales(daysOf('2024-01-01', 31))
      },
      "the month before's rows": {
        '2024-02': sales(daysOf('2024-01-01', 31)),
        '2024-03': sales(daysOf('2024-02-01', 29))
      },
      'a row with a placeholder for its date': {
        '2024-01': sales(daysOf('2024-01-01', 31)),
        '2024-02': [...sales(daysOf('2024-02-01', 29)), '1900-01-01,5,20.5']
      },
      'dates of birth': { '2024-01': roster(100), '2024-02': roster(98) },
      'a handful of rows': { 1: roster(4), 2: roster(9), 3: roster(2) },
      'one file for the whole year': {
        '2024-01': sales(daysOf('2024-01-01', 366)),
        '2024-02': sales(daysOf('2024-01-01', 366))
      }
    })
  )('%s', async (_, periods) => {
    const all = await Promise.all(Object.entries(periods).map(each => delivery(...each)));
    expect(all.slice(1).flatMap((now, i) => doubtsOf(now, all.slice(0, i + 1)))).toEqual([]);
  });

  test('a list that stays as it is passes beside a table that changes, and not alone', async () => {
    const [last, now] = await Promise.all(
      ['1', '2'].map(id => delivery(id, roster(9), 'staff.csv'))
    );
    expect(doubtsOf(now, [last], { ...ALONE, hasFreshSibling: true })).toEqual([]);
    expect(doubtsOf(now, [last])).toEqual([expect.stringMatching(/same 9 rows/)]);
  });
});

test.each([
  ['a name', 'spring', 'summer'],
  ['its first day', '2024-01-01', '2024-02-01']
])('a period given as %s is checked for days too', async (_, first, second) => {
  const january = sales(daysOf('2024-01-01', 31));
  const last = await delivery(first, january);
  const short = await delivery(second, sales(daysOf('2024-02-01', 23)));
  expect(doubtsOf(short, [last])).toEqual([expect.stringMatching(/covers 23 days.* covered 31/)]);
  const again = await delivery(second, january, last.file);
  expect(doubtsOf(again, [last])).toEqual([expect.stringMatching(/same 310 rows/)]);
});

test('repeated rows are counted exactly, and the digest follows the rows and not their order', async () => {
  const row = fc.tuple(
    fc.constantFrom('a', 'b', 'ab'),
    fc.constantFrom('', '0', '1', '2', '-1', '0.5'),
    fc.nat(2)
  );
  const profileOf = async rows =>
    (await delivery('1', ['name,x,y', 'first,1.5,7', ...rows.map(String)])).profile;
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 60 }), async rows => {
      const { repeated, digest } = await profileOf(rows);
      expect(repeated).toBe(rows.length - new Set(rows.map(String)).size);
      expect((await profileOf(rows.toReversed())).digest).toBe(digest);
      expect((await profileOf(rows.with(0, [...rows[0].slice(0, 2), 3]))).digest).not.toBe(digest);
    }),
    seeded(30)
  );
});
