/** Templates inside templates: their inputs, and how their cells join the outer one's. */
import { isRecord } from '../../json/values.js';
import { Refusal, replace, type Writing } from '../../text/edits.js';
import type { FilledCell, TemplateCell } from '../body.js';
import { inputText, isBlank } from '../inputs/reading.js';
import { checkBounds, parseJson } from '../inputs/slot-types.js';
import { inputsFromValues } from '../inputs/values.js';
import { isAlone, isStatement, type Site } from '../read/sites.js';
import type { Input, Inputs, NotebookTemplate, Slot } from '../types.js';
import { commentLines, writeBlock } from './datum.js';
import { writeBlank } from './site.js';

/** A nested template that shares its cell: its code as a block, and its prose as comments. */
export function writeCells(cell: TemplateCell, site: Site, nested: FilledCell[]): Writing {
  if (isStatement(cell, site)) {
    if (nested.some(each => each.cell_type === 'code' && /^\s*%%/.test(each.source))) {
      throw new Refusal('has a cell magic, so it must stand alone in its cell');
    }
    const asComment = (text: string) =>
      commentLines(text)
        .map(line => `# ${line}`.trimEnd())
        .join('\n');
    const code = nested
      .map(each => (each.cell_type === 'code' ? each.source : asComment(each.source)))
      .join('\n');
    return nested.length ? writeBlock(cell, site, code) : writeBlank(cell, site);
  }
  if (
    cell.cell_type === 'markdown' &&
    isAlone(cell, site) &&
    nested.every(each => each.cell_type === 'markdown')
  ) {
    return replace(site, nested.map(each => each.source).join('\n\n'));
  }
  throw new Refusal('is a template, so it must stand alone in its cell or on a line of code');
}

/** The inputs of each use of a nested template. Text is JSON, as in a file of values. */
export function usesOf(template: NotebookTemplate, slot: Slot, input: Input | undefined): Inputs[] {
  const nested = template.nested.get(slot.name);
  if (!nested) {
    throw new Refusal(`needs the template ${slot.template}, which resolveTemplate has not loaded`);
  }
  let uses: Inputs[] = slot.repeat ? [] : [{}];
  if (Array.isArray(input) && input.every(isRecord)) {
    uses = input;
  } else if (!isBlank(slot, input)) {
    const values = [parseJson(inputText(input))].flat();
    if (!values.every(isRecord)) {
      throw new Refusal('is a template, and takes JSON: a mapping of its slots, or a list of them');
    }
    uses = values.map(use => inputsFromValues(nested, use));
  }
  checkBounds(
    { min: slot.min ?? (slot.required ? 1 : 0), max: slot.repeat ? slot.max : 1 },
    uses.length,
    'use(s)'
  );
  return uses;
}
