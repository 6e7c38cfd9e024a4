import { MAX_NOTEBOOK_BYTES } from '../notebook/ipynb.js';
import { templateError } from './errors.js';

/** The size of the largest template, in bytes. */
export const TEMPLATE_SIZE_LIMIT = 10_000_000;

/** How many templates may enclose one another. */
export const NESTING_LIMIT = 32;

/** Refuses a template over the limit. Call it before reading the file, where its size is known. */
export function checkTemplateBytes(bytes: number, fileName: string | undefined): void {
  if (bytes > TEMPLATE_SIZE_LIMIT) {
    throw templateError(
      `This is over the limit of ${TEMPLATE_SIZE_LIMIT / 1e6} MB for a template.`,
      { fileName }
    );
  }
}

export function checkTemplateSize(text: string, fileName: string | undefined): void {
  // A UTF-16 unit takes one to three bytes, so most texts need no encoding to tell.
  checkTemplateBytes(text.length, fileName);
  if (text.length * 3 > TEMPLATE_SIZE_LIMIT) {
    checkTemplateBytes(new TextEncoder().encode(text).length, fileName);
  }
}

/** Templates that each use the next one twice would double the result at every level. */
const NESTED_CELL_LIMIT = 100_000;
const NESTED_TEXT_LIMIT = 20_000_000;

/** Stops a fill that grows past a limit, before it has made what it cannot hold. */
export class Budget {
  private written = 0;
  private nestedCells = 0;
  private nestedText = 0;
  private repeated = 0;

  constructor(private readonly fileName: string) {}

  write(text: string): void {
    this.written += text.length;
    this.require(
      this.written <= MAX_NOTEBOOK_BYTES,
      `${MAX_NOTEBOOK_BYTES / 1e6} MB for a notebook`
    );
  }

  /** Counts what a nested template hands to the one around it. A use counts as one cell. */
  nest(cells: readonly { source: string }[], uses = 0): void {
    this.nestedCells += cells.length + uses;
    this.nestedText += cells.reduce((sum, { source }) => sum + source.length, 0);
    this.require(
      this.nestedCells <= NESTED_CELL_LIMIT,
      `${NESTED_CELL_LIMIT} cells from nested templates`
    );
    this.require(
      this.nestedText <= NESTED_TEXT_LIMIT,
      `${NESTED_TEXT_LIMIT / 1e6} MB from nested templates`
    );
  }

  /** Counts the cells of loops, which multiply when one is inside another. */
  repeat(cells: number): void {
    this.repeated += cells;
    this.require(this.repeated <= NESTED_CELL_LIMIT, `${NESTED_CELL_LIMIT} cells from "each"`);
  }

  private require(holds: boolean, limit: string): void {
    if (!holds) {
      throw templateError(`The result would be over the limit of ${limit}.`, {
        fileName: this.fileName
      });
    }
  }
}
