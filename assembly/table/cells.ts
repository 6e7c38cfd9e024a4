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

/** After a few examples of a shape, further cells of it are counted with the first. */
export function survey(rows: i32, column: i32, width: i32): i32 {
  clearEntries(rows);
  memory.fill(shapes, 0, (NUMBER_SHAPES + DATE_SHAPES + 1) << 3);
  for (let row = 0; row < rows; row++) {
    const bounds = boundsOf(row, column, width);
    inline.always(unwrap(bounds));
    let shape = inline.always(numberShape(from, to));
    if (!shape && to - from >= 8) {
      shape = dateShape(from, to);
      shape += shape ? NUMBER_SHAPES : 0;
    }
    const known = shapes + (usize(shape) << 3);
    const examples = load<i32>(known, 4);
    if (examples === EXAMPLES) {
      countEntry(load<i32>(known));
      continue;
    }
    const before = entryCount;
    if (enterCell(bounds, row) === before && shape) {
      store<i32>(known, examples ? load<i32>(known) : before);
      store<i32>(known, examples + 1, 4);
    }
  }
  return entryCount;
}

export function numbers(rows: i32, column: i32, width: i32, mark: u32): i32 {
  clearEntries(rows);
  for (let row = 0; row < rows; row++) {
    const bounds = boundsOf(row, column, width);
    inline.always(unwrap(bounds));
    const isTaken = inline.always(numberShape(from, to)) && (!decimalMark || decimalMark === mark);
    if (isTaken) {
      store<f64>(values + (usize(row) << 3), inline.always(latestNumber()));
    }
    store<i32>(indices + (usize(row) << 2), isTaken ? -1 : enterCell(bounds, row));
  }
  return entryCount;
}

/** `order` is 0 for the day first, 1 for the month first, and 2 for the year first. */
export function moments(rows: i32, column: i32, width: i32, order: i32, perSecond: i32): i32 {
  clearEntries(rows);
  const tick = 1_000_000_000 / perSecond;
  for (let row = 0; row < rows; row++) {
    const bounds = boundsOf(row, column, width);
    inline.always(unwrap(bounds));
    const hasShape = order < 2 && dateShape(from, to);
    const day = !hasShape ? NO_DAY : order ? monthFirst : dayFirst;
    const ticks =
      (i64(day) * 86_400 + seconds) * perSecond + (nanoseconds ? nanoseconds / tick : 0);
    store<i64>(values + (usize(row) << 3), ticks);
    store<i32>(indices + (usize(row) << 2), day === NO_DAY ? enterCell(bounds, row) : -1);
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
