/** Settles a column's type from its evidence, or asks. */
import { quoted } from '../../errors.js';
import { booleans, type Converter, integers, labels, moments, numbers } from './converters.js';
import { type DateOrder, momentOf } from './dates.js';
import { answerTo, type Inference, place } from './context.js';
import { AmbiguousTableError } from '../errors.js';
import { bestOf, type TableCell, type Evidence, type Hypothesis } from './evidence.js';
import { type DecimalMark, numeralOf } from './numbers.js';
import {
  areDecimalsText,
  arePercentsFractions,
  areSeasons,
  labelsAmongStandIns,
  lastYearOf
} from './losses.js';
import type { Precision } from '../table.js';

const ORDER_NAMES = { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' };

/** The converter that the cells so far make likely. It asks nothing, and may prove wrong. */
export function likelyConverter(evidence: Evidence): Converter {
  const { name, filled, code, onlyCodes } = evidence;
  const [[mark], [order]] = [bestOf(evidence.marks), bestOf(evidence.orders)];
  if (2 * Math.max(mark.fits, order.fits) < filled || (code && onlyCodes)) {
    return evidence.booleans ? booleans(name) : labels(name);
  }
  return mark.fits >= order.fits
    ? numbers(name, mark.way)
    : moments(name, order.way, { unit: unitOf(evidence) });
}

export async function converterOf(evidence: Evidence, context: Inference): Promise<Converter> {
  const { name, filled, symbols, code, onlyCodes } = evidence;
  const [marks, orders] = [bestOf(evidence.marks), bestOf(evidence.orders)];
  const numeric = marks[0].fits >= orders[0].fits;
  if (numeric && symbols.size > 1) {
    context.notes.push(`Column ${name} mixes ${[...symbols].join(' and ')}, so it is text.`);
    return labels(name);
  }
  const isTooLong = evidence.beyondDouble['.'] && evidence.beyondInteger['.'];
  if (numeric && onlyCodes && (code || isTooLong) && !context.paddedNumbers) {
    if (2 * marks[0].fits >= filled) {
      const codes = code ? `codes such as ${quoted(code)}` : 'more digits than a number can hold';
      context.notes.push(`Column ${name} has ${codes}, so it is text.`);
    }
    return labels(name, await labelsAmongStandIns(evidence, context));
  }
  if (areSeasons(evidence, context)) {
    return labels(name);
  }
  if (!accepts(evidence, numeric ? marks[0] : orders[0], numeric ? 'numbers' : 'dates', context)) {
    return evidence.booleans && filled ? booleans(name) : wordsOf(evidence, context);
  }
  return numeric
    ? numberConverter(evidence, marks, context)
    : dateConverter(evidence, orders, context);
}

async function wordsOf(evidence: Evidence, context: Inference): Promise<Converter> {
  const { name, spellings } = evidence;
  if (spellings.twins) {
    context.notes.push(
      `Column ${name} has both ${spellings.twins.map(quoted).join(' and ')}, which are counted apart.`
    );
  }
  return labels(name, await labelsAmongStandIns(evidence, context));
}

/** Whether the column is of this type, though some cells may not fit. */
function accepts(
  { name, filled, errors, error }: Evidence,
  { fits, strays }: Hypothesis<string>,
  type: string,
  context: Inference
): boolean {
  const words = filled - fits;
  const unfit = words + errors;
  if (unfit === 0 || fits < words) {
    return unfit === 0;
  }
  const count = unfit > 1 ? `${unfit} cells that are not, such as` : 'one cell that is not:';
  const finding = `Among ${type} there ${unfit > 1 ? 'are' : 'is'} ${count} ${place(context, name, error ?? strays[0])}.`;
  // Many different words among numbers are codes, like the numbers of tickets.
  const codes = strays.length > 3 && words > filled / 10;
  const answer =
    codes && !context.dialect.strays
      ? 'text'
      : answerTo(context, {
          option: 'strays',
          why: finding,
          choices: [
            { value: 'missing', label: 'Count such cells as missing' },
            { value: 'text', label: 'Read such columns as text' }
          ]
        });
  context.notes.push(`${finding} ${answer === 'text' ? 'The column is text' : 'Read as missing'}.`);
  return answer === 'missing';
}

/** The one way that the file's other columns show, if they agree. */
function wayOfOthers<Way extends string>(
  { others, delimiter }: Inference,
  readingsOf: (evidence: Evidence) => Hypothesis<Way>[]
): Way | undefined {
  // Where values are stored as such, they do not show how the text beside them is spelled.
  const ways = new Set(
    (delimiter ? others : []).flatMap(evidence => {
      const best = bestOf(readingsOf(evidence));
      return best.length === 1 && best[0].fits === evidence.filled ? [best[0].way] : [];
    })
  );
  return ways.size === 1 ? [...ways][0] : undefined;
}

async function numberConverter(
  evidence: Evidence,
  marks: Hypothesis<DecimalMark>[],
  context: Inference
): Promise<Converter> {
  const { name, symbols, twoNumbers } = evidence;
  const mark =
    marks.length > 1 && twoNumbers ? markOf(evidence, twoNumbers, context) : marks[0].way;
  if (await areDecimalsText(evidence, mark, context)) {
    return labels(name);
  }
  if (await arePercentsFractions(evidence, mark, context)) {
    context.notes.push(`The percentages of column ${name} are read as fractions: 12% is 0.12.`);
    return numbers(name, mark, {}, true);
  }
  if (context.hours) {
    return numbers(name, mark, { hours: true });
  }
  for (const symbol of symbols) {
    context.notes.push(`The numbers of column ${name} are read without their ${symbol}.`);
  }
  if (evidence.beyondDouble[mark]) {
    if (!evidence.beyondInteger[mark]) {
      return integers(name, mark);
    }
    context.notes.push(`The longest numbers of column ${name} are rounded to about 16 digits.`);
  }
  const whole = marks[0].fits > 0 && !evidence.beyondInteger[mark];
  return numbers(name, mark, whole ? { whole } : {});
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
    (answerTo(context, {
      option: 'decimal',
      why: `${place(context, evidence.name, cell)} can have a decimal mark or a separator of thousands.`,
      choices: evidence.marks.map(({ way }) => ({
        value: way,
        label: `Decimal ${way === '.' ? 'point' : 'comma'}: ${inWords(numeralOf(cell.text, way))}`
      }))
    }) as DecimalMark)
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
  const type = {
    unit: unitOf(evidence),
    ...(zoned > 0 && { timeZone: 'UTC' }),
    ...(!evidence.timed && { days: true })
  };
  return moments(name, order, type, lastYearOf(name, orders[ways.indexOf(order)], context));
}

function unitOf({ precision, distant }: Evidence): Precision {
  return precision === 3 ? 'ms' : precision === 6 || distant ? 'us' : 'ns';
}

function orderOf(name: string, cell: TableCell, ways: DateOrder[], context: Inference): DateOrder {
  const known = [context.dialect.dateOrder, wayOfOthers(context, other => other.orders)];
  const order = known.map(way => ways.find(possible => possible === way)).find(Boolean);
  const shown = (way: DateOrder) =>
    new Date((momentOf(cell.text, way)?.seconds ?? NaN) * 1000).toLocaleDateString('en-GB', {
      dateStyle: 'long',
      timeZone: 'UTC'
    });
  if (order) {
    return order;
  }
  throw new AmbiguousTableError(context.file, {
    option: 'dateOrder',
    why: `${place(context, name, cell)} can be read as more than one date.`,
    choices: ways.map(way => ({ value: way, label: `${ORDER_NAMES[way]}: ${shown(way)}` }))
  });
}
