/** Reads one file into columns, and is then ended. */
import { messageOf } from '../../core/errors.js';
import { withBody } from '../../core/histogram/counts/body.js';
import {
  AmbiguousTableError,
  type ByteSource,
  explorable,
  previewTable,
  readColumnNames,
  readDistinctValues,
  readTable,
  TableLimitError
} from '../../core/table/index.js';
import type { FromParser, Outcome, ParseRequest, Results, ToParser } from './parser-messages.js';

const reads = new Map<number, (bytes: Uint8Array) => void>();
let lastId = 0;

function post(message: FromParser, transfer: Transferable[] = []): void {
  self.postMessage(message, { transfer });
}

function read(start: number, end: number): Promise<Uint8Array> {
  return new Promise(resolve => {
    reads.set(++lastId, resolve);
    post({ type: 'read', id: lastId, start, end });
  });
}

async function parse(
  job: keyof Results,
  source: ByteSource,
  { dialect, columns, text }: ParseRequest
): Promise<Outcome> {
  try {
    const onProgress = (done: number) => post({ type: 'progress', done });
    const options = { dialect, columns, text, onProgress };
    if (job === 'names') {
      return { type: job, names: await readColumnNames(source, options) };
    }
    if (job === 'preview') {
      return { type: job, preview: await previewTable(source, options) };
    }
    if (job === 'values') {
      return { type: job, values: await readDistinctValues(source, columns![0], options) };
    }
    const table = await readTable(source, options);
    const { rowCount: rows, notes } = table;
    return {
      type: 'table',
      rows,
      notes,
      columns: table.columns
        .map(explorable)
        .map(column => ({ ...column, info: withBody(column.info, column) }))
    };
  } catch (error) {
    if (error instanceof AmbiguousTableError) {
      return { type: 'question', question: error.question };
    }
    if (error instanceof TableLimitError) {
      const names = await readColumnNames(source, { dialect }).catch(() => []);
      return { type: 'limit', message: error.message, names };
    }
    return { type: 'error', message: messageOf(error) };
  }
}

self.onmessage = async ({ data }: MessageEvent<ToParser>) => {
  if (data.type === 'bytes') {
    reads.get(data.id)?.(data.bytes);
    reads.delete(data.id);
    return;
  }
  const outcome = await parse(data.job, { name: data.name, size: data.size, read }, data);
  const columns = outcome.type === 'table' ? outcome.columns : [];
  post(outcome, [...new Set(columns.map(({ values }) => values.buffer as ArrayBuffer))]);
};
