import { getSystemErrorMap } from 'node:util';
import { SlotbookError } from '../../core/errors.js';

const PLAIN_WORDS: Record<string, string> = {
  EISDIR: 'it is a folder',
  EEXIST: 'a file stands where a folder is needed',
  ENOTDIR: 'a file stands where a folder is needed'
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Turns a refusal by the system into "Cannot read a.py: permission denied." Others pass through. */
export function explained(error: unknown, action: string): unknown {
  const { errno, code = '' } = error as NodeJS.ErrnoException;
  if (errno === undefined) {
    return error;
  }
  const cause = PLAIN_WORDS[code] ?? getSystemErrorMap().get(errno)?.[1] ?? code;
  return new SlotbookError(`Cannot ${action}: ${cause}.`, { cause: error });
}
