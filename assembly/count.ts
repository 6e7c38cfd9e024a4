/** Takes one more axis, of `stride` positions, into each row's cell. */
export function combine(cells: usize, positions: usize, size: usize, stride: i32): void {
  const strides = i32x4.splat(stride);
  for (let i: usize = 0; i < size << 2; i += 16) {
    const shifted = i32x4.mul(v128.load(cells + i), strides);
    v128.store(cells + i, i32x4.add(shifted, v128.load(positions + i)));
  }
}

/**
 * Counts rows in four copies of the table, `gap` bytes apart, so that a run of rows in one cell
 * does not wait on one address. With a gap of 0 there is one table.
 */
export function tally(cells: usize, size: usize, counts: usize, gap: usize): void {
  const second = counts + gap;
  const third = second + gap;
  const fourth = third + gap;
  const end = cells + (size << 2);
  for (const last = end - ((size & 7) << 2); cells < last; cells += 32) {
    increment(counts, load<u32>(cells));
    increment(second, load<u32>(cells, 4));
    increment(third, load<u32>(cells, 8));
    increment(fourth, load<u32>(cells, 12));
    increment(counts, load<u32>(cells, 16));
    increment(second, load<u32>(cells, 20));
    increment(third, load<u32>(cells, 24));
    increment(fourth, load<u32>(cells, 28));
  }
  for (; cells < end; cells += 4) {
    increment(counts, load<u32>(cells));
  }
}

function increment(counts: usize, cell: u32): void {
  const at = counts + (cell << 2);
  store<u32>(at, load<u32>(at) + 1);
}
