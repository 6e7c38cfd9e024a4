import { SlotbookError } from '../errors.js';

/** A line and a column, both counted from 1. */
export interface Place {
  line: number;
  column: number;
}

/** A file that cannot be read as what it should be. The message is `file:line:column: reason`. */
export class FileError extends SlotbookError {
  override name = 'FileError';
  readonly line?: number;
  readonly column?: number;

  constructor(
    readonly fileName: string,
    readonly reason: string,
    place?: Place
  ) {
    super(`${fileName}${place ? `:${place.line}:${place.column}` : ''}: ${reason}`);
    this.line = place?.line;
    this.column = place?.column;
  }
}

/** The place of an offset in a text. Takes time in proportion to the offset. */
export function placeAt(text: string, offset: number): Place {
  let line = 1;
  let start = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++;
    start = at + 1;
  }
  return { line, column: offset - start + 1 };
}
