/** Results go to stdout, and messages to stderr. */
import { UsageError, type OptionSpeller } from '../../core/errors.js';
import { doubtText } from '../../core/run/doubts.js';
import { errorOf } from '../../core/run/failed-run.js';
import { HeldError } from '../../core/run/held.js';
import type { Outcome } from '../../core/run/request.js';
import { snakeCase } from '../../core/text/case.js';
import { writeResult } from '../files/output.js';

/** Text from a file must not be able to move the cursor or retitle the window. */
function printable(text: string): string {
  return text.replace(/\r\n/g, '\n').replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

export function say(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export function printLines(lines: string[]): Promise<void> {
  return writeResult(printable(lines.map(line => `${line}\n`).join('')));
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export const asFlag: OptionSpeller = (key, value) => {
  if (Array.isArray(value)) {
    return value.map(each => asFlag(key, each)).join(' ');
  }
  const flag = `--${value === false ? 'no-' : ''}${snakeCase(key).replaceAll('_', '-')}`;
  return typeof value !== 'string'
    ? flag
    : `${flag} ${/^[\w.,=-]+$/.test(value) ? value : `'${value}'`}`;
};

/** The exit status when a report is held and nothing failed. */
export const HELD_STATUS = 3;

/** Says the warnings and the doubts that were let through, each after `subject`. */
export function sayRemarks(
  {
    warnings,
    accepted = [],
    doubts = []
  }: Pick<Outcome, 'warnings'> & Partial<Pick<Outcome, 'accepted' | 'doubts'>>,
  subject: string
): void {
  const isStrict = [...doubts, ...accepted].some(({ code }) => code === 'warning');
  (isStrict ? [] : warnings).forEach(warning => say(`${subject}: warning: ${warning}`));
  accepted.forEach(doubt => say(`${subject}: accepted: ${doubtText(doubt)}`));
}

/** Says what the author should know, and throws the error of a run that failed. */
export function showOutcome(outcome: Outcome, subject = 'slotbook'): void {
  outcome.past?.notes.forEach(note => say(`${subject}: ${note}`));
  sayRemarks(outcome, subject);
  if (outcome.state === 'failed') {
    throw errorOf(outcome);
  }
  if (outcome.state === 'held') {
    say(`${subject}: ${new HeldError(outcome).textFor(asFlag)}`);
    process.exitCode = HELD_STATUS;
  }
}

export function checkOneStdin(...files: (string | undefined)[]): void {
  if (files.filter(file => file === '-').length > 1) {
    throw new UsageError('Only one input can be "-", which is standard input.');
  }
}
