import { messageOf, SlotbookError, type OptionSpeller } from '../../core/errors.js';
import { snakeCase } from '../../core/text/case.js';

/** An error as it crosses to Python. One with no `name` is a fault in Slotbook. */
export interface Failure {
  name?: string;
  message: string;
  /** The error's own fields, such as a `TemplateError`'s problems. */
  details?: Record<string, unknown>;
}

const asKeyword: OptionSpeller = (key, value) => {
  const written = typeof value === 'boolean' ? (value ? 'True' : 'False') : JSON.stringify(value);
  return `${snakeCase(key)}=${written ?? '…'}`;
};

export function failureOf(error: unknown): Failure {
  if (!(error instanceof SlotbookError)) {
    return { message: (error instanceof Error && error.stack) || messageOf(error) };
  }
  const { name, ...details } = { ...error };
  return { name, message: error.textFor(asKeyword), details };
}
