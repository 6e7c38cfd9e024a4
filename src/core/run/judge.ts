/** The checks that a report passes before it may be sent. */
import { section } from '../notebook/metadata.js';
import type { Notebook } from '../notebook/types.js';
import { selectCells } from '../report/selection.js';
import { completeOptions } from '../report/settings.js';
import { unrunWarnings } from '../report/unrun.js';
import type { Doubt } from './doubts.js';
import { checkOldValues } from './old-values.js';
import { checkOwnHolds } from './own-holds.js';
import type { Candidate, Check } from './context.js';
import { isPage, isReport, type RunRequest } from './request.js';

function checkUnrun({ notebook, request, warn }: Candidate): Doubt[] {
  const { outputs, report, exportOf, mayBeUnrun } = request;
  // Whoever gets a notebook or a script can run it, and to fill without running is a choice.
  if (exportOf !== undefined && !mayBeUnrun && outputs.some(isPage)) {
    const options = completeOptions({ ...report, fileName: exportOf }, notebook.metadata);
    unrunWarnings(notebook.cells, options).forEach(warning => warn(warning));
  }
  return [];
}

/** A report's blanks are found as it is rendered. A working notebook that ran is held for them too. */
async function checkWorkingNotebook({ notebook, request, warn }: Candidate): Promise<Doubt[]> {
  if (request.execute && !request.outputs.some(output => isReport(output, request))) {
    const { findBlanks } = await import('../report/blanks.js');
    const selection = selectCells(notebook.cells, completeOptions({}, notebook.metadata));
    findBlanks(notebook.cells, selection).forEach(blank => warn(blank));
  }
  return [];
}

const CHECKS: Check[] = [checkUnrun, checkWorkingNotebook, checkOwnHolds, checkOldValues];

export async function judge(candidate: Candidate): Promise<Doubt[]> {
  const doubts: Doubt[] = [];
  for (const check of CHECKS) {
    doubts.push(...(await check(candidate)));
  }
  return doubts;
}

/** What the request accepts, and what the notebook's template did. */
export function acceptedBy(
  { accept = [] }: Pick<RunRequest, 'accept'>,
  { metadata }: Pick<Notebook, 'metadata'>
): unknown[] {
  return [accept, section(metadata, 'slotbook').accept].flat();
}

/** Parts the doubts into those that hold the report and those that were accepted. */
export function weigh(
  found: readonly Doubt[],
  warnings: readonly string[],
  request: Pick<RunRequest, 'accept' | 'strict'>,
  notebook: Notebook
): { doubts: Doubt[]; accepted: Doubt[] } {
  const [accept, { strict }] = [acceptedBy(request, notebook), request];
  const all = [
    ...new Map(found.map(doubt => [`${doubt.place} ${doubt.message}`, doubt])).values(),
    ...(strict ? warnings : []).map((message): Doubt => ({ code: 'warning', message, place: '' }))
  ];
  return {
    doubts: all.filter(({ code }) => !accept.includes(code)),
    accepted: all.filter(({ code }) => accept.includes(code))
  };
}
