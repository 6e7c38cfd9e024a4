// Positions of doubles among cuts: 0 below, 1 to n in the bins, n + 1 above, n + 2 for NaN.
// V8 rebuilds a constant vector each time round a loop, so constants come in as arguments.

/**
 * Guesses four positions at once, in fixed point with `bits` bits of fraction. The caller has
 * checked that the guess for each cut falls in the first `band` steps of the position it opens.
 * The guess never decreases as the value grows, so only a guess in such a band can be wrong, and
 * then by one. Those are noted in `doubts`, without a branch, and compared with the real cut.
 *
 * `cuts` has a NaN before and after it. `evenGuess` in src/core/grid/even.ts repeats the guess.
 */
export function locateEven(
  values: usize,
  size: usize,
  positions: usize,
  doubts: usize,
  cuts: usize,
  origin: f64,
  scale: f32,
  offset: f32,
  below: f32,
  above: f32,
  absent: f32,
  bits: i32,
  band: i32
): void {
  const origins = f64x2.splat(origin);
  const scales = f32x4.splat(scale);
  const offsets = f32x4.splat(offset);
  const belows = f32x4.splat(below);
  const aboves = f32x4.splat(above);
  const absents = f32x4.splat(absent);
  const fraction = i32x4.splat((1 << bits) - 1);
  const bands = i32x4.splat(band);
  const zeros = i32x4.splat(reinterpret<i32>(below) & 0x7f800000);
  let doubt = doubts;
  for (let i: usize = 0; i < size << 2; i += 16) {
    const at = values + (i << 1);
    const first = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(at), origins));
    const second = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(at, 16), origins));
    // The offset includes 2 ** 23, which leaves a whole number in the low bits of the float.
    const raw = f32x4.add(f32x4.mul(i64x2.shuffle(first, second, 0, 2), scales), offsets);
    // `pmin` and `pmax` give their first operand when either is NaN.
    const guess = f32x4.pmin(absents, f32x4.pmin(f32x4.pmax(raw, belows), aboves));
    v128.store(positions + i, i32x4.shr_u(i32x4.sub(guess, zeros), bits));
    store<usize>(doubt, i);
    doubt += usize(v128.any_true(i32x4.lt_s(v128.and(guess, fraction), bands))) << 2;
  }
  for (; doubts < doubt; doubts += 4) {
    const i = load<usize>(doubts);
    settle(values + (i << 1), positions + i, cuts - 8);
    settle(values + (i << 1) + 16, positions + i + 8, cuts - 8);
  }
}

/** Corrects the guesses for two values. */
function settle(values: usize, positions: usize, lowerCuts: usize): void {
  const first = v128.load64_zero(lowerCuts + (load<u32>(positions) << 3));
  const lower = v128.load64_lane(lowerCuts + (load<u32>(positions, 4) << 3), first, 1);
  const early = f64x2.lt(v128.load(values), lower);
  const change = i32x4.shuffle(early, early, 0, 2, 0, 2);
  v128.store64_lane(positions, i32x4.add(v128.load64_zero(positions), change), 0);
}

/**
 * Finds each value's bucket as `Lookup` in src/core/grid/lookup.ts does, then compares it with the
 * bucket's cut. `table` has each bucket's first cut, inverted where the bucket has several, and
 * one more bucket for NaN. `cuts` has two NaNs after it, which no value passes.
 */
export function locateUneven(
  values: usize,
  size: usize,
  positions: usize,
  table: usize,
  cuts: usize,
  origin: f64,
  scale: f64,
  bottom: f64,
  top: f64,
  logarithmic: bool
): void {
  const origins = f64x2.splat(origin);
  const scales = f64x2.splat(scale);
  const bottoms = f64x2.splat(bottom);
  const tops = f64x2.splat(top);
  const absents = f64x2.splat(top + 1);
  const wholes = f64x2.splat(bottom + 4503599627370496.0);
  for (let i: usize = 0; i < size << 2; i += 8) {
    const pair = v128.load(values + (i << 1));
    let keys = pair;
    if (logarithmic) {
      keys = f64x2.convert_low_i32x4_s(i32x4.shuffle(pair, pair, 1, 3, 1, 3));
    }
    const raw = f64x2.mul(f64x2.sub(keys, origins), scales);
    const bucket = f64x2.floor(f64x2.pmin(f64x2.pmax(raw, bottoms), tops));
    const whole = f64x2.add(v128.bitselect(bucket, absents, f64x2.eq(pair, pair)), wholes);
    v128.store64_lane(positions + i, i32x4.shuffle(whole, whole, 0, 2, 0, 2), 0);
  }
  for (let i: usize = 0; i < size << 2; i += 4) {
    const value = load<f64>(values + (i << 1));
    const entry = table + (load<u32>(positions + i) << 2);
    let low = load<i32>(entry);
    if (low < 0) {
      low = ~low;
      const next = load<i32>(entry, 4);
      for (let left = (next ^ (next >> 31)) - low; left > 1; left -= left >> 1) {
        low += (left >> 1) & -i32(load<f64>(cuts + ((low + (left >> 1)) << 3)) <= value);
      }
    }
    store<i32>(positions + i, low + i32(load<f64>(cuts + (low << 3)) <= value));
  }
}
