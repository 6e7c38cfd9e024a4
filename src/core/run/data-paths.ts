/** The files that a template's values name. */
import { only, SlotbookError } from '../errors.js';
import { readSlot } from '../template/inputs/defaults.js';
import { rewriteInputs, type SlotInUse } from '../template/inputs/uses.js';
import type { FilledTemplate, Inputs, NotebookTemplate } from '../template/types.js';
import type { RunHost } from './host.js';

export const ADDRESS = /^[a-z][a-z\d+.-]+:\/\//i;
export const WILDCARD = /[*?[]/;
const LIKE_A_FILE = /^[^\n]{1,250}\.[a-z][a-z\d]{0,9}$/i;

export interface DataPath extends SlotInUse {
  /** As it was typed, from the kernel's folder. */
  given: string;
  /** Its slot has the type `path`. Any other text only looks like a file's name. */
  isDeclared: boolean;
}

export function dataPathsOf(template: NotebookTemplate, inputs: Inputs): DataPath[] {
  const found: DataPath[] = [];
  rewriteInputs(template, inputs, use => {
    const reading = readSlot(use.template, use.slot, use.inputs);
    for (const { type, text } of reading.state === 'valid' ? (reading.items ?? [reading]) : []) {
      const isDeclared = type === 'path' || use.slot.type === 'path';
      if (text && !ADDRESS.test(text) && (isDeclared || LIKE_A_FILE.test(text))) {
        found.push({ ...use, given: text, isDeclared });
      }
    }
    return undefined;
  });
  return found;
}

/** The files of `path` slots that are certainly not there. */
export async function missingData(
  { files, folder }: RunHost,
  { template, inputs }: FilledTemplate
): Promise<DataPath[]> {
  const missing: DataPath[] = [];
  for (const data of dataPathsOf(template, inputs)) {
    const stat = async () => files.stat(files.resolve(data.given, folder));
    const isChecked = data.isDeclared && !data.inherited && !WILDCARD.test(data.given);
    if (isChecked && !(await stat().catch(error => only(SlotbookError, error)))) {
      missing.push(data);
    }
  }
  return missing;
}
