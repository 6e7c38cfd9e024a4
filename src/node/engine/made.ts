import type { Failure } from './failure.js';

/** What `result_from` in slotbook/result.py makes a `Result` of. */
export interface Made {
  paths: string[];
  /** The notebook, as the text of its file. */
  ipynb?: string;
  html?: string;
  warnings: string[];
  values?: Record<string, unknown>;
  error?: Failure;
}
