/** Results go to stdout, and messages to stderr. */
import { UsageError, type OptionSpeller } from '../../core/errors.js';
import { errorOf } from '../../core/run/failed-run.js';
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
  const flag = `--${value === false ? 'no-' : ''}${snakeCase(key).replaceAll('_', '-')}`;
  return typeof value !== 'string'
    ? flag
    : `${flag} ${/^[\w.,=-]+$/.test(value) ? value : `'${value}'`}`;
};

/** Says the warnings, each after `subject`, and throws the error of a run that failed. */
export function showOutcome(outcome: Outcome, subject = 'slotbook'): void {
  outcome.warnings.forEach(warning => say(`${subject}: warning: ${warning}`));
  if (outcome.state === 'failed') {
    throw errorOf(outcome);
  }
}

export function checkOneStdin(...files: (string | undefined)[]): void {
  if (files.filter(file => file === '-').length > 1) {
    throw new UsageError('Only one input can be "-", which is standard input.');
  }
}
