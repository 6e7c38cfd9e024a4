/** What the cells of one column say of its type, gathered in memory that does not grow. */
import { totalled } from './cells.js';
import {
  DATE_ORDERS,
  type DateOrder,
  dependsOnOrder,
  isSeason,
  type Moment,
  momentOf
} from './dates.js';
import { Spellings } from './labels.js';
import { type DecimalMark, isBroken, isGap, numeralOf, SYMBOL } from './numbers.js';

export interface TableCell {
  text: string;
  line: number;
}

/** One way to read a column, with the first few cells that do not fit it. */
export class Hypothesis<Way extends string> {
  fits = 0;
  readonly strays: TableCell[] = [];
  /** Among the dates whose year has two digits: the latest, and the earliest year. */
  latest?: TableCell & { year: number };
  earliestYear = Infinity;

  constructor(readonly way: Way) {}

  note(fits: boolean, text: string, line: number, times: number): void {
    if (fits) {
      this.fits += times;
    } else if (this.strays.length < 4 && !this.strays.some(stray => stray.text === text)) {
      this.strays.push({ text, line });
    }
  }
}

const SHORT_INTEGER = /^-?\d{1,15}$/;
/** Has a point that cannot be between thousands. */
const PLAIN_DECIMAL = /^-?\d+\.(\d\d?|\d{4,})$/;

/** What a code can look like and still be read as a number. */
const CODE_LIKE = /^(\+?[\d ]+|\d+e\d+)$/i;
/** Has what a number would lose: a zero or a telephone's plus before it, or an E as in `12E3`. */
const CODE = /^(0\d+|\+( ?\d){8,}|\d+E\d+|\d{2,}e\d+|\de\d{3,})$/;
/** A decimal that no version or list is written as. */
export const MEASURE = /^-|[.,]0\d/;

/** After this many cells, a column with hardly a number or date in it is taken for text. */
const PATIENCE = 1000;

export class Evidence {
  /** Cells that are not missing. */
  filled = 0;
  readonly marks = [new Hypothesis<DecimalMark>('.'), new Hypothesis<DecimalMark>(',')];
  readonly orders = DATE_ORDERS.map(order => new Hypothesis<DateOrder>(order));
  /** The first cells whose value depends on the decimal mark, and on the order of a date. */
  twoNumbers?: TableCell;
  twoDates?: TableCell;
  /** For each decimal mark, whether a number is more than an int64, and whether one needs to be. */
  readonly beyondInteger = { '.': false, ',': false };
  readonly beyondDouble = { '.': false, ',': false };
  /** A writer that leaves 950 without decimals does not write 1,200 for 1.2. */
  bareInteger = false;
  paddedGroup = false;
  readonly symbols = new Set<string>();
  /** How many numbers have a per cent sign, and the first. */
  percents = 0;
  percent?: TableCell;
  /** Numbers that all could be codes are codes if one must be, like `007`. */
  onlyCodes = true;
  code?: string;
  /** The marks after which digits end in a zero, as in `1.10`, and whether a number is a measure. */
  readonly trailingZeros = new Set<string | undefined>();
  hasMeasure = false;
  /** How many cells are like `2008-09`, the first of them, and whether any differs from it. */
  seasons = 0;
  season?: TableCell;
  seasonsDiffer = false;
  /** The first `NA` and the first `None`, which could be labels, and how many there are of each. */
  readonly standIns = new Map<string, TableCell & { count: number }>();
  /** How many cells are errors such as `#REF!`, and the first. */
  errors = 0;
  error?: TableCell;
  booleans = true;
  timed = false;
  zoned = 0;
  /** The digits of a second that the times need: 3, 6 or 9. */
  precision = 3;
  /** Whether a time is outside what an int64 of nanoseconds can hold. */
  distant = false;
  readonly spellings = new Spellings();
  /** The first label such as `Subtotal` or `East Total`. */
  total?: TableCell;
  /** Whether a cell is the column's own name. */
  hasOwnName = false;
  words = 0;
  private isText = false;

  constructor(readonly name: string) {}

  /** Asked before each block, so that the order of the cells within one does not matter. */
  wantsMore(): boolean {
    this.isText = this.words > PATIENCE && this.words > 0.9 * this.filled && !this.booleans;
    return !this.isText || this.spellings.isWatching;
  }

