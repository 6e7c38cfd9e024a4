import { listing, SlotbookError, type OptionSpeller } from '../errors.js';
import type { BatchProblem } from './types.js';

/** More would only scroll the first away. */
const MOST_LINES = 50;

/** Each message once, after the first few places that have it. `source` names the rows as a whole. */
export function problemLines(problems: readonly BatchProblem[], source?: string): string[] {
  const places = new Map<string, string[]>();
  for (const { code, message, place = code.endsWith('column') ? source : '' } of problems) {
    const all = places.get(message) ?? [];
    places.set(message, all);
    all.push(place ?? '');
  }
  const lines = Array.from(places, ([message, all]) => {
    const rest = all.length - 3;
    const more = rest > 0 ? ` and ${rest.toLocaleString('en')} more row${rest > 1 ? 's' : ''}` : '';
    return all[0] ? `${all.slice(0, 3).join(', ')}${more}: ${message}` : message;
  });
  return lines.length > MOST_LINES
    ? [...lines.slice(0, MOST_LINES), `and ${lines.length - MOST_LINES} more`]
    : lines;
}

/** A problem with what to do about it. */
function advised(problem: BatchProblem, spell: OptionSpeller): BatchProblem {
  const [resume, force] = [spell('resume', true), spell('force', true)];
  const advice: Partial<Record<BatchProblem['code'], string>> = {
    'stray-column': ` To pass over it, add ${spell('skipColumn')}.`,
    exists: ` Add ${resume} to keep what is up to date, or ${force} to replace it.`,
    'damaged-ledger': ` Add ${force} to make them all again.`
  };
  const message = problem.cause?.textFor(spell) ?? problem.message;
  return { ...problem, message: message + (advice[problem.code] ?? '') };
}

/** All that is wrong with a batch. Nothing was run or written. */
export function refusalOf(problems: readonly BatchProblem[], source?: string): SlotbookError {
  return new SlotbookError(spell => {
    const all = problems.map(problem => advised(problem, spell));
    return listing('Nothing was run.', problemLines(all, source), Infinity);
  });
}
