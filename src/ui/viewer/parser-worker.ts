/** Reads one file, and is then ended. */
import { expose, transfer } from 'comlink';
import { messageOf } from '../../core/errors.js';
import { withBody } from '../../core/histogram/counts/body.js';
import { profileTable } from '../../core/history/profiling.js';
import {
  AmbiguousTableError,
  type ByteSource,
  explorable,
  previewTable,
  type Question,
  readColumnNames,
  readDistinctValues,
  readTable,
  TableLimitError,
  type TableOptions
} from '../../core/table/index.js';

const JOBS = {
  names: readColumnNames,
  preview: previewTable,
  profile: profileTable,
  /** Of the first of `columns`. */
  values: (source: ByteSource, { columns, ...options }: TableOptions) =>
    readDistinctValues(source, columns![0], options),
  async table(source: ByteSource, options: TableOptions) {
    const { rowCount: rows, notes, columns } = await readTable(source, options);
    const all = columns.map(explorable).map(each => ({ ...each, info: withBody(each.info, each) }));
    return { rows, notes, columns: all };
  }
};

export type Results = { [Job in keyof typeof JOBS]: Awaited<ReturnType<(typeof JOBS)[Job]>> };
export type ParseRequest = Pick<TableOptions, 'dialect' | 'columns' | 'text'>;

/** An error would lose its class and its fields on the way to the main thread. */
export interface Parsed {
  result?: Results[keyof Results];
  failure?: { message: string; question?: Question; isLimit: boolean };
}

/** Only the main thread can reach the workspace, so `read` is its own. */
async function parse(
  job: keyof Results,
  { name, size, ...request }: ParseRequest & Omit<ByteSource, 'read'>,
  read: ByteSource['read'],
  onProgress: (done: number) => void
): Promise<Parsed> {
  try {
    const source: ByteSource = { name, size, read: (start, end) => read(start, end) };
    const result = await JOBS[job](source, { ...request, onProgress: done => onProgress(done) });
    const columns = job === 'table' ? (result as Results['table']).columns : [];
    return transfer({ result }, [
      ...new Set(columns.map(({ values }) => values.buffer as ArrayBuffer))
    ]);
  } catch (error) {
    const question = error instanceof AmbiguousTableError ? error.question : undefined;
    return {
      failure: { message: messageOf(error), question, isLimit: error instanceof TableLimitError }
    };
  }
}

export type Parse = typeof parse;
expose(parse);
