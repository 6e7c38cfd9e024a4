import { SlotbookError } from '../../core/errors.js';
import { answersAmong } from '../../core/table/answers.js';
import { AmbiguousTableError } from '../../core/table/errors.js';
import type { ByteSource, Dialect } from '../../core/table/table.js';
import { withSource } from '../files/table-source.js';
import type { TableFlags } from './flags.js';
import { listing } from './terminal.js';

function flagFor(option: string, value: string): string {
  const name = option.replace(/[A-Z]/, letter => `-${letter.toLowerCase()}`);
  return `--${name} ${value === '\t' ? 'tab' : /^[\w.,-]+$/.test(value) ? value : `'${value}'`}`;
}

/** Lends a table to `use`. Where the file viewer would ask a question, this names the flags. */
export async function withTable<T>(
  file: string,
  flags: TableFlags,
  use: (source: ByteSource, dialect: Dialect) => Promise<T>
): Promise<T> {
  try {
    return await withSource(file, source => use(source, answersAmong(flags)));
  } catch (error) {
    if (!(error instanceof AmbiguousTableError)) {
      throw error;
    }
    const { option, choices } = error.question;
    const answers = choices.map(({ value, label }) => `${flagFor(option, value)}  (${label})`);
    throw new SlotbookError(listing(`${error.message} Add one of:`, answers));
  }
}
