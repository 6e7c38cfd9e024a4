/** The order of a column's texts, in a report's tables and in the index. */
import { readNumeral } from '../numerals.js';

const MISSING = /^(?:nan|nat|none|null|<na>|n\/a|[-–—]?)$/i;
const SCALES = new Map(Object.entries({ k: 1e3, K: 1e3, M: 1e6, B: 1e9, bn: 1e9, T: 1e12 }));
/** As in `US$5`, `EUR 5` and the Swiss `EUR-5.00`. */
const CURRENCY = /^([-−+]?)(?:[A-Z]{0,2}\p{Sc}\s?|[A-Z]{3}(?:\s|(?=-[\d'’]+\.)))/u;
/** Digits with a decimal point, and with a decimal comma. */
const DIGITS = {
  '.': /^(?:\d{1,3}(?:(?:,\d\d)*,\d{3}|[\s'’]\d{3})+|\d*)(?:\.\d+)?$/,
  ',': /^(?:\d{1,3}(?:[.\s'’]\d{3})+|\d+)(?:,\d+)?$/
};
/** With a year and a month's name, which leaves no doubt of the day. */
const DATE = /^(?=.*\b\d{4}\b).*\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)/i;

/** Reads more than a headline figure has: `(1,200)`, `1 204,5`, `1.2M` and `inf`. NaN if it cannot. */
function numberIn(text: string, decimal: '.' | ','): number {
  const plain = text
    .replace(/^\((.*)\)$/, '-$1')
    .replace(CURRENCY, '$1')
    .replace(/\.?\d(?:[\d,.\s'’]*\d)?/, digits =>
      DIGITS[decimal].test(digits)
        ? `0${digits.replace(/\D/g, mark => (mark === decimal ? '.' : ''))}`
        : '?'
    );
  const { number, unit = '' } = readNumeral(plain) ?? {};
  return (
    (number ?? Number(plain.replace(/^(-?)inf$/, '$1Infinity') || NaN)) * (SCALES.get(unit) ?? 1)
  );
}

const READERS = [
  (text: string) => numberIn(text, '.'),
  (text: string) => numberIn(text, ','),
  (text: string) => (DATE.test(text) ? Date.parse(text) : NaN)
];

/** A column's numbers or dates, with NaN for a missing one, or nothing if it holds other text. */
export function numbersIn(texts: readonly string[]): number[] | undefined {
  const given = texts.filter(text => !MISSING.test(text));
  // A few words among numbers, such as "suppressed", stand for missing ones.
  const counted = given.filter(text => /\d/.test(text));
  // Such as the seats `12A` and `3B`, whose letters are no unit.
  const units = [...new Set(counted.flatMap(text => /(?<=\d ?)\p{L}+$/u.exec(text) ?? []))];
  if (units.length > 1 && !units.every(unit => SCALES.has(unit))) {
    return undefined;
  }
  const read = READERS.find(reader => counted.every(text => !Number.isNaN(reader(text))));
  return read && 2 * counted.length > given.length ? texts.map(read) : undefined;
}

/** Compares two rows by their places in a column. A missing value is last in both orders. */
export function rowComparer(
  texts: readonly string[],
  numbers: readonly number[] | undefined,
  descends: boolean
): (one: number, other: number) => number {
  const { compare } = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });
  const missing = texts.map((text, at) => (numbers ? isNaN(numbers[at]) : MISSING.test(text)));
  // The texts tell apart long numbers that are equal as doubles.
  return (one, other) =>
    Number(missing[one]) - Number(missing[other]) ||
    (descends ? -1 : 1) *
      ((numbers && numbers[one] - numbers[other]) || compare(texts[one], texts[other]));
}
