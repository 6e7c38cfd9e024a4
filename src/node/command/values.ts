/** From `--set`, `--values` and rows of JSON or YAML to the inputs that a form would give. */
import { messageOf, SlotbookError } from '../../core/errors.js';
import { isRecord } from '../../core/json/values.js';
import {
  inputsFromValues,
  parseAssignment,
  Spelled,
  type Inputs,
  type NotebookTemplate,
  type TypedInput
} from '../../core/template/index.js';
import { nameOf, readText } from '../files/read.js';
import { checkDataSize, parseData } from './data-file.js';
import type { FillFlags } from './flags.js';
import { UsageError } from './usage.js';

/** A key or a column's heading: `ZIP:text` names a type, while `Note: internal` is only a name. */
export function readHeading(heading: string): { name: string; type?: TypedInput['type'] } {
  if (!/^\w+:\w+$/.test(heading)) {
    return { name: heading };
  }
  const [name, input] = parseAssignment(`${heading}=`);
  return { name, type: (input as TypedInput).type };
}

export function inputsFromData(template: NotebookTemplate, data: unknown, place: string): Inputs {
  if (!isRecord(data) || data instanceof Spelled) {
    throw new SlotbookError(`${place}: The values must be a mapping from slot names.`);
  }
  const slots = new Set(template.slots.map(slot => slot.name));
  const inputs = new Map(Object.entries(inputsFromValues(template, data)));
  // Other keys name a type, or a column for file names, or are mistakes that a fill reports.
  for (const [heading, value] of Object.entries(data).filter(([key]) => !slots.has(key))) {
    const { name, type } = readHeading(heading);
    const text = value instanceof Spelled ? value.text : (value ?? '');
    if (type && typeof text !== 'string') {
      throw new SlotbookError(`${place}: ${heading} names a type, so its value must be one text.`);
    }
    inputs.delete(heading);
    inputs.set(name, typeof text !== 'string' ? '' : type ? { text, type } : text);
  }
  return Object.fromEntries(inputs);
}

export async function givenInputs(
  template: NotebookTemplate,
  { set = [], values }: FillFlags
): Promise<Inputs> {
  let assigned: Inputs;
  try {
    assigned = Object.fromEntries(set.map(parseAssignment));
  } catch (error) {
    throw new UsageError(`--set: ${messageOf(error)}`);
  }
  if (values === undefined) {
    return assigned;
  }
  const { data } = parseData(await readText(values, checkDataSize), nameOf(values));
  return { ...inputsFromData(template, data ?? {}, nameOf(values)), ...assigned };
}
