import { SlotbookError } from '../errors.js';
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

/** All that is wrong with a batch. Nothing was run or written. */
export class BatchRefusal extends SlotbookError {
  override name = 'BatchRefusal';

  constructor(
    readonly problems: readonly BatchProblem[],
    readonly source?: string
  ) {
    const lines = problemLines(problems, source).map(line => line.replace(/^/gm, '  '));
    super(['Nothing was run.', ...lines].join('\n'));
  }

  /** The same, with what to do about each kind of problem in one host's words. */
  advised(advice: Partial<Record<BatchProblem['code'], string>>): BatchRefusal {
    const problems = this.problems.map(problem => ({
      ...problem,
      message: [problem.message, advice[problem.code]].filter(Boolean).join(' ')
    }));
    return new BatchRefusal(problems, this.source);
  }
}
