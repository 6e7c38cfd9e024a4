/** A notebook as a template. */
import { SlotbookError, quoted } from '../errors.js';
import { newNotebook } from '../notebook/convert.js';
import { writeNotebook } from '../notebook/ipynb.js';
import { section, without } from '../notebook/metadata.js';
import { convertNbToPy } from '../notebook/script-writer.js';
import { joinText, type Cell, type Notebook } from '../notebook/types.js';
import { readConstant } from '../python/constants.js';
import { dropPragmas } from '../python/pragmas.js';
import { fillTemplate } from '../template/fill/notebook.js';
import { CONTROL_KEYS } from '../template/read/controls.js';
import { cellMetadata, notebookMetadata } from '../template/read/file.js';
import { HEADER_VERSION, type SlotDeclaration } from '../template/read/header-schema.js';
import { isSlotName, SLOT_NAME_RULE } from '../template/read/sites.js';
import { readTemplate } from '../template/read/template.js';
import type { NotebookTemplate } from '../template/types.js';
import { applyEdits } from '../text/edits.js';
import { excerptFrom } from '../text/excerpt.js';
import { wordsInUse } from './proposals.js';
import { findUses, type MarkedSlot, type ValueUse } from './uses.js';

export interface TemplateDraft {
  /** Its extension, `.py` or `.ipynb`, decides the format. */
  fileName: string;
  title: string;
  description: string;
  slots: readonly MarkedSlot[];
  /** The uses that become slots. By default they are all that can. */
  uses?: readonly ValueUse[];
}

/** Why a slot cannot have its name, if it cannot. */
export function nameProblem(
  name: string,
  others: readonly string[],
  inNotebook: ReadonlySet<string>
): string | undefined {
  if (!isSlotName(name)) {
    return `${quoted(name)} is not a slot's name, which is ${SLOT_NAME_RULE}.`;
  }
  if (inNotebook.has(name)) {
    return `The notebook has the word ${name} already, and filling would replace it too. Choose another name.`;
  }
  return others.includes(name) ? `Two slots are called ${name}.` : undefined;
}

function defaultOf({ type, text }: MarkedSlot): unknown {
  const items = type === 'list' ? readConstant(text) : undefined;
  if (
    Array.isArray(items) &&
    items.every(item => typeof item !== 'object' && typeof item !== 'bigint')
  ) {
    return items;
  }
  const isExactNumber = (type === 'integer' || type === 'number') && String(Number(text)) === text;
  return type === 'boolean' ? text === 'True' : isExactNumber ? Number(text) : text;
}

function declarationOf(slot: MarkedSlot, slots: readonly MarkedSlot[]): SlotDeclaration {
  const { name, type, column, keepDefault } = slot;
  const takesValues = type === 'value' || (type === 'list' && !!column);
  const file = (takesValues || type === 'column') && slots.find(each => each.type === 'path');
  if (takesValues && !(file && column)) {
    const remedy = file ? 'Say which column.' : "Mark the file's name too, as a path.";
    throw new SlotbookError(`${name} takes its values from a column of a data file. ${remedy}`);
  }
  const named = slots.find(each => each.type === 'column' && each.text === column);
  return {
    ...(type !== 'auto' && { type }),
    ...(takesValues && type === 'list' && { items: 'value' }),
    ...(file && { of: file.name }),
    ...(takesValues && { column: named?.name ?? column }),
    ...(keepDefault && { default: defaultOf(slot) })
  };
}

/** The slots that the cells' `when` and `each` name. What is marked has its own declaration. */
function controllingSlots(cells: readonly Cell[]): [string, SlotDeclaration][] {
  const unmarked = readTemplate(
    writeNotebook(newNotebook(cells.map(cell => ({ ...cell, source: '' })))),
    'cells.ipynb'
  );
  return unmarked.slots.map(({ name, type }) => [name, type === 'auto' ? {} : { type }]);
}

