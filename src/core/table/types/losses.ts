/** Conversions that would lose or invent something. Each needs evidence, or else an answer. */
import { quoted } from '../../errors.js';
import { answerTo, type Inference, place } from './context.js';
import { type DateOrder, LAST_SHORT_YEAR } from './dates.js';
import { type Evidence, type Hypothesis, MEASURE } from './evidence.js';
import { type DecimalMark, numberOf } from './numbers.js';

/** A column with more different decimals than this holds measures. */
const MOST_VERSIONS = 100_000;
/** Due dates and forecasts are this near, and hardly a date in the past is a century less. */
const YEARS_AHEAD = 5;

/** A share of the rows that is too small for a region, where no label is a code as `NA` is. */
const RARE = 0.01;

/** Whether the column is text, by the answer to a doubt about it. */
function isTextByAnswer(
  { name }: Evidence,
  why: string,
  type: string,
  context: Inference
): boolean {
  const answer = answerTo(context, {
    option: 'codes',
    why,
    choices: [
      { value: 'text', label: 'Keep such columns as text' },
      { value: 'values', label: `They are ${type}` }
    ]
  });
  context.notes.push(`${why} Column ${name} is read as ${answer === 'text' ? 'text' : type}.`);
  return answer === 'text';
}

/** Two cells such as `1.1` and `1.10`, in a column that has nothing but what versions have. */
async function twinsOf(mark: DecimalMark, context: Inference): Promise<string[] | undefined> {
  const seen = new Map<number, string>();
  let twins: string[] | undefined;
  for await (const cells of context.cells()) {
    for (const text of cells.map(cell => cell.trim())) {
      if (MEASURE.test(text) || seen.size > MOST_VERSIONS) {
        return undefined;
      }
      const number = /^\d+[.,]\d+$/.test(text) ? numberOf(text, mark) : NaN;
      if (number % 1) {
        const earlier = seen.get(number) ?? text;
        seen.set(number, earlier);
        twins ??= earlier === text ? undefined : [earlier, text];
      }
    }
  }
  return twins;
}

/** Whether cells that read as decimals are versions, or lists such as `1,4`. */
export async function areDecimalsText(
  evidence: Evidence,
  mark: DecimalMark,
  context: Inference
): Promise<boolean> {
  const { name, trailingZeros, hasMeasure, symbols, marks } = evidence;
  const { delimiter, dialect, others } = context;
  if (context.paddedNumbers || symbols.size) {
    return false;
  }
  const twins = trailingZeros.has(mark) && !hasMeasure && (await twinsOf(mark, context));
  if (twins) {
    const why = `Column ${name} has both ${twins.map(quoted).join(' and ')}, which are one number.`;
    if (delimiter) {
      return isTextByAnswer(evidence, why, 'numbers', context);
    }
    context.notes.push(`${why} The file stores them as text, and so they stay.`);
    return true;
  }
  const [list] = marks[0].strays;
  const pointed =
    mark === ',' &&
    delimiter?.[0] === ',' &&
    dialect.decimal !== ',' &&
    /^\d+,\d+$/.test(list?.text ?? '') &&
    others.find(
      ({ marks: [point, comma], filled }) => point.fits === filled && comma.fits < filled
    );
  if (!pointed) {
    return false;
  }
  const why = `${place(context, name, list)} could be a list, since column ${pointed.name} has decimal points.`;
  return isTextByAnswer(evidence, why, 'numbers', context);
}

/** Whether every cell is a year and the next, as `2008-09` is, and not a month. */
export function areSeasons(evidence: Evidence, context: Inference): boolean {
  const { name, seasons, season, seasonsDiffer, filled, orders } = evidence;
  if (!season || seasons < filled || !orders[0].fits || context.paddedNumbers) {
    return false;
  }
  if (!seasonsDiffer) {
    const why = `${place(context, name, season)} could be a season or a month.`;
    return isTextByAnswer(evidence, why, 'months', context);
  }
  context.notes.push(`Column ${name} has seasons such as ${quoted(season.text)}, so it is text.`);
  return true;
}

