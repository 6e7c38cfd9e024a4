/** Parquet, read one row group at a time. */
import {
  type Compressors,
  type FileMetaData,
  parquetMetadataAsync,
  parquetScan,
  parquetSchema
} from 'hyparquet';
import { annotationsOf, isUnnamedLevel } from './annotations.js';
import { Bytes } from './bytes.js';
import { categoriesOf } from '../types/converters.js';
import { TableError } from '../errors.js';
import { type Field, fieldOf, parsers, rangeField, type Width } from './fields.js';
import { checkValues, type Format, indicesOf } from '../format.js';
import type { ByteSource, TableOptions, TextTable } from '../table.js';

class ParquetFile {
  readonly names: string[];
  /** Without the last rows that were to be left out. */
  readonly rowCount: number;
  readonly leftOut: number;
  private readonly fields: (Field | undefined)[];

  private constructor(
    private readonly source: ByteSource,
    private readonly options: TableOptions,
    private readonly metadata: FileMetaData
  ) {
    const { fields, index } = annotationsOf(metadata);
    const stored = new Map(
      parquetSchema(metadata)
        .children.filter(({ element }) => !isUnnamedLevel(element.name))
        .map(child => [child.element.name, fieldOf(child, fields.get(child.element.name))])
    );
    // The named levels of a frame's index come first.
    const levels = index.filter(({ name, range }) => stored.has(name) !== !!range);
    const all = new Map([
      ...levels.map(({ name, range }) => [name, range && rangeField(name, range)] as const),
      ...stored
    ]);
    this.names = [...all.keys()];
    this.fields = [...all.values()];
    const rows = metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
    if (rows < 0 || rows !== Number(metadata.num_rows)) {
      throw new Error('its row counts disagree');
    }
    const footer = Number(options.dialect?.footer) || Infinity;
    this.rowCount = footer < 0 ? Math.max(0, rows + footer) : Math.min(rows, footer - 1);
    this.leftOut = rows - this.rowCount;
  }

  static open(source: ByteSource, options: TableOptions): Promise<ParquetFile> {
    const file = new Bytes(source);
    return file.decode(async () => {
      const metadata = await parquetMetadataAsync(file, { parsers });
      return new ParquetFile(source, options, metadata);
    });
  }

  /** The columns that cannot be read. */
  get nested(): string[] {
    return this.names.filter((_, i) => !this.fields[i]);
  }

  get chosen(): Field[] {
    const { source, options, names } = this;
    return indicesOf(source.name, names, options.columns).flatMap(i => {
      if (options.columns && !this.fields[i]) {
        throw new TableError(
          source.name,
          `Column ${names[i]} has no single value in a row. Only read_table gives it.`
        );
      }
      return this.fields[i] ?? [];
    });
  }

  /** What `convert` makes of each field's cells, a row group at a time. */
  async *groups<T>(
    fields: Field[],
    convert: (field: Field, cells: ArrayLike<unknown>) => T
  ): AsyncGenerator<T[]> {
    const { source, metadata } = this;
    const file = new Bytes(source);
    const compressors = await compressorsFor(metadata);
    const scan = await file.decode(() =>
      parquetScan({ file, metadata, parsers, compressors, utf8: false, useOffsetIndex: false })
    );
    for (const range of scan.ranges.filter(({ rowStart }) => rowStart < this.rowCount)) {
      const group: T[] = [];
      for (const field of fields) {
        this.options.signal?.throwIfAborted();
        const read = async () => {
          file.pagesOf = range.rowEnd - range.rowStart;
          const { start = 0, step = 0 } = field.range ?? {};
          const cells = field.range
            ? Array.from({ length: file.pagesOf }, (_, i) => start + step * (range.rowStart + i))
            : await scan.readColumn({ column: field.name, ...range });
          if (cells.length !== range.rowEnd - range.rowStart) {
            throw new Error(`the pages of column ${field.name} do not hold its rows`);
          }
          const wanted = this.rowCount - range.rowStart;
          return convert(field, wanted < cells.length ? cells.slice(0, wanted) : cells);
        };
        group.push(await file.decode(read));
      }
      yield group;
    }
  }

