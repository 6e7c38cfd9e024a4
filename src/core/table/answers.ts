/** The answers to a file's questions, and how the command and `read_table` spell them. */
import { snakeCase } from '../text/case.js';
import { quoted } from '../errors.js';
import { DATE_ORDERS } from './types/dates.js';
import { TableError } from './errors.js';
import type { Dialect, Question } from './table.js';

const ANSWERS: Record<keyof Dialect, [RegExp, string]> = {
  sheet: [/./, 'the name of one'],
  table: [/./, 'the name or the number of one, or all'],
  cells: [
    /^\$?[a-z]{1,3}\$?[1-9]\d*:\$?[a-z]{1,3}(\$?[1-9]\d*)?$/i,
    'a range such as B4:F90, or B4:F'
  ],
  encoding: [/./, 'the name of one'],
  delimiter: [/^[^"\r\n]+$/, 'a character other than a quotation mark, or tab, space or none'],
  header: [/^(0|[1-9]\d*(-[1-9]\d*)?)$/, 'a line number, or 0, or lines such as 1-2'],
  footer: [/^(0|-?[1-9]\d*|totals)$/, 'a line number, or 0, or totals, or -1 for the last row'],
  subtotals: [/^(skip|data)$/, 'skip or data'],
  cutOff: [/^(skip|data)$/, 'skip or data'],
  comments: [/^(skip|data)$/, 'skip or data'],
  decimal: [/^[.,]$/, 'a point or a comma'],
  dateOrder: [new RegExp(`^(${DATE_ORDERS.join('|')})$`), DATE_ORDERS.join(', ')],
  century: [/^(past|future)$/, 'past or future'],
  percent: [/^(fraction|whole)$/, 'fraction or whole'],
  codes: [/^(text|values)$/, 'text or values'],
  na: [/^(missing|label)$/, 'missing or label'],
  strays: [/^(missing|text)$/, 'missing or text']
};

export const DIALECT_OPTIONS = Object.keys(ANSWERS) as (keyof Dialect)[];

/** What is wrong with the first answer that is not of its kind, as it follows "the". */
export function wrongAnswer(dialect: Dialect): string | undefined {
  const option = DIALECT_OPTIONS.find(
    each => dialect[each] !== undefined && !ANSWERS[each][0].test(dialect[each])
  );
  return option && `${option} must be ${ANSWERS[option][1]}: ${quoted(dialect[option]!)}.`;
}

export function checkAnswers(file: string, dialect: Dialect): void {
  const wrong = wrongAnswer(dialect);
  if (wrong) {
    throw new TableError(file, `The ${wrong}`);
  }
}

/** The answers among other things, such as a command's flags. */
export function answersAmong(flags: Dialect): Dialect {
  const given = DIALECT_OPTIONS.filter(option => flags[option] !== undefined);
  return Object.fromEntries(given.map(option => [option, flags[option]]));
}

/** The answers as arguments of `read_table`, such as `decimal=","` and `header=3`. */
export function keywordArguments(dialect: Dialect): string[] {
  return Object.entries(answersAmong(dialect)).map(([option, answer]) => {
    const isNumber =
      ['header', 'footer', 'table'].includes(option) && /^(0|-?[1-9]\d*)$/.test(answer);
    // Python reads every escape that JSON writes.
    return `${snakeCase(option)}=${isNumber ? answer : JSON.stringify(answer)}`;
  });
}

/** The answers among the keywords of a call to `read_table`. */
export function dialectOfKeywords(keywords: Readonly<Record<string, unknown>>): Dialect {
  const given = DIALECT_OPTIONS.filter(option => keywords[snakeCase(option)] != null);
  return Object.fromEntries(given.map(option => [option, String(keywords[snakeCase(option)])]));
}

/** The question with answers that are fit to keep in code, which will meet other files. */
export function lasting(question: Question): Question {
  // The line of this file's total would cut a longer file short.
  const choices = question.choices.map(choice =>
    question.option === 'footer' && choice.value !== '0' ? { ...choice, value: 'totals' } : choice
  );
  return { ...question, choices };
}
