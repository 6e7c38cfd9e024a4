/** The text, with zeros for a vector after its last line end. */
export let input: usize = 0;
/** For each row, the address before its first cell, and then that of the end of each cell. */
export let ends: usize = 0;
/** The line on which each row starts, from 0, and then the line and the address after the last. */
export let lines: usize = 0;
/** Eight bytes for each row. */
export let values: usize = 0;
/** For each row, the index of its entry, or -1 if it has a value. */
export let indices: usize = 0;
/** For each different cell: its address, its length, its first row and its count. */
export let entries: usize = 0;
/** A hash table of entries, counted from 1. */
export let buckets: usize = 0;
/** The number of bytes, and then each entry's text with a carriage return after it. */
export let texts: usize = 0;
/** Doubles from 1 to 1e22, and after 256 bytes the first 128 bits of each power of five. */
export let powers: usize = 0;
/** For each shape of cell, its first entry and its number of entries. */
export let shapes: usize = 0;

export function place(
  inputAt: usize,
  endsAt: usize,
  linesAt: usize,
  valuesAt: usize,
  indicesAt: usize,
  entriesAt: usize,
  bucketsAt: usize,
  textsAt: usize,
  powersAt: usize,
  shapesAt: usize
): void {
  input = inputAt;
  ends = endsAt;
  lines = linesAt;
  values = valuesAt;
  indices = indicesAt;
  entries = entriesAt;
  buckets = bucketsAt;
  texts = textsAt;
  powers = powersAt;
  shapes = shapesAt;
}
