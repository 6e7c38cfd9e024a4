/** What the rest of a notebook remembers of cells that were taken out. */
import { isRecord } from '../json/values.js';
import { joinText, type Cell, type Metadata, type Notebook, type Output } from './types.js';
import { keepShownWidgets } from './widget-state.js';

/** A notebook of the `kept` cells in which nothing tells of the rest. It shares their objects. */
export function withoutTraces(notebook: Notebook, kept: readonly Cell[]): Notebook {
  const removed = codeLines(notebook.cells);
  codeLines(kept).forEach(line => removed.delete(line));
  const cells = kept.map(cell => cleanCell(cell, removed));

  const { slotbook, papermill, widgets, ...rest } = notebook.metadata;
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

/** Shorter lines, such as "else:", could be anyone's. */
const SHORTEST_QUOTE = 6;

function codeLines(cells: readonly Cell[]): Set<string> {
  const lines = cells
    .filter(cell => cell.cell_type === 'code')
    .flatMap(cell => joinText(cell.source).split('\n'))
    .map(line => line.trim());
  return new Set(lines.filter(line => line.length >= SHORTEST_QUOTE));
}

function cleanCell(cell: Cell, removed: Set<string>): Cell {
  const { slotbook, papermill, ...metadata } = cell.metadata;
  if (cell.cell_type === 'code') {
    const hasCode = joinText(cell.source) !== '';
    const outputs = cell.outputs.map(output => withoutQuotes(output, removed, hasCode));
    return { ...cell, metadata, outputs };
  }
  const { attachments = {}, ...rest } = cell;
  const source = joinText(cell.source);
  const used = Object.entries(attachments).filter(([name]) => mentions(source, name));
  return { ...rest, metadata, ...(used.length ? { attachments: Object.fromEntries(used) } : {}) };
}

/** An output widget holds outputs of its own, such as the tracebacks of `interact`. */
function cleanWidget(model: unknown, removed: Set<string>): unknown {
  if (!isRecord(model) || !isRecord(model.state) || !Array.isArray(model.state.outputs)) {
    return model;
  }
  const outputs = model.state.outputs.map(output =>
    Array.isArray(output?.traceback) ? withoutQuotes(output, removed, true) : output
  );
  return { ...model, state: { ...model.state, outputs } };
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

// eslint-disable-next-line no-control-regex
const COLOUR = /\x1b\[[\d;]*m/g;
const LINE_NUMBER = /^(-*> *)?\d+ /;

/** Tracebacks and Python's warnings quote source lines, also those of other cells. */
function withoutQuotes(output: Output, removed: Set<string>, hasCode: boolean): Output {
  const quotes = (line: string): boolean => {
    const text = line.replace(COLOUR, '').trim();
    return removed.has(text) || removed.has(text.replace(LINE_NUMBER, '').trim());
  };
  if (output.output_type === 'error') {
    const leaks = !hasCode || output.traceback.join('\n').split('\n').some(quotes);
    return leaks ? { ...output, traceback: [`${output.ename}: ${output.evalue}`] } : output;
  }
  if (output.output_type === 'stream' && output.name === 'stderr' && removed.size) {
    const lines = joinText(output.text).split('\n');
    const kept = lines.filter(line => !(line.startsWith('  ') && quotes(line)));
    return kept.length < lines.length ? { ...output, text: kept.join('\n') } : output;
  }
  return output;
}
