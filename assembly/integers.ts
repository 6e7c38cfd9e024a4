// 64-bit integers are placed as the nearest doubles, which keep their order, and then corrected.
// Unsigned ones are first moved down by 2 ** 63, as their cuts have been.

export function approximate(integers: usize, size: usize, doubles: usize, unsigned: bool): void {
  const bias = i64(unsigned) << 63;
  for (let i: usize = 0; i < size << 3; i += 8) {
    const value = load<i64>(integers + i) + bias;
    store<i64>(integers + i, value);
    store<f64>(doubles + i, f64(value));
  }
}

/**
 * A value just below a cut can round to the same double, and so be placed too high. `cuts` has the
 * smallest int64 before it. That value itself is given the position `notATime`, unless this is 0.
 */
export function correct(
  integers: usize,
  size: usize,
  positions: usize,
  cuts: usize,
  notATime: u32
): void {
  for (const end = positions + (size << 2); positions < end; positions += 4, integers += 8) {
    const value = load<i64>(integers);
    let position = load<u32>(positions);
    while (value < load<i64>(cuts - 8 + (position << 3))) {
      position--;
    }
    store<u32>(positions, value === i64.MIN_VALUE && notATime ? notATime : position);
  }
}
