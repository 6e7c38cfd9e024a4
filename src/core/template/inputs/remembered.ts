/** The stored form of the last values typed for a template. */
import { only, SlotbookError } from '../../errors.js';
import { fields, mapping, text } from '../../json/checks.js';
import { readStored } from '../../json/stored.js';
import { asJson, type Json } from '../../json/values.js';
import type { Inputs, NotebookTemplate } from '../types.js';
import { admitInputs } from './link.js';

export interface Remembered {
  /** What the paths among the inputs are relative to. */
  folder: string;
  inputs: Inputs;
}

export function writeRemembered(remembered: Remembered): Json {
  return asJson({ version: 1, ...remembered });
}

function forget(): never {
  throw new SlotbookError('The remembered values cannot be read.');
}

/** Values that cannot be read are none: they only save typing, and the form shows what it has. */
export function readRemembered(json: unknown, template: NotebookTemplate): Remembered | undefined {
  const versions = [fields({ folder: text, inputs: mapping })];
  try {
    const { folder, inputs } = readStored({ versions, newer: forget, damaged: forget }, json);
    return { folder, inputs: admitInputs(inputs, template) };
  } catch (error) {
    only(SlotbookError, error);
    return undefined;
  }
}
