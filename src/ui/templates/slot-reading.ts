import {
  answersOf,
  columnRequest,
  dialectOf,
  type Inputs,
  type NotebookTemplate,
  type Slot,
  takesValues,
  textColumnsOf
} from '../../core/template/index.js';
import type { ReadingRequest } from './data-files.js';
import type { FieldContext } from './field.js';
import { TableReading } from './table-reading.js';

/**
 * The reading of a slot's file, if Slotbook's reader will meet it. Where that is only to list a
 * column's values, the notebook may read it otherwise, so the form shows no rows and asks only
 * about that column.
 */
export function readingOf(
  template: NotebookTemplate,
  slot: Slot,
  given: Inputs,
  context: FieldContext
): TableReading | undefined {
  if (slot.type !== 'path') {
    return undefined;
  }
  const listed = template.slots.filter(each => takesValues(each) && each.of === slot.name);
  const answers = answersOf(given, slot.name);
  if (!slot.table && !listed.length && !Object.keys(answers).length) {
    return undefined;
  }

  function request(): ReadingRequest | undefined {
    const { inputs } = context.scope();
    const path = context.textOf(slot.name);
    const columns = slot.table
      ? undefined
      : listed.flatMap(each => columnRequest(template, each, inputs)?.column ?? []);
    const dialect = dialectOf(template, slot, inputs);
    return path && columns?.length !== 0
      ? {
          path,
          dialect,
          text: textColumnsOf(template, slot, inputs),
          columns: columns && [...new Set(columns)]
        }
      : undefined;
  }
  return new TableReading({ ...context, request, asksOnly: !slot.table }, answers);
}
