// The twins of `plainKernels` in src/core/histogram/grid/blocks.ts, which says what they do.

/** `extent` is four doubles: the least, the greatest, the least above zero, and 1 if all are whole. */
export function measure(values: usize, size: usize, extent: usize): usize {
  if (!widen(values, size, extent)) {
    let kept = values;
    for (let at = values; at < values + (size << 3); at += 8) {
      const value = load<f64>(at);
      store<f64>(kept, value);
      kept += usize(abs(value) < Infinity) << 3;
    }
    size = (kept - values) >> 3;
    widen(values, size, extent);
  }
  return size;
}

/** Widens the extent, unless a value is not finite. */
function widen(values: usize, size: usize, extent: usize): bool {
  let least = v128.load64_splat(extent);
  let greatest = v128.load64_splat(extent, 8);
  let positive = v128.load64_splat(extent, 16);
  let fractions = f64x2.splat(0);
  let faults = f64x2.splat(0);
  store<f64>(values + (size << 3), load<f64>(values));
  for (let at = values; at < values + (size << 3); at += 16) {
    const pair = v128.load(at);
    const zeros = f64x2.sub(pair, pair);
    faults = v128.or(faults, zeros);
    least = f64x2.pmin(least, pair);
    greatest = f64x2.pmax(greatest, pair);
    // All bits set is a NaN, which `pmin` passes over.
    positive = f64x2.pmin(positive, v128.or(pair, f64x2.le(pair, zeros)));
    fractions = v128.or(fractions, f64x2.ne(f64x2.floor(pair), pair));
  }
  if (v128.any_true(faults)) {
    return false;
  }
  store<f64>(extent, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  store<f64>(extent, max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1)), 8);
  store<f64>(extent, min(f64x2.extract_lane(positive, 0), f64x2.extract_lane(positive, 1)), 16);
  if (v128.any_true(fractions)) {
    store<f64>(extent, 0, 24);
  }
  return true;
}

/**
 * `range` is three doubles: the finite low and high ends, and minus infinity. Gives the number of
 * values kept in `within`, and leaves the number below the range in place of the low end.
 */
export function sift(values: usize, size: usize, range: usize, within: usize): usize {
  const lows = v128.load64_splat(range);
  const highs = v128.load64_splat(range, 8);
  const floors = v128.load64_splat(range, 16);
  let counts = i64x2.splat(0);
  let kept = within;
  store<f64>(values + (size << 3), NaN);
  for (let at = values; at < values + (size << 3); at += 16) {
    const pair = v128.load(at);
    const under = f64x2.lt(pair, lows);
    counts = i64x2.sub(counts, v128.and(under, f64x2.gt(pair, floors)));
    const inside = i64x2.bitmask(v128.andnot(f64x2.le(pair, highs), under));
    if (inside) {
      v128.store64_lane(kept, pair, 0);
      kept += (inside & 1) << 3;
      v128.store64_lane(kept, pair, 1);
      kept += (inside & 2) << 2;
    }
  }
  store<f64>(range, f64(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1)));
  return (kept - within) >> 3;
}
