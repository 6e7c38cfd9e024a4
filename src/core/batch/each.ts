/** The rows of a batch that makes one report for each value of a slot. */
import { SlotbookError } from '../errors.js';
import { repr } from '../python/literal.js';
import {
  columnRequest,
  inputText,
  splitList,
  type ColumnLookup,
  type Input,
  type Inputs,
  type NotebookTemplate,
  type Slot
} from '../template/index.js';
import { didYouMean } from '../text/suggestion.js';
import type { BatchRows } from './types.js';

/** Whether the template or its data says which values the slot can have. */
export function hasOwnValues({ type, items }: Slot): boolean {
  return ['value', 'choice', 'boolean'].includes(type === 'list' ? String(items) : type);
}

async function valuesOf(
  template: NotebookTemplate,
  slot: Slot,
  shared: Inputs,
  lookup: ColumnLookup
): Promise<{ texts: string[]; warnings?: string[] }> {
  const kind = slot.type === 'list' ? slot.items : slot.type;
  if (kind === 'choice' || kind === 'boolean') {
    return { texts: slot.choices?.map(String) ?? ['True', 'False'] };
  }
  const request = columnRequest(template, slot, shared);
  if (!request) {
    throw new SlotbookError(
      `The values of ${slot.name} come from a column of ${slot.of}. Give the file and the column.`
    );
  }
  const column = await lookup(request);
  if (!column) {
    throw new SlotbookError(
      `The values of ${slot.name} come from ${request.path}, which does not exist.`
    );
  }
  const { values, missing = 0 } = column;
  const rows = missing === 1 ? '1 row has' : `${missing.toLocaleString('en')} rows have`;
  const warning = `In ${request.path}, ${rows} no value for ${request.column}, and so no report.`;
  return { texts: values.map(({ text }) => text), warnings: missing ? [warning] : undefined };
}

/** A slot with no values of its own takes them from its input, which is then a list. */
export async function rowsForEach(
  template: NotebookTemplate,
  name: string,
  shared: Inputs,
  lookup: ColumnLookup
): Promise<BatchRows> {
  const slot = template.slots.find(each => each.name === name);
  if (!slot) {
    const names = template.slots.map(each => each.name);
    throw new SlotbookError(`${name} is not a slot of this template.${didYouMean(name, names)}`);
  }
  const given = Object.hasOwn(shared, name) ? shared[name] : undefined;
  const isOwn = hasOwnValues(slot);
  const { texts, warnings } = isOwn
    ? await valuesOf(template, slot, shared, lookup)
    : { texts: splitList(inputText(given)), warnings: undefined };
  if (!texts.length) {
    throw new SlotbookError(
      isOwn
        ? `The column of ${name} has no values.`
        : `${name} is not a value, choice or boolean slot. Give it its values as a list, such as a,b,c.`
    );
  }
  const inputOf = (text: string): Input =>
    slot.type === 'list'
      ? repr([text])
      : typeof given === 'object' && !Array.isArray(given) && !isOwn && given.type !== 'list'
        ? { text, type: given.type }
        : text;
  return {
    columns: [name],
    warnings,
    rows: texts.map(text => ({ place: `${name}=${text}`, inputs: { [name]: inputOf(text) } }))
  };
}
