import { SlotbookError } from '../errors.js';
import type { Question } from './table.js';

/** The most values that are read into memory at once. */
export const MAX_VALUES = 50_000_000;

/** A file that cannot be read as a table. */
export class TableError extends SlotbookError {
  override name = 'TableError';

  constructor(file: string, cause: string, line?: number) {
    super(`${file}${line ? `, line ${line}` : ''}: ${cause}`);
  }
}

/** A file that can be read in more than one way. */
export class AmbiguousTableError extends TableError {
  override name = 'AmbiguousTableError';

  constructor(
    file: string,
    readonly question: Question
  ) {
    super(file, question.why);
  }
}

/** A table that is too large to hold in memory. It can still be read in chunks. */
export class TableLimitError extends TableError {
  override name = 'TableLimitError';
}

/** For a second reading that does not find what the first did. */
export function changedError(file: string): TableError {
  return new TableError(file, 'The file changed while it was being read.');
}
