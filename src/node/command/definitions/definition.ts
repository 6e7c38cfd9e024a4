import type { Option } from 'commander';

/** A command's flags and help. Each flag sets the job's option of the same name. */
export interface Definition {
  name: string;
  description: string;
  argument: [syntax: string, description: string];
  options: Option[];
  examples: string[];
  /** The command's code, which loads only when it runs. */
  load(): Promise<(argument: never, flags: never) => Promise<void>>;
}

export const TEMPLATE = 'a .py or .ipynb file, FILE.py:FUNCTION, a built-in name, or - for stdin';
