import { inputText, type NotebookTemplate, type Slot } from '../../core/template/index.js';
import { controlUses } from '../../core/template/read/controls.js';
import { writeResult } from '../files/output.js';
import { openTemplate } from '../files/templates.js';
import { describeSlots, firstSight } from '../jobs/slots.js';
import { printLines } from './terminal.js';

/** What a slot does to the template's cells. */
function effectsOf({ body }: NotebookTemplate): Map<string, string> {
  const uses = controlUses(body.cells.map(({ control }) => control));
  return new Map(
    uses.map(({ name, as }) => [name, as === 'list' ? '(cells for each)' : '(decides on cells)'])
  );
}

function remarks(slot: Slot, effect?: string): string {
  const { name, label, description, choices, of, column, min, max, template, repeat } = slot;
  return [
    description ?? (label === name ? '' : label),
    choices && `(${choices.join(', ')})`,
    of && (column === undefined ? `(in ${of})` : `(in the column ${column} of ${of})`),
    min !== undefined && `(from ${min})`,
    max !== undefined && `(up to ${max})`,
    template && `(${template}${repeat ? ', any number of times' : ''})`,
    effect
  ]
    .filter(Boolean)
    .join(' ');
}

function rowsOf(template: NotebookTemplate, seen: Set<NotebookTemplate>, indent = ''): string[][] {
  const { slots, nested } = template;
  const effects = effectsOf(template);
  return slots.flatMap(slot => {
    const need = slot.required
      ? 'required'
      : slot.default === undefined
        ? 'optional'
        : `= ${inputText(slot.default)}`;
    const cells = [slot.type, need, remarks(slot, effects.get(slot.name))].map(cell =>
      cell.replace(/\s+/g, ' ')
    );
    const inner = firstSight(nested.get(slot.name), seen);
    const row = [indent + slot.name, ...cells];
    return [...(slot.likely ? [row] : []), ...(inner ? rowsOf(inner, seen, `${indent}  `) : [])];
  });
}

const WIDEST_COLUMN = 30;

function aligned(rows: string[][]): string[] {
  const widths = [0, 1, 2].map(i => rows.reduce((most, row) => Math.max(most, row[i].length), 0));
  return rows.map(row =>
    row
      .map((cell, i) => cell.padEnd(Math.min(widths[i] ?? 0, WIDEST_COLUMN)))
      .join('  ')
      .trimEnd()
  );
}

export async function listSlots(file: string, { json }: { json?: boolean }): Promise<void> {
  const template = await openTemplate(file);
  const { title, description } = template;
  if (json) {
    const slots = describeSlots(template);
    return writeResult(`${JSON.stringify({ title, description, slots }, null, 2)}\n`);
  }
  const unlikely = template.slots.filter(slot => !slot.likely).map(slot => slot.name);
  return printLines([
    ...[title, description].filter(Boolean),
    '',
    ...(template.slots.length ? aligned(rowsOf(template, new Set())) : ['It has no slots.']),
    ...(unlikely.length
      ? ['', `These can be set too, and otherwise stay: ${unlikely.join(', ')}`]
      : [])
  ]);
}
