import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  explorable,
  openTable,
  readColumnNames,
  readTable,
  readTextTable,
  TableError
} from '../../../src/core/table/index.js';
import { seeded } from '../../support/property.js';
import { askPython } from '../../support/python.js';
import { cellsOf, fileOf } from './files.js';

const { annotated, files, expected } = askPython(`
import base64, datetime, io
from decimal import Decimal
import numpy as np, pandas as pd, polars as pl, pyarrow as pa, pyarrow.parquet as pq

def of(kind, *values):
    return pa.array([*values, None, values[0]], kind)

table = pa.table({
    "double": of(pa.float64(), 0.1, -1e300, 5e-324),
    "float": of(pa.float32(), 0.1, 2, 3),
    "half": pa.array(np.array([0.1, 2, 3, np.nan, 0.1], "float16"), from_pandas=True),
    "int8": of(pa.int8(), -128, 0, 127),
    "uint32": of(pa.uint32(), 2**32 - 1, 0, 1),
    "small": of(pa.int64(), -5, 0, 2**53 - 1),
    "int64": of(pa.int64(), 1, -2**63 + 1, 2**53 + 1),
    "uint64": of(pa.uint64(), 1, 2**63, 2**64 - 1),
    "cents": of(pa.decimal128(9, 2), *map(Decimal, ["0.30", "-0.07", "1234567.89"])),
    "fine": of(pa.decimal128(38, 18), *map(Decimal, ["1234.57", "-8765.41", "98765.4321"])),
    "flag": of(pa.bool_(), True, False, True),
    "text": of(pa.string(), "é", "NA", ""),
    "coded": of(pa.string(), "b", "a", "b").dictionary_encode(),
    "day": of(pa.date32(), -1, 0, 19753),
    "ms": of(pa.timestamp("ms"), -1, 0, 1706659200123),
    "us": of(pa.timestamp("us", "UTC"), -1, 0, 1706659200123456),
    "ns": of(pa.timestamp("ns"), -1, 0, 1706659200123456789),
    "nothing": pa.nulls(5),
    "list": of(pa.list_(pa.int8()), [1], [], [2, 3]),
})

def written(write):
    write(buffer := io.BytesIO())
    return base64.b64encode(buffer.getvalue()).decode()

ways = {codec: dict(compression=codec, data_page_version="2.0") for codec in "none snappy gzip brotli zstd lz4".split()}
ways["small row groups"] = dict(row_group_size=2, write_statistics=False)
ways["plain pages of version 1"] = dict(use_dictionary=False, data_page_version="1.0")
ways["decimals as integers"] = dict(store_decimal_as_integer=True)
files = {name: written(lambda to: pq.write_table(table, to, **way)) for name, way in ways.items()}
files["polars"] = written(pl.from_arrow(table.drop(["half"])).write_parquet)
files["int96"] = written(lambda to: pq.write_table(table.select(["ns"]), to, use_deprecated_int96_timestamps=True))
zoned = pd.DataFrame({"at": pd.date_range("2024-03-10", periods=2, tz="America/New_York", unit="ns")})
files["pandas"] = written(zoned.to_parquet)

periods = {freq: pd.period_range("1969-11-30", periods=4, freq=freq) for freq in "YQMWD"}
frame = pd.DataFrame({
    **periods,
    "key": [b"\\xff", b"\\xfe", b"a", None],
    "wait": pd.to_timedelta([90, -30, 0, None], "min"),
    "opens": [datetime.time(9, 30)] * 4,
    "huge": [Decimal(10**30 + n) for n in range(4)],
}, index=pd.MultiIndex.from_arrays([[7, 8, 9, 1], list("wxyz")], names=[None, "shop"]))
annotated = dict(file=written(frame.to_parquet), periods={freq: list(map(str, each)) for freq, each in periods.items()})

def cells(name):
    column = table[name]
    if name == "day":
        column = column.cast(pa.timestamp("ms"))
    if pa.types.is_timestamp(column.type) or name.endswith("int64"):
        return [x if x is None else f"{x}n" for x in column.cast("uint64" if name == "uint64" else "int64").to_pylist()]
    plain = lambda x: x if x is None or isinstance(x, str) else str(x).lower() if isinstance(x, bool) else float(x)
    return [plain(x) for x in column.to_pylist()]

result = dict(annotated=annotated, files=files, expected={name: cells(name) for name in table.column_names[:-1]})
`);

const bytesOf = (name: string) => Buffer.from(files[name], 'base64');
const parquet = (name: string) => fileOf(bytesOf(name), 'data.bin');

