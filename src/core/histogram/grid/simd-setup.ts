/** The constants and tables that the kernels of assembly/locate.ts need for a list of cuts. */
import { getOrInsert } from '../../grouping.js';
import { Lookup } from './lookup.js';

export interface SimdSetup {
  /** Eight vectors. */
  constants: Uint8Array;
  /** Absent where the cuts are even. */
  uneven?: { table: Float64Array; logarithmic: boolean };
}

const setups = /* @__PURE__ */ new WeakMap<Float64Array, SimdSetup>();

export function setupFor(cuts: Float64Array): SimdSetup {
  return getOrInsert(setups, cuts, () => evenSetup(cuts) ?? unevenSetup(cuts));
}

/** From here to twice this, the step between floats is 1. */
const WHOLE = 2 ** 23;
/** The steps that a guess divides a bin into. */
const STEPS = 256;

/** Undefined unless the guess, made just as `locateEven` makes it, is near the mark for each cut. */
function evenSetup(cuts: Float64Array): SimdSetup | undefined {
  const { fround } = Math;
  const bins = cuts.length - 1;
  const origin = cuts[0];
  const scale = fround((bins * STEPS) / (cuts[bins] - origin));
  const errorsWith = (offset: number) =>
    cuts.map(
      (cut, i) => fround(fround(fround(cut - origin) * scale) + offset) - WHOLE - (i + 1) * STEPS
    );
  const offset = WHOLE + STEPS - errorsWith(WHOLE + STEPS).reduce((a, b) => Math.min(a, b));
  const errors = errorsWith(offset);
  if ((bins + 3) * STEPS > WHOLE || !errors.every(error => error >= 0 && error < STEPS / 16)) {
    return undefined;
  }
  const band = errors.reduce((a, b) => Math.max(a, b)) + 1;
  const middles = [0, bins + 1, bins + 2].map(position => WHOLE + (position + 0.5) * STEPS);
  const constants = new Uint8Array(128);
  new Float64Array(constants.buffer).fill(origin, 0, 2);
  [scale, offset, ...middles, WHOLE].forEach((float, i) =>
    new Float32Array(constants.buffer, 16 * (i + 1), 4).fill(float)
  );
  new Int32Array(constants.buffer, 112).fill(band);
  return { constants };
}

function unevenSetup(cuts: Float64Array): SimdSetup {
  const { origin, scale, top, starts, logarithmic } = Lookup.of(cuts);
  const table = new Float64Array(2 * (top + 2)).fill(NaN);
  const integers = new Int32Array(table.buffer);
  for (let bucket = 0; bucket <= top; bucket++) {
    const first = starts[bucket];
    const count = starts[bucket + 1] - first;
    table[2 * bucket] = count === 1 ? cuts[first] : NaN;
    integers[4 * bucket + 2] = count > 1 ? ~first : first;
    integers[4 * bucket + 3] = count;
  }
  integers[4 * (top + 1) + 2] = cuts.length + 1;
  const doubles = [origin, scale, 0, top, top + 1, 2 ** 52, 0, 0].flatMap(double => [
    double,
    double
  ]);
  return {
    constants: new Uint8Array(Float64Array.from(doubles).buffer),
    uneven: { table, logarithmic }
  };
}
