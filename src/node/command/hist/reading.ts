import {
  openTable,
  type Dialect,
  type TableColumn,
  type TableFile
} from '../../../core/table/index.js';
import { withTable } from '../../files/table-source.js';
import { say } from '../terminal.js';

interface Wanted {
  columns: readonly string[];
  /** Those for which bins were asked, which makes numbers of cells such as `007` and `0530`. */
  binned: readonly string[];
  /** For each column, the number of bins where the flags fix it. */
  bins: (number | undefined)[];
  /** Throws if there can be no use for a histogram of this many cells, or more. */
  check: (cells: number) => void;
}

/** Columns of up to this many bytes are kept between readings, so memory stays flat. */
const MOST_KEPT = 32e6;

/** Choosing bins and counting each read the columns, and text is slow to convert twice. */
function remembering(table: TableFile): TableFile {
  let whole: TableColumn[][] | undefined;
  async function* chunks(): AsyncGenerator<TableColumn[]> {
    if (whole) {
      return yield* whole;
    }
    let size = 8 * table.rowCount * table.columns.length;
    const kept: TableColumn[][] = [];
    for await (const chunk of table.chunks()) {
      for (const column of chunk) {
        size += 'labels' in column ? column.labels.join('').length + 32 * column.labels.length : 0;
      }
      kept.length = size > MOST_KEPT ? 0 : kept.push(chunk);
      yield chunk;
    }
    whole = size > MOST_KEPT ? undefined : kept;
  }
  return { ...table, chunks };
}

/** Lends some columns of a file to `work`, once what was assumed has been said. */
export function withColumns<T>(
  file: string,
  flags: Dialect,
  { columns, binned, bins, check }: Wanted,
  work: (table: TableFile) => Promise<T>
): Promise<T> {
  // A column of text takes no bins, and the first rows show which those are.
  const onStart = (typed: boolean[]) =>
    check(typed.reduce((cells, isTyped, i) => cells * (isTyped ? (bins[i] ?? 1) : 1), 1));
  return withTable(file, flags, async (source, dialect) => {
    const table = await openTable(source, { columns, dialect, paddedNumbers: binned, onStart });
    table.notes.forEach(note => say(`${source.name}: ${note}`));
    return work(remembering(table));
  });
}
