import { byteAt } from './characters';
import { input } from './memory';

const INVALID = -1;

/** How many letters of the input take several bytes, or -1 if it is not UTF-8. */
export function wideLetters(size: usize): i32 {
  let count = 0;
  for (let at = input, end = input + size; at < end;) {
    const high = i8x16.bitmask(v128.load(at)) | (i8x16.bitmask(v128.load(at, 16)) << 16);
    if (!high) {
      at += 32;
      continue;
    }
    at += ctz(high);
    const first = byteAt(at);
    // The narrower ranges rule out a longer form than is needed, surrogates, and all past U+10FFFF.
    const least: u32 = first === 0xe0 ? 0xa0 : first === 0xf0 ? 0x90 : 0x80;
    const most: u32 = first === 0xed ? 0x9f : first === 0xf4 ? 0x8f : 0xbf;
    if (first < 0xc2 || first > 0xf4 || byteAt(at + 1) < least || byteAt(at + 1) > most) {
      return INVALID;
    }
    const after = at + 2 + usize(first >= 0xe0) + usize(first >= 0xf0);
    for (at += 2; at < after; at++) {
      if (byteAt(at) >> 6 !== 2) {
        return INVALID;
      }
    }
    count++;
  }
  return count;
}
