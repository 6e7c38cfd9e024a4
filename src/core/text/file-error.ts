import { SlotbookError } from '../errors.js';
import type { Place } from './lines.js';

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
