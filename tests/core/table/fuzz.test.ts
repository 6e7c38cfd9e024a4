import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  AmbiguousTableError,
  type Dialect,
  explorable,
  readTable,
  TableError
} from '../../../src/core/table/index.js';
import { seeded } from '../../support/property.js';
import { fileOf, read } from './files.js';

const PIECES = [
  ...',,,;;\t|\n\n\n\r"" .-#%$()\0é\ufeff',
  '1',
  '234',
  '1,234',
  'a',
  'NA',
  'Total',
  'true'
];
PIECES.push(
  '01/02/03',
  '2024-01-31',
  ' 10:30',
  '.123456789',
  'sep=',
  '9'.repeat(19),
  '1e999',
  '```'
);

test('any bytes give a table, one of our errors, or questions that come to an end', async () => {
  const text = fc.string({ unit: fc.constantFrom(...PIECES), size: 'medium' });
  const content = fc.oneof(
    text,
    text,
    text.map(t => Buffer.from(t, 'latin1')),
    fc.uint8Array()
  );
  await fc.assert(
    fc.asyncProperty(content, fc.nat(), async (bytes, pick) => {
      const dialect: Dialect = {};
      for (;;) {
        try {
          const { columns, rowCount } = await readTable(fileOf(bytes), { dialect });
          expect(columns.map(column => explorable(column).values.length)).toEqual(
            columns.map(() => rowCount)
          );
          return;
        } catch (error) {
          if (!(error instanceof TableError)) {
            throw error;
          }
          if (!(error instanceof AmbiguousTableError)) {
            return;
          }
          const { option, choices } = error.question;
          expect([dialect[option], choices.length > 1]).toEqual([undefined, true]);
          dialect[option] = choices[pick % choices.length].value;
        }
      }
    }),
    seeded(600)
  );
});

test('a table written in any dialect is read back, or asked about, but never misread', async () => {
  const row = fc.record({
    name: fc
      .string({ unit: fc.constantFrom(...'xyé,;|"\n '), maxLength: 5 })
      .map(text => `k${text}k`),
    amount: fc.option(
      fc.tuple(fc.integer({ min: -2e6, max: 2e6 }), fc.nat(3)).map(([n, e]) => n / 10 ** e)
    ),
    day: fc.integer({ min: 0, max: 20_000 }).map(days => days * 86_400_000)
  });
  const style = fc.record({
    delimiter: fc.constantFrom(...',;\t|'),
    locale: fc.constantFrom('en-US', 'en-GB', 'en-IN', 'de-DE', 'fr-FR', 'de-CH', 'sv-SE'),
    useGrouping: fc.boolean(),
    title: fc.constantFrom('', 'Report\n', 'Report, 2024\n\n'),
    encoding: fc.constantFrom<BufferEncoding>('utf8', 'utf16le')
  });
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1 }), style, async (rows, chosen) => {
      const { delimiter, locale, title, encoding } = chosen;
      const numbers = new Intl.NumberFormat(locale, chosen);
      const dates = new Intl.DateTimeFormat(locale, { timeZone: 'UTC' });
      const quoted = (cell: string) =>
        /["\n]/.test(cell) || cell.includes(delimiter) ? `"${cell.replaceAll('"', '""')}"` : cell;
      const lines = rows.map(({ name, amount, day }) =>
        [name, amount === null ? '' : numbers.format(amount), dates.format(day)]
          .map(quoted)
          .join(delimiter)
      );
      const text = `\ufeff${title}${['name', 'amount', 'day'].join(delimiter)}\n${lines.join('\n')}`;
      const truth: Dialect = {
        delimiter,
        footer: '0',
        decimal: numbers.format(0.5)[1],
        dateOrder: locale === 'en-US' ? 'mdy' : 'dmy'
      };
      const dialect: Dialect = {};
      const attempt = (): Promise<unknown> =>
        read(Buffer.from(text, encoding), dialect).catch(error => {
          const option: keyof Dialect = error.question?.option;
          if (!truth[option] || dialect[option]) {
            throw error;
          }
          dialect[option] = truth[option];
          return attempt();
        });
      expect(await attempt()).toEqual({
        name: rows.map(({ name }) => name),
        amount: rows.map(({ amount }) => amount),
        day: rows.map(({ day }) => BigInt(day))
      });
    }),
    seeded(300)
  );
});
