// The different cells of a column, so that the careful rules see each of them once.
import { byteAt, QUOTE, RETURN } from './characters';
import { buckets, entries, texts } from './memory';

/** Two to the 64th over the golden ratio, which spreads like texts far apart. */
const GOLDEN = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;

export let entryCount = 0;
let bucketBits: u64 = 0;
let written: usize = 0;

export function clearEntries(rows: i32): void {
  bucketBits = 33 - clz(rows | 1);
  memory.fill(buckets, 0, usize(4) << usize(bucketBits));
  entryCount = 0;
  written = 0;
  store<u32>(texts, 0);
}

/** Eight bytes, or those that are left. */
function wordAt(at: usize, left: usize): u64 {
  return load<u64>(at) & (left < 8 ? (u64(1) << (u64(left) << 3)) - 1 : u64.MAX_VALUE);
}

function areEqual(a: usize, b: usize, length: usize): bool {
  for (let i: usize = 0; i < length; i += 8) {
    if (inline.always(wordAt(a + i, length - i)) !== inline.always(wordAt(b + i, length - i))) {
      return false;
    }
  }
  return true;
}

function write(at: usize, end: usize): void {
  const quoted = at < end && byteAt(at) === QUOTE;
  let to = texts + 4 + written;
  for (at += usize(quoted), end -= usize(quoted); at < end; at++) {
    store<u8>(to++, byteAt(at));
    at += usize(quoted && byteAt(at) === QUOTE);
  }
  store<u8>(to++, RETURN);
  written = to - texts - 4;
  store<u32>(texts, written);
}

export function countEntry(index: i32): void {
  const entry = entries + (usize(index) << 4);
  store<u32>(entry, load<u32>(entry, 12) + 1, 12);
}

/** Counts a cell, with its quotation marks, and gives the index of its entry. */
export function enter(at: usize, end: usize, row: i32): i32 {
  const length = end - at;
  let hash = u64(length);
  for (let i: usize = 0; i < length; i += 8) {
    hash = (rotl(hash, 23) ^ inline.always(wordAt(at + i, length - i))) * GOLDEN;
  }
  const last = (usize(1) << usize(bucketBits)) - 1;
  let bucket = usize(hash >> (64 - bucketBits));
  for (; load<i32>(buckets + (bucket << 2)); bucket = (bucket + 1) & last) {
    const index = load<i32>(buckets + (bucket << 2)) - 1;
    const known = entries + (usize(index) << 4);
    if (load<u32>(known, 4) === length && inline.always(areEqual(load<u32>(known), at, length))) {
      countEntry(index);
      return index;
    }
  }
  v128.store(entries + (usize(entryCount) << 4), i32x4(i32(at), i32(length), row, 1));
  store<i32>(buckets + (bucket << 2), ++entryCount);
  write(at, end);
  return entryCount - 1;
}
