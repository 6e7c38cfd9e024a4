/** The number that a text shows, as in `-1,204.5`, `12%` or `$5`. */

export interface Numeral {
  number: number;
  decimals: number;
  /** The sign of a currency, before the digits. */
  prefix: string;
  /** What follows the digits, with any space before it. */
  unit: string;
}

const NUMERAL =
  /^([-−+]?)((?:[A-Z]{0,2}\p{Sc}\s?)?)([-−]?)((?:\d{1,3}(?:,\d{3})+|\d+)(?:\.(\d+))?(?:e([-+]?\d+))?)(\s?[\p{L}\p{Sc}%°/]{0,12})$/u;

export function readNumeral(text: string): Numeral | undefined {
  const [, before, prefix, after, digits, fraction = '', power = 0, unit] =
    NUMERAL.exec(text) ?? [];
  const number = Number(digits?.replaceAll(',', '')) * (/[-−]/.test(before + after) ? -1 : 1);
  const decimals = Math.max(0, fraction.length - Number(power));
  return Number.isFinite(number) ? { number, decimals, prefix, unit } : undefined;
}

export const isPercentage = ({ unit }: Numeral): boolean => unit.trim() === '%';

/** The plain value of a text, in which `16%` is 0.16. */
export function valueOf(text: string): number | undefined {
  const numeral = readNumeral(text);
  return numeral && isPercentage(numeral)
    ? Number((numeral.number / 100).toPrecision(15))
    : numeral?.number;
}
