/** Arithmetic that guesses a value's position among evenly spaced cuts, in single precision. */
export interface EvenGuess {
  origin: number;
  scale: number;
  offset: number;
  /** What the guess is held to: the middles of the positions below, above and missing. */
  limits: [below: number, above: number, absent: number];
  /** The bits of the guess that are a fraction of a position. */
  bits: number;
}

/** The steps at the start of each position in which a guess is checked against the real cut. */
export const BAND = 5;

/** From here to twice this, the step between floats is 1. */
const WHOLE = 2 ** 23;

/** Undefined unless the guess, made just as `locateEven` makes it, puts each cut in its band. */
export function evenGuess(cuts: Float64Array): EvenGuess | undefined {
  const bins = cuts.length - 1;
  const bits = 22 - Math.ceil(Math.log2(bins + 3));
  const steps = 2 ** bits;
  const origin = cuts[0];
  const scale = Math.fround((bins * steps) / (cuts[bins] - origin));
  const offset = WHOLE + steps + (BAND - 1) / 2;
  const inBand = (cut: number, i: number) => {
    const guess = Math.fround(Math.fround(Math.fround(cut - origin) * scale) + offset);
    const step = guess - WHOLE - (i + 1) * steps;
    return step >= 0 && step < BAND;
  };
  if (steps < 8 * BAND || !cuts.every(inBand)) {
    return undefined;
  }
  const middle = (position: number) => WHOLE + (position + 0.5) * steps;
  return { origin, scale, offset, bits, limits: [middle(0), middle(bins + 1), middle(bins + 2)] };
}
