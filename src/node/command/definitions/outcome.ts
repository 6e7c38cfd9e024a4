import { InvalidArgumentError, Option } from 'commander';
import { DOUBT_CODES, type DoubtCode } from '../../../core/run/doubts.js';
import { group, repeated } from '../flags.js';

function doubtCode(code: string, earlier?: string[]): string[] {
  if (!DOUBT_CODES.includes(code as DoubtCode)) {
    throw new InvalidArgumentError(`It must be one of ${DOUBT_CODES.join(', ')}.`);
  }
  return repeated(code, earlier);
}

export function outcomeFlags(): Option[] {
  return group('Doubts:', [
    new Option('--accept <code>', `let through ${DOUBT_CODES.join(', ')}; repeat it`).argParser(
      doubtCode
    ),
    new Option('--review <folder>', 'for what is held or failed (default: slotbook-review)'),
    new Option('--strict', 'hold a report for a warning too')
  ]);
}
