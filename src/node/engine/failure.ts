import { messageOf, SlotbookError } from '../../core/errors.js';

/** An error as it crosses to Python. One with no `name` is a fault in Slotbook. */
export interface Failure {
  name?: string;
  message: string;
  /** The error's own fields, such as a `TemplateError`'s problems. */
  details?: Record<string, unknown>;
}

export function failureOf(error: unknown): Failure {
  if (!(error instanceof SlotbookError)) {
    return { message: (error instanceof Error && error.stack) || messageOf(error) };
  }
  const { name, ...details } = { ...error };
  return { name, message: error.message, details };
}
