/** What the cells of one column say of its type, gathered in memory that does not grow. */
import { isTotalLabel } from './cells.js';
import { DATE_ORDERS, type DateOrder, dependsOnOrder, type Moment, momentOf } from './dates.js';
import { Spellings } from './labels.js';
import { type DecimalMark, isGap, numeralOf, SYMBOL } from './numbers.js';

export interface TableCell {
  text: string;
  line: number;
}

/** One way to read a column, with the first few cells that do not fit it. */
export class Hypothesis<Way extends string> {
  fits = 0;
  readonly strays: TableCell[] = [];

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
  /** Numbers that are all digits are codes if one is padded, like `007`. */
  onlyDigits = true;
  padded?: string;
  booleans = true;
  timed = false;
  zoned = 0;
  /** The digits of a second that the times need: 3, 6 or 9. */
  precision = 3;
  /** Whether a time is outside what an int64 of nanoseconds can hold. */
  distant = false;
  readonly spellings = new Spellings();
  /** The first label such as `Subtotal`. */
  total?: TableCell;
  private words = 0;
  private isText = false;

  constructor(readonly name: string) {}

  /** Asked before each block, so that the order of the cells within one does not matter. */
  wantsMore(): boolean {
    this.isText = this.words > PATIENCE && this.words > 0.9 * this.filled && !this.booleans;
    return !this.isText || this.spellings.isWatching;
  }

  add(cell: string, line: number, times: number): void {
    if (this.isText) {
      return isGap(cell.trim()) ? undefined : this.addWord(cell, line);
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
      return;
    } else {
      number = this.addNumber(text, line, times);
    }
    this.filled += times;
    if (number) {
      this.onlyDigits &&= /^\d+$/.test(text);
      this.padded ??= /^0\d+$/.test(text) ? text : undefined;
    }
    this.booleans &&= /^(true|false)$/i.test(text);
    if (!this.addMoment(text, line, times, number) && !number) {
      this.words += times;
      this.addWord(cell, line);
    }
  }

  private addWord(text: string, line: number): void {
    this.spellings.add(text);
    this.total ??= isTotalLabel(text) ? { text, line } : undefined;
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
