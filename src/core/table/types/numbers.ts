/** Numbers and missing values as people write them. */

export type DecimalMark = '.' | ',';

/** What pandas takes for missing, in any column. */
const MISSING = /^(|NA|N\/A|n\/a|#N\/A|#NA|<NA>|NULL|null|None|-?NaN|-?nan|\\N)$/;

/** Further stand-ins that could be real labels, so they count only among numbers or dates. */
const GAP =
  /^(n\/?a|n\.a\.|-?nan|nat|null|none|nil|missing|[-–—?.]{1,3}|#(div\/0!|value!|ref!|num!|null!|spill!|name\?))$/i;

/** Errors of a formula that is broken, so that an amount which should be there is lost. */
export function isBroken(text: string): boolean {
  return /^#(ref!|name\?|value!|null!|spill!)$/i.test(text);
}

export function isMissingLabel(text: string): boolean {
  return text.length < 5 && MISSING.test(text);
}

export function isGap(text: string): boolean {
  return isMissingLabel(text) || GAP.test(text);
}

/** A sign of currency or per cent, before or after the digits. */
export const SYMBOL = /\p{Sc}|%/u;

const PLAIN = /^-?\d+(\.\d+)?$/;

function pattern(decimal: string, group: string): RegExp {
  // Groups of three, or in India of two before the last.
  const grouped = `[1-9]\\d{0,2}([${group} '’])(?:(?:\\d{3}\\1)*|(?:\\d{2}\\1)+)\\d{3}`;
  return new RegExp(
    `^(?:(?:${grouped}|\\d+)(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:e[+-]?\\d+)?$`,
    'i'
  );
}

const PATTERNS = { '.': pattern('.', ','), ',': pattern(',', '.') };

/** The number in a trimmed cell, spelled as `Number` reads it; undefined if there is none. */
export function numeralOf(text: string, decimal: DecimalMark): string | undefined {
  if (decimal === '.' && PLAIN.test(text)) {
    return text;
  }
  // Dates and times end here, before the slow rewriting.
  if (text.length > 400 || /\d[-/:]\d/.test(text)) {
    return undefined;
  }
  const bare = /^-?[\d.,]+$/.test(text) ? text : undecorated(text);
  const sign = bare.startsWith('-') ? '-' : '';
  const digits = bare.replace(/^[+-]/, '');
  if (!PATTERNS[decimal].test(digits)) {
    return /^(inf(inity)?|∞)$/i.test(digits) ? `${sign}Infinity` : undefined;
  }
  const ungrouped = digits.replace(decimal === '.' ? /[, '’]/g : /[. '’]/g, '');
  return sign + ungrouped.replace(',', '.');
}

/** Takes off a symbol, and rewrites other digits, spaces and ways of marking a negative number. */
function undecorated(text: string): string {
  return text
    .replace(/[！-～\u00a0\u2009\u202f]/g, character => character.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .replace(/^([(+-]?)\p{Sc} ?| ?[\p{Sc}%](\)?)$/u, '$1$2')
    .replace(/^\((.+)\)$|^(.+)-$/, '-$1$2');
}

/** NaN if the cell holds no number. */
export function numberOf(cell: string, decimal: DecimalMark): number {
  return Number(numeralOf(cell.trim(), decimal));
}

/** The double nearest to a hundredth of a number's decimal digits, which dividing can miss. */
export function hundredthOf(number: number): number {
  const [digits, exponent] = number.toExponential().split('e');
  return Number.isFinite(number) ? Number(`${digits}e${+exponent - 2}`) : number;
}

/** A number that a file stores as such, spelled so that its point cannot be between thousands. */
export function unmistakable(number: number): string {
  return String(number).replace(/\.\d{3}(?!\d)/, '$&0');
}
