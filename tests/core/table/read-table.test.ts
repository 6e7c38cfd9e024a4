import { gzipSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { snakeCase } from '../../../src/core/text/case.js';
import { type Dialect, readTable, type TableColumn } from '../../../src/core/table/index.js';
import { typeOf } from '../../../src/core/table/types/value-text.js';
import { seeded } from '../../support/property.js';
import { askPython } from '../../support/python.js';
import { cellsOf, fileOf } from './files.js';

const KINDS = [
  /^-?[1-9]\d{0,3}$/,
  /^-?[1-9]\d{15,17}$/,
  /^-?\d\.\d{1,17}$/,
  /^[1-9]\.\d{3}(,\d\d)?$/,
  /^0\d\d$/,
  /^(true|FALSE)$/,
  /^2024-0[1-9]-[12][1-8]$/,
  /^0[1-9]\/0[1-9]\/2024 1\d:30$/,
  /^2024-03-1\dT10:00:00\.\d{1,9}(Z|\+05:30)$/,
  /^( a|a|Zürich|東京|"x;""y""\nz"|NA|<5)$/
];

const column = fc.tuple(fc.constantFrom(...KINDS), fc.constantFrom(0, 1)).chain(([kind, gaps]) => {
  const gap = { arbitrary: fc.constantFrom('', 'NA'), weight: gaps };
  const cell = fc.oneof({ arbitrary: fc.stringMatching(kind), weight: 5 }, gap);
  return fc.array(cell, { minLength: 6, maxLength: 6 });
});

const generated = fc.record({
  columns: fc.array(column, { minLength: 2, maxLength: 4 }),
  title: fc.constantFrom('', 'Report\n\n'),
  pack: fc.constantFrom<(text: string) => Buffer>(
    text => Buffer.from(text),
    text => Buffer.from(`\ufeff${text}`, 'utf16le'),
    text => gzipSync(text)
  ),
  text: fc.constantFrom([], [], ['C0']),
  pick: fc.nat()
});

/** Spelled as the script below spells what each library holds. */
function plain(column: TableColumn): unknown[] {
  const scale = column.kind === 'datetime' ? { ms: 10n ** 6n, us: 1000n, ns: 1n }[column.unit] : 1n;
  const type = typeOf(column);
  return cellsOf(column).map(cell => {
    if (cell === null || type === 'text' || type === 'number') {
      return cell;
    }
    return type === 'boolean' ? cell === 'true' : String(BigInt(cell as bigint) * scale);
  });
}

const SCRIPT = `
import base64, contextlib, io, pathlib, tempfile
import pandas as pd, pyarrow as pa, slotbook

def plain(array):
    kind = array.type
    if pa.types.is_temporal(kind):
        name = "date" if pa.types.is_date(kind) else f"datetime {kind.tz}"
        array = array.cast(pa.timestamp("ns", getattr(kind, "tz", None))).cast("int64")
    else:
        name = {"int64": "integer", "double": "number", "bool": "boolean"}.get(str(kind), "text")
    as_text = pa.types.is_integer(array.type)
    return [name, [str(cell) if as_text and cell is not None else cell for cell in array.to_pylist()]]

def read(path, backend, keywords):
    frame = slotbook.read_table(path, backend=backend, **keywords)
    table = pa.Table.from_pandas(frame) if backend == "pandas" else pa.table(frame.to_arrow() if backend == "polars" else frame)
    return {name: plain(table[name]) for name in table.column_names}

result = []
with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stderr(io.StringIO()):
    path = pathlib.Path(folder, "data")
    for content, keywords in data:
        path.write_bytes(base64.b64decode(content))
        result.append([read(path, backend, keywords) for backend in ("pyarrow", "polars", "pandas")])`;

test('read_table gives each library the columns, types and values that the viewer has', async () => {
  const cases: [string, object][] = [];
  const expected: object[][] = [];
  for (const { columns, title, pack, text, pick } of fc.sample(generated, seeded(60))) {
    // The first file is long enough to come in several chunks.
    const rows = Array.from({ length: cases.length ? 6 : 30_000 }, (_, row) =>
      [`row${row % 5000}`, ...columns.map(cells => cells[row % 6])].join(';')
    );
    const bytes = pack(
      `${title}k;${columns.map((_, i) => `c${i}`).join(';')}\n${rows.join('\r\n')}`
    );
    const dialect: Dialect = {};
    const attempt = (): ReturnType<typeof readTable> =>
      readTable(fileOf(bytes), { dialect, text }).catch(({ question }) => {
        dialect[question.option] = question.choices[pick % question.choices.length].value;
        return attempt();
      });
    const table = await attempt();
    const answers = Object.entries(dialect).map(([option, value]) => [snakeCase(option), value]);
    cases.push([bytes.toString('base64'), { text, ...Object.fromEntries(answers) }]);

    const frameOf = (isPandas: boolean) =>
      table.columns.map(column => {
        const [type, cells] = [typeOf(column), plain(column)];
        if (column.kind === 'datetime' && (isPandas || type !== 'date')) {
          return [column.name, [`datetime ${column.timeZone ?? 'None'}`, cells]];
        }
        const isFloat = isPandas && column.kind === 'number' && cells.includes(null);
        return [column.name, isFloat ? ['number', cellsOf(column)] : [type, cells]];
      });
    expected.push([false, false, true].map(isPandas => Object.fromEntries(frameOf(isPandas))));
  }
  const found = askPython(SCRIPT, cases);
  found.forEach((frames, i) => expect(JSON.stringify(frames)).toBe(JSON.stringify(expected[i])));
}, 120_000);
