import { numbersOf, textsOf } from '../../core/report/figures.js';
import { errorOf } from '../../core/run/failed-run.js';
import { HeldError } from '../../core/run/held.js';
import type { Outcome } from '../../core/run/request.js';
import type { Call } from './call.js';
import type { Failure } from './failure.js';

/** What `result_from` in slotbook/result.py makes a `Result` of. */
export interface Made {
  paths: string[];
  /** The notebook, as the text of its file. */
  ipynb?: string;
  html?: string;
  /** In place of `html`: the absolute path of the report. */
  htmlFile?: string;
  kept?: boolean;
  warnings: string[];
  notes?: string[];
  figures?: Record<string, string>;
  numbers?: Record<string, number>;
  previous?: Record<string, number>;
  values?: Record<string, unknown>;
  error?: Failure;
}

/** A job's warnings are raised in Python, and are in its result too. One that is held or failed throws. */
export function madeOf(outcome: Outcome, call: Call): Omit<Made, 'paths'> {
  outcome.warnings.forEach(call.warn);
  if (outcome.state === 'failed') {
    throw errorOf(outcome);
  }
  if (outcome.state === 'held') {
    throw new HeldError(outcome);
  }
  const { warnings, measures = [], past } = outcome;
  return {
    warnings,
    notes: past?.notes,
    figures: textsOf(measures),
    numbers: numbersOf(measures),
    previous: numbersOf(past?.earlier.at(-1)?.figures ?? [])
  };
}
