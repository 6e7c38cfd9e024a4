/** This month's file may spell a column `AMOUNT` where the last one had `Amount`. */
import { only, SlotbookError } from '../../errors.js';
import { spelledAmong } from '../../table/format.js';
import type { Inputs, NotebookTemplate } from '../types.js';
import { dialectOf, textsOf } from './answers.js';
import type { ColumnLookup } from './column-values.js';
import { joinList } from './reading.js';
import { rewriteInputs, type SlotInUse } from './uses.js';

/** Only `slotbook.read_table` is sure to name the columns as the lookup does. */
function fileAt({ template, slot, inputs }: SlotInUse) {
  const file = template.slots.find(({ name, table }) => table && name === slot.of);
  if (!file || (slot.items ?? slot.type) !== 'column') {
    return undefined;
  }
  const [path] = textsOf(template, inputs, file.name);
  return path === undefined ? undefined : { path, dialect: dialectOf(template, file, inputs) };
}

/** The inputs with each `column` slot as its file spells it. A bad file is left to its reader. */
export async function respellColumns(
  template: NotebookTemplate,
  given: Inputs,
  lookup: ColumnLookup
): Promise<Inputs> {
  const files = new Map<string, NonNullable<ReturnType<typeof fileAt>>>();
  rewriteInputs(template, given, place => {
    const file = fileAt(place);
    return void (file && files.set(JSON.stringify(file), file));
  });
  const names = new Map<string, readonly string[] | undefined>();
  for (const [key, file] of files) {
    names.set(key, await lookup.names?.(file).catch(error => void only(SlotbookError, error)));
  }
  return rewriteInputs(template, given, place => {
    const known = names.get(JSON.stringify(fileAt(place)));
    const typed = known ? textsOf(place.template, place.inputs, place.slot.name) : [];
    const spelled = typed.map(name => spelledAmong(known!, name));
    if (spelled.every((name, index) => name === typed[index])) {
      return undefined;
    }
    return place.slot.type === 'list' ? joinList(spelled) : spelled[0];
  });
}
