import { isUtf8 } from 'node:buffer';
import { afterEach, expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { type Dialect, readTable } from '../../../src/core/table/index.js';
import { parseRows, textOf } from '../../../src/core/table/delimited/text-rows.js';
import { Scanner } from '../../../src/core/table/delimited/scanner.js';
import { seeded } from '../../support/property.js';
import { askPython } from '../../support/python.js';
import { cellsOf, fileOf } from './files.js';

afterEach(() => void jest.restoreAllMocks());

const scanner = (await Scanner.take(Infinity))!;

test('doubles are those of float in Python, with no help from the careful path', () => {
  const digits = (minLength: number, maxLength: number) =>
    fc.string({ unit: fc.constantFrom(...'0123456789'), minLength, maxLength });
  const written = fc
    .tuple(fc.constantFrom('', '-'), digits(1, 4), digits(1, 15), fc.integer({ min: -80, max: 80 }))
    .map(([sign, whole, fraction, power]) => `${sign}${whole}.${fraction}e${power}`);
  const printed = fc
    .tuple(fc.nat(), fc.nat(), fc.integer({ min: -60, max: 60 }), fc.integer({ min: 14, max: 18 }))
    .map(([a, b, power, places]) => (((a + 1) / (b + 1)) * 10 ** power).toExponential(places));
  // Half way between two doubles, and just beside.
  const ties = fc
    .tuple(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), fc.bigInt(0n, 5n), fc.bigInt(-1n, 1n))
    .map(([mantissa, shift, off]) => String(((2n * mantissa + 1n) << shift) * 10n + off))
    .map(text => `${text.slice(0, -1)}.${text.at(-1)}`);
  const texts = fc.sample(fc.oneof(written, printed, ties), seeded(20_000));
  texts.push('-0.0', '0.000', '0.1', '4503599627370497.5', '0.00000000000000000000000001');

  const found = [];
  for (let at = 0; at < texts.length; at += 10_000) {
    const block = scanner.scan(
      Buffer.from(`${texts.slice(at, at + 10_000).join('\n')}\n`),
      ',',
      1,
      1
    );
    found.push(...new BigUint64Array(block!.numbers(0, '.', () => NaN).buffer));
  }
  const expected: string[] = askPython(
    'import struct\nresult = [str(struct.unpack("Q", struct.pack("d", float(text)))[0]) for text in data]',
    texts
  );
  expect(texts.filter((_, i) => String(found[i]) !== expected[i])).toEqual([]);
});

test('UTF-8 is told from other bytes as Node tells it', () => {
  const letter = fc
    .string({ unit: 'binary', minLength: 1, maxLength: 1 })
    .map(text => [...Buffer.from(text)]);
  const first = fc.constantFrom(0xc1, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5);
  const next = fc.array(fc.constantFrom(0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0), {
    maxLength: 3
  });
  fc.assert(
    fc.property(fc.nat(70), fc.array(letter), first, next, (spaces, letters, byte, bytes) => {
      const text = Uint8Array.from([...Array(spaces).fill(32), ...letters.flat(), byte, ...bytes]);
      expect(scanner.wideLetters(text) >= 0).toBe(isUtf8(text));
    }),
    seeded(2000)
  );
});

