/** A notebook as a template. */
import { SlotbookError, quoted } from '../errors.js';
import { newNotebook } from '../notebook/convert.js';
import { writeNotebook } from '../notebook/ipynb.js';
import { section } from '../notebook/metadata.js';
import { convertNbToPy } from '../notebook/script-writer.js';
import { joinText, type Notebook } from '../notebook/types.js';
import { dropPragmas } from '../python/pragmas.js';
import { fillTemplate } from '../template/fill/notebook.js';
import { cellMetadata, notebookMetadata } from '../template/read/file.js';
import { HEADER_VERSION } from '../template/read/header-schema.js';
import type { SlotDeclaration } from '../template/read/header.js';
import { isSlotName, SLOT_NAME_RULE } from '../template/read/sites.js';
import { readTemplate } from '../template/read/template.js';
import { applyWritings, replace } from '../text/edits.js';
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

function declarationOf(
  { type, text, keepDefault }: MarkedSlot,
  slots: readonly MarkedSlot[]
): SlotDeclaration {
  const file = type === 'column' ? slots.find(slot => slot.type === 'path') : undefined;
  const isExactNumber = (type === 'integer' || type === 'number') && String(Number(text)) === text;
  const fallback = type === 'boolean' ? text === 'True' : isExactNumber ? Number(text) : text;
  return { type, ...(file && { of: file.name }), ...(keepDefault && { default: fallback }) };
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

  const cells = notebook.cells.map((cell, index) => {
    const writings = chosen
      .filter(use => use.cell === index)
      .map(use => replace(use, slots[use.value].name));
    const metadata = cellMetadata(cell.metadata);
    if (Array.isArray(metadata.tags)) {
      // A template drops the cell that has this tag, and with it the values that this run had.
      metadata.tags = metadata.tags.filter(tag => tag !== 'injected-parameters');
    }
    return { ...cell, metadata, source: applyWritings(joinText(cell.source), writings).text };
  });
  const { report } = section(notebook.metadata, 'slotbook');
  const hasPragmas = cells.some(({ source }) => dropPragmas(excerptFrom(source)).source !== source);
  const slotbook = {
    version: HEADER_VERSION,
    ...(title && { title }),
    ...(description && { description }),
    ...(hasPragmas && { keepPragmas: true }),
    slots: Object.fromEntries(slots.map(slot => [slot.name, declarationOf(slot, slots)])),
    ...(report !== undefined && { report })
  };
  const template = newNotebook(cells, { ...notebookMetadata(notebook.metadata), slotbook });
  const isScript = /\.py$/i.test(fileName);
  const text = isScript ? convertNbToPy(template) : writeNotebook(template);

  const inputs = Object.fromEntries(slots.map(slot => [slot.name, slot.text]));
  const again = fillTemplate(readTemplate(text, fileName), inputs).notebook.cells;
  const differing = notebook.cells.findIndex(
    (cell, index) =>
      again[index]?.cell_type !== cell.cell_type ||
      again[index].source !== joinText(cell.source).replace(/\r\n?/g, '\n')
  );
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