  add(cell: string, line: number, times: number): void {
    if (this.isText) {
      return isGap(cell.trim()) ? this.addGap(cell.trim(), line, times) : this.addWord(cell, line);
    }
    const text = cell.trim();
    const [point, comma] = this.marks;
    const integer = SHORT_INTEGER.test(text);
    let number = integer || PLAIN_DECIMAL.test(text);
    if (number) {
      point.fits += times;
      comma.note(integer, text, line, times);
      this.bareInteger ||= integer;
      this.beyondInteger['.'] ||= !integer;
    } else if (isGap(text)) {
      return this.addGap(text, line, times);
    } else {
      number = this.addNumber(text, line, times);
    }
    this.filled += times;
    if (number) {
      this.onlyCodes &&= CODE_LIKE.test(text);
      this.code ??= CODE.test(text) ? text : undefined;
      this.trailingZeros.add(/([.,])\d+0$/.exec(text)?.[1]);
      this.hasMeasure ||= MEASURE.test(text);
    } else if (isSeason(text)) {
      this.seasons += times;
      this.season ??= { text, line };
      this.seasonsDiffer ||= text !== this.season.text;
    }
    this.booleans &&= /^(true|false)$/i.test(text);
    if (!this.addMoment(text, line, times, number) && !number) {
      this.words += times;
      this.addWord(cell, line);
    }
  }

  private addGap(text: string, line: number, times: number): void {
    if (text === 'NA' || text === 'None') {
      const first = this.standIns.get(text) ?? { text, line, count: 0 };
      first.count += times;
      this.standIns.set(text, first);
    } else if (isBroken(text)) {
      this.errors += times;
      this.error ??= { text, line };
    }
  }

  private addWord(text: string, line: number): void {
    this.spellings.add(text);
    this.total ??= totalled(text) === undefined ? undefined : { text, line };
    this.hasOwnName ||= text.trim() === this.name;
  }

  private addNumber(text: string, line: number, times: number): boolean {
    const [point, comma] = this.marks.map(reading => {
      const numeral = numeralOf(text, reading.way);
      reading.note(numeral !== undefined, text, line, times);
      if (numeral !== undefined) {
        const whole = /^-?\d{1,19}$/.test(numeral) && BigInt(numeral);
        this.beyondInteger[reading.way] ||= whole === false || BigInt.asIntN(64, whole) !== whole;
        this.beyondDouble[reading.way] ||=
          /^-?\d+$/.test(numeral) && !Number.isSafeInteger(+numeral);
      }
      return numeral;
    });
    if (point !== undefined && comma !== undefined && +point !== +comma) {
      this.twoNumbers ??= { text, line };
      this.paddedGroup ||= /0\D*$/.test(text);
    }
    const number = (point ?? comma) !== undefined;
    const symbol = number && SYMBOL.exec(text);
    if (symbol) {
      this.symbols.add(symbol[0]);
      this.bareInteger ||= !/[.,]/.test(text);
    }
    if (symbol && symbol[0] === '%') {
      this.percents += times;
      this.percent ??= { text, line };
    }
    return number;
  }

  private addMoment(text: string, line: number, times: number, number: boolean): boolean {
    const open = !number && dependsOnOrder(text);
    const fixed = number || open ? undefined : momentOf(text, 'dmy');
    let first: Moment | undefined;
    for (const reading of this.orders) {
      const moment = open ? momentOf(text, reading.way) : fixed;
      reading.note(moment !== undefined, text, line, times);
      const year = moment?.assumedYear;
      if (year) {
        reading.earliestYear = Math.min(reading.earliestYear, year);
        reading.latest = year > (reading.latest?.year ?? 0) ? { text, line, year } : reading.latest;
      }
      if (first && moment && first.seconds !== moment.seconds) {
        this.twoDates ??= { text, line };
      }
      first ??= moment;
    }
    if (first) {
      const { nanoseconds, seconds, zoned } = first;
      this.zoned += zoned ? times : 0;
      this.timed ||= first.timed;
      this.distant ||= Math.abs(seconds) > 9.2e9;
      this.precision = Math.max(this.precision, nanoseconds % 1e3 ? 9 : nanoseconds % 1e6 ? 6 : 3);
    }
    return first !== undefined;
  }
}

/** The readings that fit the most cells. */
export function bestOf<Way extends string>(readings: Hypothesis<Way>[]): Hypothesis<Way>[] {
  const most = Math.max(...readings.map(({ fits }) => fits));
  return readings.filter(({ fits }) => fits === most);
}
