/** `slotbook.read_table`, whose other end is slotbook/table. */
import { listing } from '../../../core/errors.js';
import { checkAnswers, keywordArguments, lasting } from '../../../core/table/answers.js';
import {
  AmbiguousTableError,
  type ByteSource,
  openTable,
  type TableColumn,
  type TableOptions
} from '../../../core/table/index.js';
import { changedError } from '../../../core/table/errors.js';
import { typeOf } from '../../../core/table/types/value-text.js';
import { withSource } from '../../files/table-source.js';
import { TABLE } from '../../jobs/options.js';
import type { Call } from '../call.js';
import type { Payload } from '../channel.js';
import { optionsFrom, type Keywords } from '../options.js';

interface Params {
  path: string;
  text: string[];
  answers: Keywords;
  /** Python reads the file itself, and only wants to know that the answers are well formed. */
  checkOnly?: boolean;
}

/** A table of up to this many bytes is held here until its types are settled, and read only once. */
const HELD_BYTES = 256e6;

/** As numpy names the type of `values`. */
function storageOf({ kind, values }: TableColumn): string {
  const isUnsigned = values[Symbol.toStringTag] === 'BigUint64Array';
  return { number: 'f8', category: 'i4', datetime: 'i8', integer: isUnsigned ? 'u8' : 'i8' }[kind];
}

function describe(column: TableColumn): object {
  const { name, kind } = column;
  const time = column.kind === 'datetime' && { unit: column.unit, zone: column.timeZone };
  const type = column.kind === 'number' && column.hours ? 'duration' : typeOf(column);
  return { name, kind, type, storage: storageOf(column), ...time };
}

/** The values, and what else it takes to read them. */
function payloadsOf(column: TableColumn): Payload[] {
  if (column.kind === 'category') {
    return [column.values, JSON.stringify(column.labels)];
  }
  return [column.values, column.kind === 'integer' ? column.valid : ''];
}

async function send(source: ByteSource, options: TableOptions, call: Call): Promise<string[]> {
  await call.emit('opening', null);
  const file = await openTable(source, options);
  await call.emit('columns', { rows: file.rowCount, columns: file.columns.map(describe) });
  let rows = 0;
  for await (const chunk of file.columns.length ? file.chunks() : []) {
    rows += chunk[0].values.length;
    if (rows > file.rowCount) {
      break;
    }
    await call.emit('chunk', null, chunk.flatMap(payloadsOf));
  }
  if (file.columns.length && rows !== file.rowCount) {
    throw changedError(source.name);
  }
  return file.notes;
}

export default async function table(
  { path, text, answers, checkOnly }: Params,
  call: Call
): Promise<string[]> {
  const dialect = optionsFrom(answers, TABLE);
  if (checkOnly) {
    checkAnswers(path, dialect);
    return [];
  }
  try {
    return await withSource(path, source =>
      send(source, { dialect, text, heldBytes: HELD_BYTES, signal: call.signal }, call)
    );
  } catch (error) {
    if (error instanceof AmbiguousTableError) {
      const { option, choices } = lasting(error.question);
      const keywords = choices.map(
        ({ value, label }) => `${keywordArguments({ [option]: value })[0]}  (${label})`
      );
      error.reword(text => listing(`${text} Add one of these to read_table:`, keywords));
    }
    throw error;
  }
}
