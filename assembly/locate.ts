// Positions of doubles among cuts: 0 below, 1 to n in the bins, n + 1 above, n + 2 for NaN.
//
// V8 moves the making of a vector into the loop that uses it, but leaves a load outside. So each
// kernel loads its `constants`, which the caller has already repeated across their lanes.
// `pmin` and `pmax` give their first operand when either is NaN, which is how NaN is placed.

/**
 * Guesses positions in single precision, to 1/256 of a bin. The caller has checked that the guess
 * for each cut falls in a band at the start of the position it opens. The guess never decreases as
 * the value grows, so only a guess in such a band can be wrong, and then by one. Rows with such a
 * guess are noted in `doubts`, without a branch, and then compared with the real cut.
 *
 * `cuts` has a NaN before and after it. `evenSetup` in src/core/histogram/grid/simd-setup.ts repeats the guess.
 */
export function locateEven(
  values: usize,
  size: usize,
  positions: usize,
  constants: usize,
  cuts: usize,
  doubts: usize
): void {
  const origin = v128.load(constants);
  const scale = v128.load(constants, 16);
  const offset = v128.load(constants, 32);
  const below = v128.load(constants, 48);
  const above = v128.load(constants, 64);
  const absent = v128.load(constants, 80);
  const whole = v128.load(constants, 96);
  const band = v128.load(constants, 112);
  let doubt = doubts;
  for (let i: usize = 0; i < size << 2; i += 32) {
    const at = values + (i << 1);
    const a = guess(v128.load(at), v128.load(at, 16), origin, scale, offset);
    const b = guess(v128.load(at, 32), v128.load(at, 48), origin, scale, offset);
    const first = f32x4.pmin(absent, f32x4.pmin(f32x4.pmax(a, below), above));
    const second = f32x4.pmin(absent, f32x4.pmin(f32x4.pmax(b, below), above));
    v128.store(positions + i, i32x4.shr_u(i32x4.sub(first, whole), 8));
    v128.store(positions + i, i32x4.shr_u(i32x4.sub(second, whole), 8), 16);
    store<usize>(doubt, i);
    doubt += usize(v128.any_true(i8x16.sub_sat_u(band, i8x16.min_u(first, second)))) << 2;
  }
  for (; doubts < doubt; doubts += 4) {
    const i = load<usize>(doubts);
    settle(values + (i << 1), positions + i, cuts - 8);
    settle(values + (i << 1) + 32, positions + i + 16, cuts - 8);
  }
}

/** The offset includes 2 ** 23, which leaves a whole number in the low bits of each float. */
function guess(first: v128, second: v128, origin: v128, scale: v128, offset: v128): v128 {
  const a = f32x4.demote_f64x2_zero(f64x2.sub(first, origin));
  const b = f32x4.demote_f64x2_zero(f64x2.sub(second, origin));
  return f32x4.add(f32x4.mul(i64x2.shuffle(a, b, 0, 2), scale), offset);
}

/** Corrects the guesses for four values. */
function settle(values: usize, positions: usize, lowerCuts: usize): void {
  const a = gather(lowerCuts, load<u32>(positions), load<u32>(positions, 4));
  const b = gather(lowerCuts, load<u32>(positions, 8), load<u32>(positions, 12));
  const early = narrow(f64x2.lt(v128.load(values), a), f64x2.lt(v128.load(values, 16), b));
  v128.store(positions, i32x4.add(v128.load(positions), early));
}

function gather(doubles: usize, first: u32, second: u32): v128 {
  return v128.load64_lane(doubles + (second << 3), v128.load64_zero(doubles + (first << 3)), 1);
}

/** The low halves of four 64-bit lanes. */
function narrow(first: v128, second: v128): v128 {
  return i32x4.shuffle(first, second, 0, 2, 4, 6);
}

/**
 * Finds each value's bucket as `Lookup` in src/core/histogram/grid/lookup.ts does, then compares it with the
 * bucket's cut. For each bucket, and one more for NaN, `table` has 16 bytes: its first cut, that
 * cut's index and its number of cuts. Where there are several, the cut is NaN, the index is
 * inverted, and a search follows.
 */
export function locateUneven(
  values: usize,
  size: usize,
  positions: usize,
  constants: usize,
  cuts: usize,
  table: usize,
  logarithmic: bool
): void {
  findEntries(values, size, positions, constants, table, logarithmic);
  for (const end = positions + (size << 2); positions < end; positions += 16, values += 32) {
    const a = v128.load(load<usize>(positions));
    const b = v128.load(load<usize>(positions, 4));
    const c = v128.load(load<usize>(positions, 8));
    const d = v128.load(load<usize>(positions, 12));
    const passed = narrow(
      f64x2.le(i64x2.shuffle(a, b, 0, 2), v128.load(values)),
      f64x2.le(i64x2.shuffle(c, d, 0, 2), v128.load(values, 16))
    );
    const spans = i64x2.shuffle(a, b, 1, 3);
    const moreSpans = i64x2.shuffle(c, d, 1, 3);
    const found = i32x4.sub(narrow(spans, moreSpans), passed);
    v128.store(positions, found);
    for (let crowded = i32x4.bitmask(found); crowded; crowded &= crowded - 1) {
      const lane = ctz(crowded) << 2;
      const value = load<f64>(values + (lane << 1));
      v128.store(constants, i32x4.shuffle(spans, moreSpans, 1, 3, 5, 7), 96);
      let low = ~load<i32>(positions + lane);
      for (let left = load<i32>(constants + lane, 96); left > 1; left -= left >> 1) {
        low += (left >> 1) & -i32(load<f64>(cuts + ((low + (left >> 1)) << 3)) <= value);
      }
      store<i32>(positions + lane, low + i32(load<f64>(cuts + (low << 3)) <= value));
    }
  }
}

/** Leaves in `entries` the address of each value's place in the table. */
function findEntries(
  values: usize,
  size: usize,
  entries: usize,
  constants: usize,
  table: usize,
  logarithmic: bool
): void {
  store<usize>(constants, table, 96);
  const tables = v128.load32_splat(constants, 96);
  const origin = v128.load(constants);
  const scale = v128.load(constants, 16);
  const bottom = v128.load(constants, 32);
  const top = v128.load(constants, 48);
  const absent = v128.load(constants, 64);
  const whole = v128.load(constants, 80);
  for (const end = entries + (size << 2); entries < end; entries += 16, values += 32) {
    let a = v128.load(values);
    let b = v128.load(values, 16);
    if (logarithmic) {
      a = magnitudes(a);
      b = magnitudes(b);
    }
    a = f64x2.pmin(f64x2.pmax(f64x2.mul(f64x2.sub(a, origin), scale), bottom), top);
    b = f64x2.pmin(f64x2.pmax(f64x2.mul(f64x2.sub(b, origin), scale), bottom), top);
    const buckets = narrow(
      f64x2.add(f64x2.pmin(absent, a), whole),
      f64x2.add(f64x2.pmin(absent, b), whole)
    );
    v128.store(entries, i32x4.add(i32x4.shl(buckets, 4), tables));
  }
}

/** The first 32 bits of each double, as a double; NaN stays NaN. */
function magnitudes(pair: v128): v128 {
  const high = f64x2.convert_low_i32x4_s(i32x4.shuffle(pair, pair, 1, 3, 1, 3));
  return v128.or(high, f64x2.ne(pair, pair));
}