/** The first cell that the template does not give back, with the marked values in its slots. */
function firstDiffering(
  template: NotebookTemplate,
  slots: readonly MarkedSlot[],
  expected: readonly Cell[]
): number {
  const inputs = Object.fromEntries(slots.map(slot => [slot.name, slot.text]));
  const again = fillTemplate(template, inputs).notebook.cells;
  return expected.findIndex(
    (cell, index) =>
      again[index]?.cell_type !== cell.cell_type ||
      again[index].source !== joinText(cell.source).replace(/\r\n?/g, '\n')
  );
}

/** The text of the template. It is refused unless the old values give the same cells back. */
export function writeTemplate(
  notebook: Notebook,
  { fileName, title, description, slots, uses }: TemplateDraft
): string {
  if (!/\.(?:py|ipynb)$/i.test(fileName)) {
    throw new SlotbookError(
      `The name of a template ends in .py or .ipynb, unlike ${quoted(fileName)}.`
    );
  }
  const chosen = uses ?? findUses(notebook.cells, slots).filter(use => !use.obstacle);
  const inNotebook = wordsInUse(notebook.cells);
  slots.forEach(({ name, text }, index) => {
    const problem = nameProblem(
      name,
      slots.slice(0, index).map(slot => slot.name),
      inNotebook
    );
    if (problem || !chosen.some(use => use.value === index)) {
      throw new SlotbookError(
        problem ??
          `${name} would have no use: no ${quoted(text)} in the notebook can become a slot.`
      );
    }
  });

  const rewritten = (cell: Cell, index: number, textOf: (use: ValueUse) => string | undefined) => {
    const uses = chosen.filter(use => use.cell === index && textOf(use) !== undefined);
    const edits = uses.map(use => ({ ...use, insert: textOf(use)! }));
    return applyEdits(joinText(cell.source), edits);
  };
  const cells = notebook.cells.map((cell, index) => {
    const metadata = cellMetadata(cell.metadata);
    if (Array.isArray(metadata.tags)) {
      // A template drops the cell that has this tag, and with it the values that this run had.
      metadata.tags = metadata.tags.filter(tag => tag !== 'injected-parameters');
    }
    return { ...cell, metadata, source: rewritten(cell, index, use => slots[use.value].name) };
  });
  const { report } = section(notebook.metadata, 'slotbook');
  const hasPragmas = cells.some(({ source }) => dropPragmas(excerptFrom(source)).source !== source);
  const controlling = controllingSlots(cells);
  const declared = Object.fromEntries(slots.map(slot => [slot.name, declarationOf(slot, slots)]));
  const slotbook = {
    version: HEADER_VERSION,
    ...(title && { title }),
    ...(description && { description }),
    ...(hasPragmas && { keepPragmas: true }),
    slots: {
      ...declared,
      ...Object.fromEntries(controlling.filter(([name]) => !(name in declared)))
    },
    ...(report !== undefined && { report })
  };

  const isScript = /\.py$/i.test(fileName);
  const write = (some: Cell[], header: object) =>
    (isScript ? convertNbToPy : writeNotebook)(
      newNotebook(some, { ...notebookMetadata(notebook.metadata), slotbook: header })
    );
  const text = write(cells, slotbook);
  readTemplate(text, fileName);

  // Each cell is to come back once, so the trial leaves `when` and `each` out.
  const always = cells.map(cell => ({
    ...cell,
    metadata: without(cell.metadata, CONTROL_KEYS)
  }));
  const trial = readTemplate(write(always, { ...slotbook, slots: declared }), fileName);
  const expected = notebook.cells.map((cell, index) => ({
    ...cell,
    source: rewritten(cell, index, use => use.respelt)
  }));
  const differing = firstDiffering(trial, slots, expected);
  if (differing >= 0) {
    const remedy = isScript
      ? 'Save it as .ipynb, which can hold any cell.'
      : 'Mark fewer values in it.';
    throw new SlotbookError(
      `Cell ${differing + 1} would not come back the same from ${fileName}. ${remedy}`
    );
  }
  return text;
}
