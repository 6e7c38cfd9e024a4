/** A job's options from Python's keywords. */
import * as v from 'valibot';
import { UsageError } from '../../core/errors.js';
import { snakeCase } from '../../core/text/case.js';
import { didYouMean } from '../../core/text/suggestion.js';
import type { OptionsOf } from '../jobs/options.js';

export type Keywords = Record<string, unknown>;

/** None is a keyword that is left out. */
export function optionsFrom<Entries extends v.ObjectEntries>(
  keywords: Keywords,
  entries: Entries
): OptionsOf<Entries> {
  const keys = new Map(Object.keys(entries).map(key => [snakeCase(key), key]));
  const given = Object.entries(keywords).map(([keyword, value]) => {
    if (!keys.has(keyword)) {
      throw new UsageError(`There is no option "${keyword}".${didYouMean(keyword, keys.keys())}`);
    }
    return [keys.get(keyword), value ?? undefined];
  });
  const { success, output, issues } = v.safeParse(v.object(entries), Object.fromEntries(given));
  if (!success) {
    const [{ path, message, input }] = issues;
    const keyword = snakeCase(String(path![0].key));
    throw new UsageError(`${keyword} must be ${message}, not ${JSON.stringify(input)}.`);
  }
  return output;
}
