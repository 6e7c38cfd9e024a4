/** The checks that a report passes before it may be sent. */
import { completeOptions } from '../report/settings.js';
import { unrunWarnings } from '../report/unrun.js';
import type { Doubt } from './doubts.js';
import { isPage, type Candidate, type Check, type RunRequest } from './request.js';

function checkUnrun({ notebook, request, warn }: Candidate): Doubt[] {
  const { outputs, report, exportOf, mayBeUnrun } = request;
  // Whoever gets a notebook or a script can run it, and to fill without running is a choice.
  if (exportOf !== undefined && !mayBeUnrun && outputs.some(isPage)) {
    const options = completeOptions({ ...report, fileName: exportOf }, notebook.metadata);
    unrunWarnings(notebook.cells, options).forEach(warning => warn(warning));
  }
  return [];
}

const CHECKS: Check[] = [checkUnrun];

export async function judge(candidate: Candidate): Promise<Doubt[]> {
  const doubts: Doubt[] = [];
  for (const check of CHECKS) {
    doubts.push(...(await check(candidate)));
  }
  return doubts;
}

/** Parts the doubts into those that hold the report and those that were accepted. */
export function weigh(
  found: readonly Doubt[],
  warnings: readonly string[],
  { accept = [], strict }: Pick<RunRequest, 'accept' | 'strict'>
): { doubts: Doubt[]; accepted: Doubt[] } {
  const all = [
    ...new Map(found.map(doubt => [`${doubt.place} ${doubt.message}`, doubt])).values(),
    ...(strict ? warnings : []).map((message): Doubt => ({ code: 'warning', message, place: '' }))
  ];
  return {
    doubts: all.filter(({ code }) => !accept.includes(code)),
    accepted: all.filter(({ code }) => accept.includes(code))
  };
}
