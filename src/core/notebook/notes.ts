/** Notes for a notebook's author, such as what `read_table` assumed. slotbook/notes.py writes them. */
import { isRecord } from '../json/values.js';
import { section } from './metadata.js';
import { textAt, type Notebook, type Output } from './types.js';
import { widgetModels } from './widget-state.js';

const NOTE_MIME_TYPE = 'application/vnd.jupyter.stderr';

function isNote(output: unknown): output is Extract<Output, { output_type: 'display_data' }> {
  return isRecord(output) && 'note' in section(section(output, 'metadata'), 'slotbook');
}

export const withoutNotes = (outputs: readonly Output[]): Output[] =>
  outputs.filter(output => !isNote(output));

/** The text of each note once, also of those in a Coda or an Output widget. */
export function notesOf({ cells, metadata }: Notebook): string[] {
  const outputs = [
    ...cells.map(cell => (cell.cell_type === 'code' ? cell.outputs : [])),
    ...Object.values(widgetModels(metadata.widgets)).map(
      model => isRecord(model) && section(model, 'state').outputs
    )
  ];
  // The note of `slotbook.hold` is a doubt.
  const notes = outputs
    .flat()
    .filter(isNote)
    .filter(({ metadata }) => !('hold' in section(metadata, 'slotbook')));
  return [...new Set(notes.map(({ data }) => textAt(data, NOTE_MIME_TYPE)))];
}