/** The last of the hundred years that two digits can stand for. */
export function lastYearOf(
  name: string,
  { latest, earliestYear }: Hypothesis<DateOrder>,
  context: Inference
): number {
  const now = new Date().getFullYear();
  if (!latest || latest.year <= now) {
    return LAST_SHORT_YEAR;
  }
  const isNear = latest.year <= now + YEARS_AHEAD && earliestYear >= 2000;
  if (isNear && !context.dialect.century) {
    return LAST_SHORT_YEAR;
  }
  const answer = answerTo(context, {
    option: 'century',
    why: `${place(context, name, latest)} could be in ${latest.year - 100} or in ${latest.year}.`,
    choices: [
      { value: 'past', label: `In the past: ${latest.year - 100}` },
      { value: 'future', label: `In the future: ${latest.year}` }
    ]
  });
  return answer === 'past' ? now : LAST_SHORT_YEAR;
}

/** Whether `12%` is 0.12. It is 12, unless the column also has what could be fractions. */
export async function arePercentsFractions(
  { name, percent, percents, marks }: Evidence,
  mark: DecimalMark,
  context: Inference
): Promise<boolean> {
  const given = context.dialect.percent;
  if (!percent || given || marks.every(({ fits }) => fits <= percents)) {
    return !!percent && given === 'fraction';
  }
  const isFraction = (cell: string) => {
    const size = Math.abs(numberOf(cell, mark));
    return !cell.includes('%') && size > 0 && size <= 1;
  };
  for await (const cells of context.cells()) {
    const fraction = cells.find(isFraction);
    if (fraction) {
      answerTo(context, {
        option: 'percent',
        why: `${place(context, name, percent)} is a percentage, and ${quoted(fraction)} in the same column could be a fraction.`,
        choices: [
          { value: 'fraction', label: 'Percentages are fractions: 12% is 0.12' },
          { value: 'whole', label: 'Only drop the sign: 12% is 12' }
        ]
      });
    }
  }
  return false;
}

/** Whether the rest of the file has `NA` or `None` for a missing value. */
async function isMissingElsewhere(text: string, context: Inference): Promise<boolean> {
  const hasIt = (other: Evidence) =>
    other.standIns.has(text) && (other.booleans || 2 * other.words <= other.filled);
  return (
    (text === 'NA' && context.hasBareNa) ||
    context.others.some(hasIt) ||
    (await context.allOthers()).some(hasIt)
  );
}

/** Which of `NA` and `None` are labels in a column of labels, and not missing values. */
export async function labelsAmongStandIns(
  { name, standIns, spellings, words, filled }: Evidence,
  context: Inference
): Promise<string[]> {
  // Names and remarks are too many to be groups, and a column of mostly numbers has no groups.
  if (!spellings.isWatching || 2 * words <= filled) {
    return [];
  }
  const kept: string[] = [];
  for (const [text, cell] of standIns) {
    // Among labels in small letters, these two would be in small letters too.
    const isOpen = spellings.hasCapitals || context.hasNulls;
    if (!context.dialect.na && (!isOpen || (await isMissingElsewhere(text, context)))) {
      continue;
    }
    const isStray = text === 'NA' && !spellings.hasCodes && cell.count < RARE * context.rowCount;
    const assumed = context.hasNulls ? 'label' : isStray ? 'missing' : undefined;
    const answer =
      context.dialect.na ??
      assumed ??
      answerTo(context, {
        option: 'na',
        why: `${place(context, name, cell)} could be a label like the others, or a missing value.`,
        choices: [
          { value: 'label', label: `${text} is a label` },
          { value: 'missing', label: `${text} is missing` }
        ]
      });
    if (answer === 'label') {
      kept.push(text);
    } else if (!context.dialect.na) {
      context.notes.push(`${place(context, name, cell)} is read as missing.`);
    }
  }
  return kept;
}