test.each(Object.keys(files).filter(name => name !== 'pandas'))(
  '%s gives what pyarrow holds',
  async name => {
    const { columns, rowCount } = await readTable(parquet(name));
    const found = columns.map(column => [
      column.name,
      cellsOf(column).map(cell => (typeof cell === 'bigint' ? `${cell}n` : cell))
    ]);
    expect(found).toEqual(columns.map(column => [column.name, expected[column.name]]));
    expect([rowCount, columns.length]).toEqual([5, { int96: 1, polars: 17 }[name] ?? 18]);
  }
);

test('times keep their unit and zone, and are explored in the coarsest exact form', async () => {
  const { columns } = await readTable(parquet('none'), { columns: ['day', 'us', 'ns'] });
  columns.push(...(await readTable(parquet('pandas'))).columns);
  expect(columns.map(column => explorable(column).info)).toMatchObject([
    { dtype: 'date', unit: 'ms', wide: false, stats: { count: 4, min: -86_400_000 } },
    { dtype: 'datetime', unit: 'us', zone: 'UTC', wide: false },
    { unit: 'ns', zone: undefined, wide: true, stats: { min: -1n, max: 1706659200123456789n } },
    { unit: 'ms', zone: 'America/New_York', stats: { min: Date.parse('2024-03-10T05:00Z') } }
  ]);
});

test('what pandas records of its index, periods and durations is followed', async () => {
  const { columns } = await readTable(fileOf(Buffer.from(annotated.file, 'base64')));
  expect(columns.map(column => [column.name, cellsOf(column)])).toEqual(
    Object.entries({
      shop: [...'wxyz'],
      ...annotated.periods,
      key: ['ff', 'fe', 'a', null],
      wait: [1.5, -0.5, 0, null],
      opens: Array(4).fill('09:30:00'),
      huge: [0, 1, 2, 3].map(n => String(10n ** 30n + BigInt(n)))
    })
  );
});

test('labels are explored by frequency, and those past 200 share a position', () => {
  const labels = Array.from({ length: 202 }, (_, i) => `L${1000 + i}`);
  const codes = Int32Array.of(201, -1, ...labels.keys());
  const { info, values } = explorable({ name: 'x', kind: 'category', values: codes, labels });
  expect(info).toMatchObject({ categories: ['L1201', ...labels.slice(0, 199)] });
  expect([...values.subarray(0, 3), ...values.subarray(-4)]).toEqual([0, NaN, 1, 199, 200, 200, 0]);
});

test('a nested column is left out with a note, and refused when asked for', async () => {
  expect(await readColumnNames(parquet('none'))).toEqual([...Object.keys(expected), 'list']);
  expect((await readTable(parquet('none'))).notes).toEqual([
    expect.stringContaining('Column list')
  ]);
  await expect(openTable(parquet('none'), { columns: ['list'] })).rejects.toThrow(
    'no single value'
  );
});

test('cells can be had as text', async () => {
  const { rows } = await readTextTable(parquet('snappy'), {
    columns: ['cents', 'day', 'us', 'flag']
  });
  expect([rows[0], rows[1].cells[0], rows[3].cells]).toEqual([
    { line: 1, cells: ['0.30', '1969-12-31', '1969-12-31T23:59:59.999999Z', 'true'] },
    '-0.07',
    ['', '', '', '']
  ]);
});

test('a source that fails is not blamed on the file', async () => {
  const whole = parquet('none');
  const read = (start: number, end: number) =>
    end > 5 ? Promise.reject(new Error('Offline')) : whole.read(start, end);
  await expect(readTable({ ...whole, read })).rejects.toThrow(/^Offline$/);
});

test('a damaged file gives a table or one of our errors', async () => {
  await expect(readTable(fileOf(bytesOf('none').subarray(0, 900)))).rejects.toThrow('is damaged');
  // Ending the first data page's header here loses its sizes, and the library would never return.
  const countless = bytesOf('none');
  countless[countless.indexOf(Uint8Array.of(0x15, 0x0a, 0x15, 0x10)) + 3] = 0x80;
  await expect(readTable(fileOf(countless))).rejects.toThrow('is damaged');
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom('none', 'snappy'),
      fc.nat(),
      fc.nat(255),
      async (name, at, byte) => {
        const bytes = bytesOf(name);
        bytes[at % bytes.length] = byte;
        await readTable(fileOf(bytes)).catch(error => expect(error).toBeInstanceOf(TableError));
      }
    ),
    seeded(60)
  );
});
