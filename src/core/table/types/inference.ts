/** Settles a column's type from its evidence, or asks. */
import { quoted } from '../../errors.js';
import { booleans, type Converter, integers, labels, moments, numbers } from './converters.js';
import { type DateOrder, momentOf } from './dates.js';
import { AmbiguousTableError } from '../errors.js';
import { bestOf, type TableCell, type Evidence, type Hypothesis } from './evidence.js';
import { type DecimalMark, numeralOf } from './numbers.js';
import type { Dialect, Question } from '../table.js';

export interface Inference {
  file: string;
  dialect: Dialect;
  delimiter?: string;
  paddedNumbers?: boolean;
  /** The evidence of all columns: one that is clear can settle one that is not. */
  others: Evidence[];
  /** Added to. */
  notes: string[];
}

const ORDER_NAMES = { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' };

export function converterOf(evidence: Evidence, context: Inference): Converter {
  const { name, filled, symbols } = evidence;
  const [marks, orders] = [bestOf(evidence.marks), bestOf(evidence.orders)];
  const numeric = marks[0].fits >= orders[0].fits;
  if (numeric && symbols.size > 1) {
    context.notes.push(`Column ${name} mixes ${[...symbols].join(' and ')}, so it is text.`);
    return labels(name);
  }
  if (numeric && evidence.padded && evidence.onlyDigits && !context.paddedNumbers) {
    if (2 * marks[0].fits >= filled) {
      context.notes.push(
        `Column ${name} has codes such as ${quoted(evidence.padded)}, so it is text.`
      );
    }
    return labels(name);
  }
  if (!accepts(evidence, numeric ? marks[0] : orders[0], numeric ? 'numbers' : 'dates', context)) {
    return evidence.booleans ? booleans(name) : wordsOf(evidence, context);
  }
  return numeric
    ? numberConverter(evidence, marks, context)
    : dateConverter(evidence, orders, context);
}

function wordsOf({ name, spellings: { twins } }: Evidence, context: Inference): Converter {
  if (twins) {
    context.notes.push(
      `Column ${name} has both ${twins.map(quoted).join(' and ')}, which are counted apart.`
    );
  }
  return labels(name);
}

function ask(context: Inference, question: Question): never {
  throw new AmbiguousTableError(context.file, question);
}

function place(name: string, { text, line }: TableCell): string {
  return `${quoted(text)} on line ${line} of column ${name}`;
}

/** Whether the column is of this type, though some cells may not fit. */
function accepts(
  { name, filled }: Evidence,
  { fits, strays }: Hypothesis<string>,
  type: string,
  context: Inference
): boolean {
  const unfit = filled - fits;
  if (unfit === 0 || fits < unfit) {
    return unfit === 0;
  }
  const count = unfit > 1 ? `${unfit} cells that are not, such as` : 'one cell that is not:';
  const finding = `Among ${type} there ${unfit > 1 ? 'are' : 'is'} ${count} ${place(name, strays[0])}.`;
  // Many different words among numbers are codes, like the numbers of tickets.
  const codes = strays.length > 3 && unfit > filled / 10;
  const answer =
    context.dialect.strays ??
    (codes
      ? 'text'
      : ask(context, {
          option: 'strays',
          why: finding,
          choices: [
            { value: 'missing', label: 'Count such cells as missing' },
            { value: 'text', label: 'Read such columns as text' }
          ]
        }));
  context.notes.push(`${finding} ${answer === 'text' ? 'The column is text' : 'Read as missing'}.`);
  return answer === 'missing';
}

/** The one way that the file's other columns show, if they agree. */
function wayOfOthers<Way extends string>(
  { others }: Inference,
  readingsOf: (evidence: Evidence) => Hypothesis<Way>[]
): Way | undefined {
  const ways = new Set(
    others.flatMap(evidence => {
      const best = bestOf(readingsOf(evidence));
      return best.length === 1 && best[0].fits === evidence.filled ? [best[0].way] : [];
    })
  );
  return ways.size === 1 ? [...ways][0] : undefined;
}

function numberConverter(
  evidence: Evidence,
  marks: Hypothesis<DecimalMark>[],
  context: Inference
): Converter {
  const { name, symbols, twoNumbers } = evidence;
  const mark =
    marks.length > 1 && twoNumbers ? markOf(evidence, twoNumbers, context) : marks[0].way;
  for (const symbol of symbols) {
    context.notes.push(`The numbers of column ${name} are read without their ${symbol}.`);
  }
  if (evidence.beyondDouble[mark]) {
    if (!evidence.beyondInteger[mark]) {
      return integers(name, mark);
    }
    context.notes.push(`The longest numbers of column ${name} are rounded to about 16 digits.`);
  }
  return numbers(name, mark, marks[0].fits > 0 && !evidence.beyondInteger[mark]);
}

function markOf(evidence: Evidence, cell: TableCell, context: Inference): DecimalMark {
  const point = cell.text.includes('.');
  const given = context.dialect.decimal as DecimalMark | undefined;
  // Where commas divide cells, or nothing does, a point is a decimal point as in any program.
  const plain = point && /^[^;\t|]+$/.test(context.delimiter ?? '') ? '.' : undefined;
  const grouped = evidence.bareInteger && evidence.paddedGroup ? (point ? ',' : '.') : undefined;
  return (
    given ??
    wayOfOthers(context, other => other.marks) ??
    plain ??
    grouped ??
    ask(context, {
      option: 'decimal',
      why: `${place(evidence.name, cell)} can have a decimal mark or a separator of thousands.`,
      choices: evidence.marks.map(({ way }) => ({
        value: way,
        label: `Decimal ${way === '.' ? 'point' : 'comma'}: ${inWords(numeralOf(cell.text, way))}`
      }))
    })
  );
}

/** A numeral that cannot itself be read in two ways. */
function inWords(numeral = ''): string {
  return numeral.includes('.') ? `about ${Number(numeral).toFixed(1)}` : numeral;
}

function dateConverter(
  evidence: Evidence,
  orders: Hypothesis<DateOrder>[],
  context: Inference
): Converter {
  const { name, twoDates, zoned, distant } = evidence;
  const ways = orders.map(({ way }) => way);
  const order = ways.length > 1 && twoDates ? orderOf(name, twoDates, ways, context) : ways[0];
  if (zoned > 0 && zoned < orders[0].fits) {
    context.notes.push(`Only some times of column ${name} have a zone; the rest are read as UTC.`);
  }
  if (evidence.precision === 9 && distant) {
    context.notes.push(`The times of column ${name} are cut to microseconds.`);
  }
  const unit = evidence.precision === 3 ? 'ms' : evidence.precision === 6 || distant ? 'us' : 'ns';
  return moments(name, order, {
    unit,
    ...(zoned > 0 && { timeZone: 'UTC' }),
    ...(!evidence.timed && { days: true })
  });
}

function orderOf(name: string, cell: TableCell, ways: DateOrder[], context: Inference): DateOrder {
  const known = [context.dialect.dateOrder, wayOfOthers(context, other => other.orders)];
  const order = known.map(way => ways.find(possible => possible === way)).find(Boolean);
  const shown = (way: DateOrder) =>
    new Date((momentOf(cell.text, way)?.seconds ?? NaN) * 1000).toLocaleDateString('en-GB', {
      dateStyle: 'long',
      timeZone: 'UTC'
    });
  return (
    order ??
    ask(context, {
      option: 'dateOrder',
      why: `${place(name, cell)} can be read as more than one date.`,
      choices: ways.map(way => ({ value: way, label: `${ORDER_NAMES[way]}: ${shown(way)}` }))
    })
  );
}
