import { expect, test } from '@jest/globals';
import { calendarEdges, type CalendarOptions } from '../../../../src/core/histogram/grid/index.js';
import { askPython } from '../../../support/python.js';

const edgesOf = (first: string, last: string, options: CalendarOptions) =>
  Array.from(calendarEdges(new Date(first), new Date(last), options), edge =>
    edge.toISOString().slice(0, -8)
  );

test('periods start where Python sees the local calendar turn', () => {
  // Clocks that change by an hour, by half of one, at midnight and by a whole day; and not at all.
  const zones = ['America/New_York', 'Australia/Lord_Howe', 'America/Sao_Paulo', 'America/Havana'];
  zones.push('Pacific/Apia', 'Asia/Kathmandu');
  const [first, last] = [Date.UTC(2011, 1, 10), Date.UTC(2012, 0, 20)];
  const expected = askPython(
    `from datetime import datetime
from zoneinfo import ZoneInfo
keys = dict(day=lambda t: t.date(), week=lambda t: t.isocalendar()[:2], month=lambda t: t.month,
            quarter=lambda t: (t.month - 1) // 3, year=lambda t: t.year)
instants = range(data["first"] + 900_000, data["last"] + 1, 900_000)
result = {}
for zone in data["zones"]:
    times = [datetime.fromtimestamp(i / 1000, ZoneInfo(zone)) for i in [data["first"], *instants]]
    steps = list(zip(instants, times, times[1:]))
    result[zone] = {unit: [i for i, a, b in steps if key(a) != key(b)] for unit, key in keys.items()}
    result[zone]["hour"] = [i for i, a, b in steps if b.minute == 0 or a.minute == 45 and b.hour > a.hour]`,
    { zones, first, last }
  );
  for (const timeZone of zones) {
    for (const [unit, starts] of Object.entries<any>(expected[timeZone])) {
      const edges = Array.from(calendarEdges(first, last, { unit, timeZone } as any), Number);
      expect([timeZone, unit, edges.slice(1, -1).join()]).toEqual([timeZone, unit, starts.join()]);
      expect(edges[0] <= first && edges.at(-1)! > last).toBe(true);
    }
  }
});

test('several hours follow the local clock through a change', () => {
  const options = { unit: 'hour', step: 6, timeZone: 'America/New_York' } as const;
  expect(edgesOf('2024-11-03T04:00Z', '2024-11-03T12:00Z', options)).toEqual([
    '2024-11-03T04:00',
    '2024-11-03T11:00',
    '2024-11-03T17:00'
  ]);
});

test('decades, early years and fixed offsets', () => {
  expect(edgesOf('0055-06-01', '0055-06-01', { unit: 'year', step: 10 })).toEqual([
    '0050-01-01T00:00',
    '0060-01-01T00:00'
  ]);
  expect(edgesOf('2024-01-01', '2024-01-01', { unit: 'day', timeZone: '+05:30' })).toEqual([
    '2023-12-31T18:30',
    '2024-01-01T18:30'
  ]);
});

test.each<[object, string]>([
  [{ unit: 'fortnight' }, '"fortnight" is not a calendar unit'],
  [{ unit: 'day', timeZone: 'Mars/Olympus' }, '"Mars/Olympus" is not a time zone'],
  [{ unit: 'second' }, 'limit is 16 million grid cells']
])('%j is refused', (options, message) => {
  expect(() => edgesOf('2000-01-01', '2020-01-01', options as any)).toThrow(message);
});
