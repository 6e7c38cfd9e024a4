/** Reshapes nbformat 3 as nbformat 4. What has the wrong shape is passed on for the check to name. */
import { isRecord } from '../json/values.js';
import { section } from './metadata.js';

type Json = Record<string, unknown>;

const MIME_TYPES = new Map([
  ['text', 'text/plain'],
  ['html', 'text/html'],
  ['svg', 'image/svg+xml'],
  ['png', 'image/png'],
  ['jpeg', 'image/jpeg'],
  ['latex', 'text/latex'],
  ['json', 'application/json'],
  ['javascript', 'application/javascript']
]);

/** The earliest writers split lines without keeping their ends. */
function joined(text: unknown): unknown {
  return Array.isArray(text) ? text.join(/[\r\n]$/.test(String(text[0])) ? '' : '\n') : text;
}

function byMimeType(bundle: Json): Json {
  return Object.fromEntries(
    Object.entries(bundle).map(([key, value]) => [MIME_TYPES.get(key) ?? key, joined(value)])
  );
}

function upgradeAll(items: unknown, upgrade: (item: Json) => Json): unknown {
  return Array.isArray(items) ? items.map(item => (isRecord(item) ? upgrade(item) : item)) : items;
}

function upgradeOutput(output: Json): Json {
  const { output_type, prompt_number = null, metadata: _, ...rest } = output;
  if (output_type === 'pyerr') {
    return { ...rest, output_type: 'error' };
  }
  if (output_type === 'stream') {
    return { output_type, name: rest.stream ?? 'stdout', text: joined(rest.text) };
  }
  const data = byMimeType(rest);
  if (typeof data['application/json'] === 'string') {
    try {
      data['application/json'] = JSON.parse(data['application/json']);
    } catch {
      // Text is a valid JSON output too, and shows what was there.
    }
  }
  const shown = { data, metadata: byMimeType(section(output, 'metadata')) };
  return output_type === 'pyout'
    ? { output_type: 'execute_result', execution_count: prompt_number, ...shown }
    : { output_type, ...shown };
}

function upgradeCell(cell: Json): Json {
  const { cell_type, collapsed, level } = cell;
  const metadata = section(cell, 'metadata');
  if (cell_type === 'code') {
    return {
      cell_type,
      metadata: collapsed === undefined ? metadata : { ...metadata, collapsed },
      source: joined(cell.input ?? ''),
      execution_count: cell.prompt_number ?? null,
      outputs: upgradeAll(cell.outputs, upgradeOutput)
    };
  }
  const source = joined(cell.source ?? '');
  if (cell_type === 'heading' && typeof source === 'string') {
    const signs = '#'.repeat(Math.min(Math.max(Number(level) || 1, 1), 6));
    const text = source.replace(/\r?\n$/, '').replace(/\r?\n/g, ' ');
    return { cell_type: 'markdown', metadata, source: `${signs} ${text}` };
  }
  return { cell_type: cell_type === 'html' ? 'markdown' : cell_type, metadata, source };
}

export function upgradeFrom3(notebook: Json): Json {
  const { name: _name, signature: _signature, ...metadata } = section(notebook, 'metadata');
  const { worksheets } = notebook;
  const cells = Array.isArray(worksheets)
    ? worksheets.flatMap(sheet => (isRecord(sheet) ? sheet.cells : sheet))
    : undefined;
  return { metadata, cells: upgradeAll(cells, upgradeCell) };
}
