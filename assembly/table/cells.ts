// Each of these goes down one column of the rows that `split` found, and gives its number of entries.
import { byteAt, QUOTE, SPACE } from './characters';
import {
  DATE_SHAPES,
  dateShape,
  dayFirst,
  monthFirst,
  nanoseconds,
  NO_DAY,
  seconds
} from './dates';
import { clearEntries, countEntry, enter, entryCount } from './entries';
import { ends, indices, shapes, values } from './memory';
import { decimalMark, latestNumber, NUMBER_SHAPES, numberShape } from './numbers';

/** As many as a `Hypothesis` keeps strays. */
const EXAMPLES = 4;

/** The latest cell, without its quotation marks and the spaces before it. */
let from: usize = 0;
let to: usize = 0;

/** `bounds` is the place in `ends` of the address before the cell. */
function unwrap(bounds: usize): void {
  let first = load<u32>(bounds) + 1;
  let last = load<u32>(bounds, 4);
  if (byteAt(first) === QUOTE) {
    first++;
    last--;
  }
  while (first < last && byteAt(first) === SPACE) {
    first++;
  }
  from = first;
  to = last;
}

function enterCell(bounds: usize, row: i32): i32 {
  return enter(load<u32>(bounds) + 1, load<u32>(bounds, 4), row);
}

function boundsOf(row: i32, column: i32, width: i32): usize {
  return ends + (usize(row * (width + 1) + column) << 2);
}

function start(rows: i32): void {
  clearEntries(rows);
  memory.fill(shapes, 0, max(NUMBER_SHAPES, DATE_SHAPES + 1) << 3);
}

/**
 * Enters a cell, and notes whether it has a value already. After a few examples of a shape, further
 * cells of it that have a value are only counted, with the first.
 */
function record(bounds: usize, row: i32, shape: i32, hasValue: bool): void {
  const known = shapes + (usize(shape) << 3);
  const examples = load<i32>(known, 4);
  let index = -1;
  if (hasValue && examples === EXAMPLES) {
    countEntry(load<i32>(known));
  } else {
    const before = entryCount;
    index = enterCell(bounds, row);
    if (hasValue && index === before) {
      store<i32>(known, examples ? load<i32>(known) : before);
      store<i32>(known, examples + 1, 4);
    }
  }
  store<i32>(indices + (usize(row) << 2), hasValue ? -1 : index);
}

export function numbers(rows: i32, column: i32, width: i32, mark: u32): i32 {
  start(rows);
  for (let row = 0; row < rows; row++) {
    const bounds = boundsOf(row, column, width);
    inline.always(unwrap(bounds));
    const shape = inline.always(numberShape(from, to));
    const hasValue = shape > 0 && (!decimalMark || decimalMark === mark);
    if (hasValue) {
      store<f64>(values + (usize(row) << 3), inline.always(latestNumber()));
    }
    inline.always(record(bounds, row, shape, hasValue));
  }
  return entryCount;
}

/** `order` is 0 for the day first, 1 for the month first, and 2 for the year first. */
export function moments(rows: i32, column: i32, width: i32, order: i32, perSecond: i32): i32 {
  start(rows);
  const tick = 1_000_000_000 / perSecond;
  for (let row = 0; row < rows; row++) {
    const bounds = boundsOf(row, column, width);
    inline.always(unwrap(bounds));
    const shape = order < 2 ? dateShape(from, to) : 0;
    const day = !shape ? NO_DAY : order ? monthFirst : dayFirst;
    const ticks =
      (i64(day) * 86_400 + seconds) * perSecond + (nanoseconds ? nanoseconds / tick : 0);
    store<i64>(values + (usize(row) << 3), ticks);
    inline.always(record(bounds, row, shape, day !== NO_DAY));
  }
  return entryCount;
}

export function distinct(rows: i32, column: i32, width: i32): i32 {
  clearEntries(rows);
  for (let row = 0; row < rows; row++) {
    store<i32>(indices + (usize(row) << 2), enterCell(boundsOf(row, column, width), row));
  }
  return entryCount;
}
