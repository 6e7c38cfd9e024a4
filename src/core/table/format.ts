import { quoted } from '../errors.js';
import { didYouMean } from '../text/suggestion.js';
import { MAX_VALUES, TableError, TableLimitError } from './errors.js';
import type { ByteSource, TableFile, TableOptions, TextTable } from './types.js';

/** What each kind of file must offer. */
export interface Format {
  names(source: ByteSource, options: TableOptions): Promise<string[]>;
  text(source: ByteSource, options: TableOptions): Promise<TextTable>;
  /** With `limited`, refuses a table of more values than fit in memory as soon as it can tell. */
  open(source: ByteSource, options: TableOptions, limited: boolean): Promise<TableFile>;
}

/** Where the chosen columns are among all. Letter case counts only where it tells names apart. */
export function indicesOf(file: string, names: string[], chosen?: readonly string[]): number[] {
  const fold = (name: string) => name.trim().normalize().toLowerCase();
  const indexOf = (name: string) => {
    const alike = names.filter(other => fold(other) === fold(name));
    const index = names.indexOf(alike.length === 1 ? alike[0] : name);
    if (index < 0) {
      const listed = names.slice(0, 20).join(', ') + (names.length > 20 ? ', …' : '.');
      const hint = didYouMean(name, names) || ` The columns are ${listed}`;
      throw new TableError(file, `There is no column ${quoted(name)}.${hint}`);
    }
    return index;
  };
  return chosen ? chosen.map(indexOf) : names.map((_, i) => i);
}

export function checkValues(file: string, values: number): void {
  if (values > MAX_VALUES) {
    throw new TableLimitError(file, 'The table has more than the limit of 50 million values.');
  }
}
