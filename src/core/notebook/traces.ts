/** What the rest of a notebook remembers of cells that were taken out. */
import { MARKS_KEY } from './metadata.js';
import { isRecord } from '../json/values.js';
import { withoutNotes } from './notes.js';
import { withoutQuotes } from './quotes.js';
import { joinText, type Cell, type Metadata, type Notebook, type Output } from './types.js';
import { keepShownWidgets, passwordOf } from './widget-state.js';

/** A notebook of the `kept` cells in which nothing tells of the rest. It shares their objects. */
export function withoutTraces(notebook: Notebook, kept: readonly Cell[]): Notebook {
  const removed = codeLines(notebook.cells);
  codeLines(kept).forEach(line => removed.delete(line));
  const cells = kept.map(cell => cleanCell(cell, removed));

  const { slotbook, papermill, widgets, [MARKS_KEY]: _, ...rest } = notebook.metadata;
  const metadata: Metadata = rest;
  if (isRecord(slotbook) && slotbook.report !== undefined) {
    metadata.slotbook = { report: slotbook.report };
  }
  const shown = keepShownWidgets(widgets, cells, model => cleanWidget(model, removed));
  if (shown) {
    metadata.widgets = shown;
  }
  return { ...notebook, metadata, cells };
}

function codeLines(cells: readonly Cell[]): Set<string> {
  const lines = cells
    .filter(cell => cell.cell_type === 'code')
    .flatMap(cell => joinText(cell.source).split('\n'));
  return new Set(lines.map(line => line.trim()).filter(Boolean));
}

function cleanCell(cell: Cell, removed: Set<string>): Cell {
  const { slotbook, papermill, user_expressions: results, ...rest } = cell.metadata;
  const source = joinText(cell.source);
  // A cell that is partly in a Coda has the results of that part's expressions too.
  const shown = [results].flat().filter(result => isRecord(result) && evaluates(source, result));
  const metadata = shown.length ? { ...rest, user_expressions: shown } : rest;
  if (cell.cell_type === 'code') {
    const outputs = withoutNotes(cell.outputs);
    return { ...cell, metadata, outputs: withoutQuotes(outputs, removed, source !== '') };
  }
  const { attachments = {}, ...text } = cell;
  const used = Object.entries(attachments).filter(([name]) => mentions(source, name));
  return { ...text, metadata, ...(used.length ? { attachments: Object.fromEntries(used) } : {}) };
}

/** Whether the source has the expression of a result whole, and not only as a word of its prose. */
function evaluates(source: string, { expression }: Metadata): boolean {
  const squeezed = (text: string): string => text.replace(/[ \t\r\n]/g, '');
  const code = typeof expression === 'string' ? squeezed(expression) : undefined;
  const text = squeezed(source);
  return code !== undefined && ['{python}', '`'].some(mark => text.includes(`${mark}${code}\``));
}

function isReadable(output: unknown): output is Output {
  const { output_type: type, traceback, evalue, text } = Object(output);
  return type === 'error'
    ? Array.isArray(traceback) && typeof evalue === 'string'
    : type === 'stream'
      ? typeof text === 'string' || Array.isArray(text)
      : type !== undefined;
}

/** An output widget holds outputs of its own, such as the tracebacks of `interact`. */
function cleanWidget(model: unknown, removed: Set<string>): unknown {
  if (!isRecord(model) || !isRecord(model.state)) {
    return model;
  }
  const state = { ...model.state };
  if (passwordOf(model) !== undefined) {
    state.value = '';
  }
  if (Array.isArray(state.outputs)) {
    state.outputs = withoutQuotes(withoutNotes(state.outputs.filter(isReadable)), removed, true);
  }
  return { ...model, state };
}

function mentions(source: string, attachment: string): boolean {
  return source
    .split('attachment:')
    .slice(1)
    .flatMap(after => [after, decodeEscapes(after)])
    .some(after => after.startsWith(attachment) && !/^[\w.-]/.test(after.slice(attachment.length)));
}

/** Undoes a link's percent escapes, and leaves a stray percent sign as it is. */
export function decodeEscapes(link: string): string {
  return link.replace(/(%[0-9a-f]{2})+/gi, run => {
    const bytes = Uint8Array.from(run.slice(1).split('%'), hex => parseInt(hex, 16));
    return new TextDecoder().decode(bytes);
  });
}
