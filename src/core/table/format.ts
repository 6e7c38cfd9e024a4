import { quoted } from '../errors.js';
import { didYouMean } from '../text/suggestion.js';
import { AmbiguousTableError, MAX_VALUES, TableError, TableLimitError } from './errors.js';
import type { TableFile, TextTable } from './table.js';

/** What a file offers once its kind is known. */
export interface Format {
  names(): Promise<string[]>;
  text(): Promise<TextTable>;
  /** With `limited`, refuses a table of more values than fit in memory as soon as it can tell. */
  open(limited: boolean): Promise<TableFile>;
}

/** A name as the file spells it. Letter case counts only where it tells names apart. */
export function spelledAmong(names: readonly string[], name: string): string {
  const fold = (each: string) => each.trim().normalize().toLowerCase();
  const alike = names.filter(other => fold(other) === fold(name));
  return alike.length === 1 ? alike[0] : name;
}

/** Where the chosen columns are among all. */
export function indicesOf(
  file: string,
  names: string[],
  chosen?: readonly string[],
  noun = 'column'
): number[] {
  const indexOf = (name: string) => {
    const index = names.indexOf(spelledAmong(names, name));
    if (index < 0) {
      const listed = names.slice(0, 20).join(', ') + (names.length > 20 ? ', …' : '.');
      const hint = didYouMean(name, names) || ` The ${noun}s are ${listed}`;
      throw new TableError(file, `There is no ${noun} ${quoted(name)}.${hint}`);
    }
    return index;
  };
  return chosen ? chosen.map(indexOf) : names.map((_, i) => i);
}

/** The sheet or the packed file that is wanted, or else the only one that is offered. */
export function chosenOf(
  file: string,
  noun: 'sheet' | 'file',
  all: string[],
  offered: string[],
  wanted?: string
): string {
  if (!offered.length) {
    throw new TableError(file, 'The file is empty.');
  }
  if (wanted !== undefined) {
    return all[indicesOf(file, all, [wanted], noun)[0]];
  }
  if (offered.length === 1) {
    return offered[0];
  }
  throw new AmbiguousTableError(file, {
    option: 'sheet',
    why: `There are ${offered.length} ${noun}s in it.`,
    choices: offered.map(value => ({ value, label: `Read ${value}` }))
  });
}

export function checkValues(file: string, values: number): void {
  if (values > MAX_VALUES) {
    throw new TableLimitError(file, 'The table has more than the limit of 50 million values.');
  }
}
