/** What JupyterLab's workspace keeps of forms: each template's last values, and the open tabs. */
import * as v from 'valibot';
import { attempt, SlotbookError } from '../../errors.js';
import { readStored } from '../../json/stored.js';
import { mapping } from '../../json/validation.js';
import { asJson, type Json } from '../../json/values.js';
import { withoutSecrets } from '../secret-names.js';
import type { Inputs, NotebookTemplate } from '../types.js';
import { admitInputs } from './link.js';

export interface Remembered {
  /** What the paths among the inputs are relative to. */
  folder: string;
  inputs: Inputs;
}

export function writeRemembered(remembered: Remembered): Json {
  return asJson({ version: 1, ...withoutSecrets(remembered) });
}

function forget(): never {
  throw new SlotbookError('The remembered values cannot be read.');
}

/** Values that cannot be read are none: they only save typing, and the form shows what it has. */
export function readRemembered(json: unknown, template: NotebookTemplate): Remembered | undefined {
  const versions = [v.object({ folder: v.string(), inputs: mapping })];
  return attempt(SlotbookError, () => {
    const { folder, inputs } = readStored({ versions, newer: forget, damaged: forget }, json);
    return { folder, inputs: admitInputs(withoutSecrets(inputs), template) };
  });
}

/** A form's tab. It has a `template` if it creates a notebook, and else the `command` that opens it. */
const keptForm = v.object({
  /** The tab's name in the workspace. */
  key: v.string(),
  /** To be admitted once the template is known. */
  inputs: mapping,
  template: v.optional(v.string()),
  folder: v.optional(v.string()),
  /** The file name that was typed. */
  name: v.optional(v.string()),
  /** Whether the values came from a link, which the form goes on saying. */
  linked: v.optional(v.boolean()),
  command: v.optional(v.pipe(v.string(), v.startsWith('slotbook:'))),
  args: v.optional(mapping)
});

export type KeptForm = v.InferOutput<typeof keptForm>;

export function keepForm(form: KeptForm): KeptForm {
  return asJson({ version: 1, ...withoutSecrets(form) });
}

/**
 * Before tabs had a version, one was the arguments `template` and `cwd`, named after its template.
 * It has no `inputs`, and opens with the remembered ones.
 */
export function readKeptForm(json: unknown): KeptForm | { template: string; cwd: string } {
  const { version, template, cwd } = Object(json);
  if (version === undefined && typeof template === 'string' && typeof cwd === 'string') {
    return { template, cwd };
  }
  return readStored({ versions: [keptForm], newer: forget, damaged: forget }, json);
}
