/** `slotbook.read_table`, whose other end is slotbook/table. */
import { listing } from '../../../core/errors.js';
import { checkAnswers, keywordArguments, lasting } from '../../../core/table/answers.js';
import {
  AmbiguousTableError,
  type ByteSource,
  openTable,
  type TableColumn,
  type TableFile,
  type TableOptions
} from '../../../core/table/index.js';
import { changedError } from '../../../core/table/errors.js';
import { typeOf } from '../../../core/table/types/value-text.js';
import { withSource } from '../../files/table-source.js';
import { TABLE } from '../../jobs/options.js';
import type { Call } from '../call.js';
import type { Payload } from '../channel.js';
import { optionsFrom, type Keywords } from '../options.js';
import { Spool } from '../spool.js';

interface Params {
  path: string;
  text: string[];
  answers: Keywords;
  /** Python reads the file itself, and only wants to know that the answers are well formed. */
  checkOnly?: boolean;
  /** For a large table: an empty file, through which its chunks can go. */
  spool?: string;
}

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

/** Sends as events the columns that the spool does not have, or has by a guess that proved wrong. */
async function send(
  source: ByteSource,
  options: TableOptions,
  spoolPath: string | undefined,
  call: Call
): Promise<string[]> {
  await call.emit('opening', null);
  const spool = spoolPath ? await Spool.open(spoolPath) : undefined;
  const onGuess: TableOptions['onGuess'] =
    spool && ((chunk, index) => spool.add(chunk.flatMap(payloadsOf), index === 0));
  let file: TableFile;
  let spooled: Awaited<ReturnType<Spool['close']>>;
  try {
    file = await openTable(source, { ...options, onGuess });
  } finally {
    spooled = await spool?.close();
  }
  const { rowCount, columns, misguessed } = file;
  const { places, chunks } =
    spooled && misguessed && rowCount
      ? misguessed
      : { places: [...columns.keys()], chunks: () => file.chunks() };
  await call.emit('columns', { rows: rowCount, columns: columns.map(describe), places, spooled });
  let rows = 0;
  for await (const chunk of places.length ? chunks() : []) {
    rows += chunk[0].values.length;
    if (rows > rowCount) {
      break;
    }
    await call.emit('chunk', null, chunk.flatMap(payloadsOf));
  }
  if (places.length && rows !== rowCount) {
    throw changedError(source.name);
  }
  return file.notes;
}

export default async function table(
  { path, text, answers, checkOnly, spool }: Params,
  call: Call
): Promise<string[]> {
  const dialect = optionsFrom(answers, TABLE);
  if (checkOnly) {
    checkAnswers(path, dialect);
    return [];
  }
  try {
    return await withSource(path, source =>
      send(source, { dialect, text, signal: call.signal }, spool, call)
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
