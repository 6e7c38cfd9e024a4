import { readFileSync } from 'node:fs';
import {
  fillTemplate,
  readTemplate,
  resolveTemplate,
  type Inputs,
  type ReadOptions
} from '../../../src/core/template/index.js';

/** A script whose header has these lines of YAML under `slotbook`, from line 4 on. */
export function withHeader(yaml: string, body: string): string {
  return `# ---\n# jupyter:\n#   slotbook:\n${yaml.replace(/^/gm, '#     ')}\n# ---\n\n${body}\n`;
}

export const sourcesOf = ({ notebook }: any): string[] =>
  notebook.cells.map((cell: any) => cell.source);

/** A template of the percent format with these slots, whose cells start on line 8. */
export const withSlots = (slots: string, body: string): string =>
  withHeader(`version: 2\nslots: {${slots}}`, body);

/** The template `a` of these files, with those that it nests. */
export const resolved = (files: Record<string, string>, options?: ReadOptions) =>
  resolveTemplate(readTemplate(files.a, 'a', options), async fileName => {
    if (!(fileName in files)) {
      throw new Error('No such file.');
    }
    return { fileName, text: files[fileName] };
  });

/** The sources of a script's cells once it is filled. */
export const filled = (text: string, inputs: Inputs = {}, options?: ReadOptions): string[] =>
  sourcesOf(fillTemplate(readTemplate(text, 'a.py', options), inputs));

/** A template of tests/fixtures/values, where scripts end in `.txt` so that linters leave them be. */
export const fixture = (name: string, options?: ReadOptions) =>
  readTemplate(
    readFileSync(
      new URL(`../../fixtures/values/${name.replace(/py$/, 'py.txt')}`, import.meta.url),
      'utf8'
    ),
    name,
    options
  );
