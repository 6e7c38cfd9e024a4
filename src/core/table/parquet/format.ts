/** Parquet, read one row group at a time. */
import {
  type Compressors,
  type FileMetaData,
  parquetMetadataAsync,
  parquetScan,
  parquetSchema
} from 'hyparquet';
import { Bytes } from './bytes.js';
import { categoriesOf } from '../types/converters.js';
import { TableError } from '../errors.js';
import { type Field, fieldOf, parsers } from './fields.js';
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
    const { children } = parquetSchema(metadata);
    const zones = zonesOf(metadata);
    this.names = children.map(({ element }) => element.name);
    this.fields = children.map(child => fieldOf(child, zones.get(child.element.name)));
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
        throw new TableError(source.name, `Column ${names[i]} has no single value in a row.`);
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
          const cells = await scan.readColumn({ column: field.name, ...range });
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

  /** Whether a column has an integer that a double cannot hold. Statistics usually tell. */
  async isWide(field: Field): Promise<boolean> {
    const isBeyond = (cell: unknown) => cell != null && !Number.isSafeInteger(Number(cell));
    const ends = this.metadata.row_groups.flatMap(({ columns }) => {
      const chunk = columns.find(({ meta_data }) => meta_data?.path_in_schema[0] === field.name);
      const statistics = chunk?.meta_data?.statistics;
      return [statistics?.min_value, statistics?.max_value];
    });
    if (ends.every(end => typeof end === 'bigint' && !isBeyond(end))) {
      return false;
    }
    for await (const [wide] of this.groups([field], (_, cells) =>
      Array.from(cells).some(isBeyond)
    )) {
      if (wide) {
        return true;
      }
    }
    return false;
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

/** Parquet itself says only whether times are in UTC. pandas adds each column's zone. */
function zonesOf(metadata: FileMetaData): Map<string, string> {
  const zones = new Map<string, string>();
  const pandas = metadata.key_value_metadata?.find(({ key }) => key === 'pandas')?.value;
  try {
    for (const column of JSON.parse(pandas ?? '{}').columns ?? []) {
      if (typeof column.metadata?.timezone === 'string') {
        zones.set(column.field_name, column.metadata.timezone);
      }
    }
  } catch {
    // Without its zone a time is still the right instant.
  }
  return zones;
}

export const parquet = (source: ByteSource, options: TableOptions): Format => ({
  names: async () => (await ParquetFile.open(source, options)).names,

  async open(limited) {
    const file = await ParquetFile.open(source, options);
    const { chosen, rowCount } = file;
    checkValues(source.name, limited ? rowCount * chosen.length : 0);
    const kept = indicesOf(source.name, file.names, options.text ?? []).map(i => file.names[i]);
    const wide = new Set<Field>();
    const convert = (field: Field, cells: ArrayLike<unknown>) =>
      kept.includes(field.name)
        ? categoriesOf(field.name, cells, cell => (cell != null && field.text(cell)) || undefined)
        : field.column(cells, wide.has(field));
    options.onStart?.(chosen.map(field => convert(field, []).kind !== 'category'));
    for (const field of chosen) {
      if (field.long && (await file.isWide(field))) {
        wide.add(field);
      }
    }
    const left = options.columns ? [] : file.nested;
    return {
      rowCount,
      columns: chosen.map(field => convert(field, [])),
      notes: [
        ...left.map(name => `Column ${name} was left out: it has no single value in a row.`),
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
