/** From `--set` and `--values` to the inputs that a form would give. */
import {
  checkDataSize,
  inputsFromData,
  parseData
} from '../../core/template/inputs/values-file.js';
import { messageOf } from '../../core/errors.js';
import {
  assignedInput,
  parseAssignment,
  type Inputs,
  type NotebookTemplate
} from '../../core/template/index.js';
import { nameOf, readText } from '../files/read.js';
import type { FillFlags } from './flags.js';
import { UsageError } from './usage.js';

export async function givenInputs(
  template: NotebookTemplate,
  { set = [], values }: FillFlags
): Promise<Inputs> {
  let assigned: Inputs;
  try {
    assigned = Object.fromEntries(
      set.map(parseAssignment).map(([name, input]) => [name, assignedInput(template, name, input)])
    );
  } catch (error) {
    throw new UsageError(`--set: ${messageOf(error)}`);
  }
  if (values === undefined) {
    return assigned;
  }
  const { data } = parseData(await readText(values, checkDataSize), nameOf(values));
  return { ...inputsFromData(template, data ?? {}, nameOf(values)), ...assigned };
}