test('the rows that it takes are cut as the parser cuts them', () => {
  const cell = fc.constantFrom(
    'a',
    '1',
    '',
    ' ',
    'é',
    '#',
    '"',
    '""',
    '"a,b"',
    '"a""\nb"',
    'a"b',
    '"a" ',
    '\r',
    'long'.repeat(9)
  );
  const row = fc.tuple(
    fc.constantFrom('x', '"x"', '7'),
    cell,
    fc.oneof(cell, fc.constant('y')),
    fc.constantFrom('\n', '\r\n', ',\n', ',\r\n')
  );
  let taken = 0;
  fc.assert(
    fc.property(fc.array(row, { maxLength: 5 }), rows => {
      const bytes = Buffer.from(rows.map(([a, b, c, end]) => `${a},${b},${c}${end}`).join(''));
      const block = scanner.scan(bytes, ',', 3, 1);
      if (block) {
        taken++;
        const parsed = parseRows(textOf(bytes.subarray(0, block.length)), {
          delimiter: ',',
          line: 1,
          final: true
        });
        expect([block.size, block.nextLine, '']).toEqual([
          parsed.rows.length,
          parsed.line,
          parsed.rest
        ]);
        for (const column of [0, 1, 2]) {
          const { texts, indices } = block.distinct(column);
          expect([...indices].map(i => texts[i])).toEqual(
            parsed.rows.map(({ cells }) => cells[column])
          );
        }
      }
    }),
    seeded(1500)
  );
  expect(taken).toBeGreaterThan(200);
});

test('tables, notes and questions are the same without WebAssembly', async () => {
  const spelled = (...patterns: RegExp[]) => patterns.map(pattern => fc.stringMatching(pattern));
  const kinds = fc.constantFrom(
    ...spelled(
      /^-?[1-9]\d{0,17}$/,
      /^0?\d{1,3}$/,
      /^ ?-?\d{1,4}\.\d{1,4}$/,
      /^\d{1,3},\d{2,3}$/,
      /^[1-9][.,]\d{3}(e[+-]?\d)?$/,
      /^(16|19|20|21)[09][04]-(0[1-9]|1[0-2])-([0-2][1-9]|3[01])$/,
      /^2024-02-2[89][T ][0-2]?[0-4]:[05]0(:[0-6]0(\.[01]{1,9})?)?(Z|[+-]0[0-5]:30)?$/,
      /^[01]?[1-3][/.][01]?[1-3][/.]2024( 10:30)?$/,
      /^[1-4]\/[1-4]\/2024$/,
      /^(true|FALSE|)$/,
      /^("[ab ;]{0,3}"| ?[aé] ?|NA)$/
    )
  );
  const stray = fc.constantFrom('', 'NA', '-', '<5', '"12"', '$3', '1.', '2024-1-5', '007', '1e5');
  const column = fc
    .tuple(kinds, kinds, fc.constantFrom(0, 0, 1, 5), fc.constantFrom(0, 1))
    .chain(([kind, other, others, strays]) =>
      fc.array(
        fc.oneof(
          { arbitrary: kind, weight: 20 },
          { arbitrary: other, weight: others },
          { arbitrary: stray, weight: strays }
        ),
        { minLength: 40, maxLength: 40 }
      )
    );
  const outcomesOf = async (text: string, pick: number) => {
    const dialect: Dialect = { delimiter: ';', header: '1' };
    const outcomes: unknown[] = [];
    for (;;) {
      const table = await readTable(fileOf(text), { dialect, columns: ['x'] }).catch(
        error => error
      );
      if (!table.question) {
        const [x] = table.columns;
        return [...outcomes, table.notes, { ...x, values: cellsOf(x) }];
      }
      const { option, choices } = table.question;
      outcomes.push(table.question);
      dialect[option] = choices[pick % choices.length].value;
    }
  };
  const scan = jest.spyOn(Scanner.prototype, 'scan');
  await fc.assert(
    fc.asyncProperty(column, fc.nat(), async (cells, pick) => {
      const text = `padding;x\n${cells.map(cell => `${'p'.repeat(110)};${cell}\n`).join('')}`;
      const fast = await outcomesOf(text, pick);
      expect(scan.mock.results.at(-1)!.value).toBeDefined();
      const take = jest.spyOn(Scanner, 'take').mockResolvedValue(undefined);
      scan.mockClear();
      expect(fast).toEqual(await outcomesOf(text, pick));
      expect(scan).not.toHaveBeenCalled();
      take.mockRestore();
    }),
    seeded(150)
  );
});