  /** Undefined unless a column has a whole number that a double cannot hold. Statistics usually tell. */
  async widthOf(field: Field): Promise<Width | undefined> {
    const isBeyond = (cell: unknown) => cell != null && !Number.isSafeInteger(Number(cell));
    const ends = this.metadata.row_groups.flatMap(({ columns }) => {
      const chunk = columns.find(({ meta_data }) => meta_data?.path_in_schema[0] === field.name);
      const statistics = chunk?.meta_data?.statistics;
      return [statistics?.min_value, statistics?.max_value];
    });
    if (!field.isDecimal && ends.every(end => typeof end === 'bigint' && !isBeyond(end))) {
      return undefined;
    }
    let [isWide, fits] = [false, true];
    const integersOf = (_: Field, cells: ArrayLike<unknown>) =>
      Array.from(cells, cell => (cell == null ? 0n : field.integerOf!(cell)));
    for await (const [integers] of this.groups([field], integersOf)) {
      isWide ||= integers.some(isBeyond);
      fits &&= integers.every(whole => whole !== undefined && BigInt.asIntN(64, whole) === whole);
    }
    return !isWide ? undefined : fits || !field.isDecimal ? 'integer' : 'text';
  }
}

/** Snappy is built in. The other codecs are large, so they load only for a file that has them. */
async function compressorsFor({ row_groups: groups }: FileMetaData): Promise<Compressors> {
  const codecs = groups.flatMap(({ columns }) => columns.map(chunk => chunk.meta_data?.codec));
  const builtIn = codecs.every(codec => codec === 'SNAPPY' || codec === 'UNCOMPRESSED');
  if (builtIn) {
    return {};
  }
  const { compressors, decompressLz4Raw } = await import('hyparquet-compressors');
  // Its LZ4 fails on the empty dictionary of a column that holds only nulls.
  const LZ4_RAW = (input: Uint8Array, length: number) =>
    length ? decompressLz4Raw(input, length) : new Uint8Array(0);
  return { ...compressors, LZ4_RAW };
}

export const parquet = (source: ByteSource, options: TableOptions): Format => ({
  names: async () => (await ParquetFile.open(source, options)).names,

  async open(limited) {
    const file = await ParquetFile.open(source, options);
    const { chosen, rowCount } = file;
    checkValues(source.name, limited ? rowCount * chosen.length : 0);
    const kept = indicesOf(source.name, file.names, options.text ?? []).map(i => file.names[i]);
    const widths = new Map<Field, Width | undefined>();
    const convert = (field: Field, cells: ArrayLike<unknown>) =>
      kept.includes(field.name)
        ? categoriesOf(field.name, cells, cell => (cell != null && field.text(cell)) || undefined)
        : field.column(cells, widths.get(field));
    options.onStart?.(chosen.map(field => convert(field, []).kind !== 'category'));
    for (const field of chosen) {
      widths.set(field, field.integerOf && (await file.widthOf(field)));
    }
    const left = options.columns ? [] : file.nested;
    return {
      rowCount,
      columns: chosen.map(field => convert(field, [])),
      notes: [
        ...left.map(
          name =>
            `Column ${name} was left out: it has no single value in a row, so only read_table gives it.`
        ),
        ...(file.leftOut ? [`Last rows were left out: ${file.leftOut}.`] : [])
      ],
      chunks: () => file.groups(chosen, convert)
    };
  },

  async text() {
    const file = await ParquetFile.open(source, options);
    const { chosen } = file;
    checkValues(source.name, file.rowCount * chosen.length);
    const textsOf = (field: Field, cells: ArrayLike<unknown>) =>
      Array.from(cells, cell => (cell == null ? '' : field.text(cell)));
    const rows: TextTable['rows'] = [];
    for await (const columns of file.groups(chosen, textsOf)) {
      columns[0]?.forEach((_, i) =>
        rows.push({ line: rows.length + 1, cells: columns.map(column => column[i]) })
      );
    }
    return { names: chosen.map(({ name }) => name), rows };
  }
});
