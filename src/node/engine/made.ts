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
  values?: Record<string, unknown>;
  error?: Failure;
}

/** A job's warnings are raised in Python, and are in its result too. */
export function keepingWarnings(call: Call): { warn(message: string): void; warnings: string[] } {
  const warnings: string[] = [];
  return {
    warnings,
    warn(message) {
      warnings.push(message);
      call.warn(message);
    }
  };
}
