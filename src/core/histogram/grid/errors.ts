import { SlotbookError } from '../../errors.js';

/** Edges, options or data that no grid can be made from or applied to. */
export class GridError extends SlotbookError {
  override name = 'GridError';
}

/** The most cells that a grid may have. */
export const MAX_CELLS = 16_000_000;

/** A value as it should read in a message. */
export function quote(value: unknown): string {
  if (value instanceof Date && !Number.isNaN(value.getTime())) {
    return value.toISOString();
  }
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

export function checkCells(cells: number, what: string): void {
  if (!(cells <= MAX_CELLS)) {
    const count = Number.isFinite(cells) ? cells.toLocaleString('en') : 'too many';
    throw new GridError(`${what} gives ${count} cells; the limit is 16 million grid cells.`);
  }
}

export function checkIndex(index: number, length: number, things: string): void {
  if (!(Number.isInteger(index) && index >= 0 && index < length)) {
    throw new GridError(`Index ${quote(index)} is out of bounds for ${length} ${things}.`);
  }
}

export function checkCount(count: number, what: string): void {
  if (!(Number.isInteger(count) && count >= 1)) {
    throw new GridError(`${what} must be a whole number of at least 1, not ${quote(count)}.`);
  }
}
