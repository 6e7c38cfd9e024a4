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

/** The slot that passes a file to `read_table`: this one, or a nested one that inherits it. */
function readerOf(
  template: NotebookTemplate,
  name: string,
  seen = new Set<NotebookTemplate>()
): [NotebookTemplate, Slot] | undefined {
  const slot = template.slots.find(each => each.name === name && each.table);
  if (slot) {
    return [template, slot];
  }
  seen.add(template);
  return [...template.nested.values()]
    .map(nested => (seen.has(nested) ? undefined : readerOf(nested, name, seen)))
    .find(Boolean);
}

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
  const reader = readerOf(template, slot.name);
  const [reading, read] = reader ?? [template, slot];
  if (!reader && !listed.length && !Object.keys(answers).length) {
    return undefined;
  }

  function request(): ReadingRequest | undefined {
    const { inputs } = context.scope();
    const path = context.textOf(slot.name);
    const columns = reader
      ? undefined
      : listed.flatMap(each => columnRequest(template, each, inputs)?.column ?? []);
    const dialect = dialectOf(reading, read, inputs);
    return path && columns?.length !== 0
      ? {
          path,
          dialect,
          text: textColumnsOf(reading, read, inputs),
          columns: columns && [...new Set(columns)]
        }
      : undefined;
  }
  return new TableReading({ ...context, request, asksOnly: !reader }, answers);
}
