/** The files that a template's `path` slots name. */
import { existsSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { readOrDefault } from '../../core/template/inputs/reading.js';
import { rewriteInputs, type SlotInUse } from '../../core/template/inputs/uses.js';
import type { Inputs, NotebookTemplate } from '../../core/template/types.js';

/** An address or a pattern, which only the notebook can follow. */
const NO_PLAIN_PATH = /^[a-z][a-z\d+.-]+:\/\/|[*?[]/i;

export interface DataPath extends SlotInUse {
  /** As it was typed. */
  given: string;
  /** From this process's folder. */
  file: string;
}

/** The file that a kernel in `folder` would open. */
export function dataFile(given: string, folder: string): string {
  const expanded = given.replace(/^~(?=[/\\]|$)/, () => os.homedir());
  const file = path.isAbsolute(expanded) ? expanded : path.join(folder, expanded);
  return file === '-' ? './-' : file;
}

export function dataPaths(template: NotebookTemplate, inputs: Inputs, folder: string): DataPath[] {
  const found: DataPath[] = [];
  rewriteInputs(template, inputs, place => {
    const reading = readOrDefault(place.slot, place.inputs[place.slot.name]);
    for (const { type, text } of reading.state === 'valid' ? (reading.items ?? [reading]) : []) {
      if (type === 'path' || (type === 'text' && place.slot.type === 'path' && text)) {
        found.push({ ...place, given: text, file: dataFile(text, folder) });
      }
    }
    return undefined;
  });
  return found;
}

/** A sentence for each file that is not there. */
export function missingFiles(paths: DataPath[]): string[] {
  return paths
    .filter(
      ({ given, file, inherited }) => !inherited && !NO_PLAIN_PATH.test(given) && !existsSync(file)
    )
    .map(({ slot, file }) => `${slot.name} names ${file}, which is not there.`);
}
