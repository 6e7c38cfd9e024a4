import { BACKTICK, byteAt, HASH, LINE_FEED, QUOTE, RETURN, SPACE } from './characters';
import { ends, input, lines } from './memory';

const DECLINED = -1;

/** A bit for each of 16 bytes that can end a cell or a row, or quote one. */
function marksAt(at: usize, delimiters: v128): u64 {
  const bytes = v128.load(at);
  const lineEnds = v128.or(
    i8x16.eq(bytes, i8x16.splat(i8(LINE_FEED))),
    i8x16.eq(bytes, i8x16.splat(i8(RETURN)))
  );
  const others = v128.or(i8x16.eq(bytes, delimiters), i8x16.eq(bytes, i8x16.splat(i8(QUOTE))));
  return u64(i8x16.bitmask(v128.or(lineEnds, others)));
}

/** Whether a row is sure to be data: not empty, a comment or a code fence. */
function isData(at: usize, end: usize, delimiter: u32): bool {
  if (byteAt(at) === HASH) {
    return false;
  }
  for (; at < end; at++) {
    const byte = byteAt(at);
    if (byte === BACKTICK) {
      return false;
    }
    const isPlain = byte > SPACE && byte < 128 && byte !== QUOTE && byte !== delimiter;
    // In UTF-8, no kind of space starts with one of these.
    if (isPlain || (byte > 0xc2 && byte < 0xe1) || (byte > 0xe3 && byte < 0xef)) {
      return true;
    }
  }
  return false;
}

/**
 * Finds the cells of every whole row, and gives the number of rows. It declines the text unless
 * each row is data with `width` cells, besides empty ones after them, and has sound quotes.
 */
export function split(size: usize, delimiter: u32, width: usize): i32 {
  const delimiters = i8x16.splat(i8(delimiter));
  let rows = 0;
  let line = 0;
  let rowStart = input;
  let cellStart = input;
  let next = ends + 4;
  let full = next + (width << 2);
  let quoted = false;
  let escaped: usize = 0;
  store<u32>(ends, input - 1);
  store<u32>(lines, 0);
  for (let base = input, last = input + size; base < last; base += 64) {
    let marks =
      inline.always(marksAt(base, delimiters)) |
      (inline.always(marksAt(base + 16, delimiters)) << 16) |
      (inline.always(marksAt(base + 32, delimiters)) << 32) |
      (inline.always(marksAt(base + 48, delimiters)) << 48);
    for (; marks; marks &= marks - 1) {
      const at = base + usize(ctz(marks));
      const byte = byteAt(at);
      if (quoted) {
        if (byte === QUOTE && at !== escaped) {
          const after = byteAt(at + 1);
          quoted = after === QUOTE;
          escaped = at + 1;
          if (!quoted && after !== delimiter && after !== LINE_FEED && after !== RETURN) {
            return DECLINED;
          }
        } else if (byte === RETURN) {
          return DECLINED;
        }
        line += i32(byte === LINE_FEED);
      } else if (byte === delimiter || byte === LINE_FEED) {
        const end = at - usize(byteAt(at - 1) === RETURN);
        if (next < full) {
          store<u32>(next, end);
          next += 4;
        } else if (end !== cellStart) {
          return DECLINED;
        }
        cellStart = at + 1;
        if (byte === LINE_FEED) {
          if (next < full || !inline.always(isData(rowStart, end, delimiter))) {
            return DECLINED;
          }
          store<u32>(lines + (usize(++rows) << 2), ++line);
          store<u32>(next, at);
          next += 4;
          full = next + (width << 2);
          rowStart = cellStart;
        }
      } else if (byte === QUOTE) {
        quoted = at === cellStart;
      } else if (byteAt(at + 1) !== LINE_FEED) {
        return DECLINED;
      }
    }
  }
  store<u32>(lines + (usize(rows) << 2), rowStart, 4);
  return rows;
}
