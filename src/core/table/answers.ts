/** The answers to a file's questions, and how the command and `read_table` spell them. */
import { quoted } from '../errors.js';
import { DATE_ORDERS } from './dates.js';
import { TableError } from './errors.js';
import type { Dialect, Question } from './types.js';

const ANSWERS: Record<keyof Dialect, [RegExp, string]> = {
  sheet: [/./, 'the name of one'],
  encoding: [/./, 'the name of one'],
  delimiter: [/^[^"\r\n]+$/, 'a character other than a quotation mark, or tab, space or none'],
  header: [/^(0|[1-9]\d*)$/, 'a line number, or 0'],
  footer: [/^(0|-?[1-9]\d*|totals)$/, 'a line number, or 0, or totals, or -1 for the last row'],
  comments: [/^(skip|data)$/, 'skip or data'],
  decimal: [/^[.,]$/, 'a point or a comma'],
  dateOrder: [new RegExp(`^(${DATE_ORDERS.join('|')})$`), DATE_ORDERS.join(', ')],
  strays: [/^(missing|text)$/, 'missing or text']
};

export const DIALECT_OPTIONS = Object.keys(ANSWERS) as (keyof Dialect)[];

export function checkAnswers(file: string, dialect: Dialect): void {
  for (const option of DIALECT_OPTIONS) {
    const [answer, [pattern, expected]] = [dialect[option], ANSWERS[option]];
    if (answer !== undefined && !pattern.test(answer)) {
      throw new TableError(file, `The ${option} must be ${expected}: ${quoted(answer)}.`);
    }
  }
}

/** The answers among other things, such as a command's flags. */
export function dialectOf(flags: Dialect): Dialect {
  const given = DIALECT_OPTIONS.filter(option => flags[option] !== undefined);
  return Object.fromEntries(given.map(option => [option, flags[option]]));
}

/** `dateOrder` is `date_order`. */
export function keywordOf(option: keyof Dialect): string {
  return option.replace(/[A-Z]/, letter => `_${letter.toLowerCase()}`);
}

/** The answers as arguments of `read_table`, such as `decimal=","` and `header=3`. */
export function keywordArguments(dialect: Dialect): string[] {
  return Object.entries(dialectOf(dialect)).map(([option, answer]) => {
    const isLine = (option === 'header' || option === 'footer') && /^(0|-?[1-9]\d*)$/.test(answer);
    // Python reads every escape that JSON writes.
    return `${keywordOf(option as keyof Dialect)}=${isLine ? answer : JSON.stringify(answer)}`;
  });
}

/** The answers among the keywords of a call to `read_table`. */
export function dialectOfKeywords(keywords: Readonly<Record<string, unknown>>): Dialect {
  const given = DIALECT_OPTIONS.filter(option => keywords[keywordOf(option)] != null);
  return Object.fromEntries(given.map(option => [option, String(keywords[keywordOf(option)])]));
}

/** The question with answers that are fit to keep in code, which will meet other files. */
export function lasting(question: Question): Question {
  // The line of this file's total would cut a longer file short.
  const choices = question.choices.map(choice =>
    question.option === 'footer' && choice.value !== '0' ? { ...choice, value: 'totals' } : choice
  );
  return { ...question, choices };
}
