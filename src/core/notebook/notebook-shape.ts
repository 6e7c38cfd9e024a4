/**
 * Checks that JSON has the shape that `Notebook` promises. Fields that other tools commonly leave
 * out, and that have one obvious value, are filled in.
 */
import { withCellIds } from './cell-ids.js';
import type { JsonPath } from '../json/decoding.js';
import { isRecord } from '../json/values.js';
import { isTooDeep, MAX_DEPTH } from './metadata.js';
import { upgradeFrom3 } from './nbformat3.js';
import type { Cell, Metadata, MimeBundle, MultilineText, Notebook, Output } from './types.js';

/** Throws an error for the value at a path. */
export type Complaint = (path: JsonPath, reason: string) => never;

const JSON_TYPE = /^application\/(?:.*\+)?json$/;

function isText(value: unknown): value is MultilineText {
  return typeof value === 'string' || isLines(value);
}

function isLines(value: unknown): value is string[] {
  return Array.isArray(value) && value.every(line => typeof line === 'string');
}

function describe(value: unknown): string {
  if (typeof value === 'object' && value !== null) {
    return Array.isArray(value) ? 'a list' : 'a mapping';
  }
  return value === undefined ? 'missing' : JSON.stringify(value).slice(0, 40);
}

/** A mapping at a known place in the notebook, whose fields can be asked for by type. */
class Part {
  readonly json: Record<string, unknown>;

  constructor(
    value: unknown,
    private readonly path: JsonPath,
    private readonly label: string,
    private readonly complain: Complaint
  ) {
    this.json = isRecord(value)
      ? value
      : complain(path, `${label} must be a mapping, but is ${describe(value)}.`);
  }

  field<T>(key: string, expected: string, holds: (value: unknown) => value is T, absent?: T): T {
    const value = this.json[key] ?? absent;
    if (holds(value)) {
      return value;
    }
    const path = key in this.json ? [...this.path, key] : this.path;
    const found = describe(this.json[key]);
    return this.complain(path, `${this.label}: "${key}" must be ${expected}, but is ${found}.`);
  }

  oneOf<T extends string>(key: string, names: T[]): T {
    return this.field(key, `one of ${names.join(', ')}`, (value): value is T =>
      names.includes(value as T)
    );
  }

  word(key: string, absent: string): string {
    return this.field(key, 'text', value => typeof value === 'string', absent);
  }

  mapping(key: string): Metadata {
    return this.field(key, 'a mapping', isRecord, {});
  }

  count(): number | null {
    const count = this.json.execution_count;
    return typeof count === 'number' && Number.isInteger(count) && count >= 0 ? count : null;
  }

  inside(key: string): Part {
    return new Part(this.mapping(key), [...this.path, key], this.label, this.complain);
  }

  list(key: string, label: string, absent?: unknown[]): Part[] {
    return this.field(key, 'a list', Array.isArray, absent).map(
      (item, i) => new Part(item, [...this.path, key, i], `${label} ${i + 1}`, this.complain)
    );
  }

  bundle(key: string): MimeBundle {
    const bundle = this.inside(key);
    for (const type of Object.keys(bundle.json).filter(type => !JSON_TYPE.test(type))) {
      bundle.field(type, 'text', isText);
    }
    return bundle.json;
  }
}

function checkOutput(output: Part): Output {
  const output_type = output.oneOf('output_type', [
    'stream',
    'display_data',
    'execute_result',
    'error'
  ]);
  if (output_type === 'stream') {
    return {
      output_type,
      name: output.word('name', 'stdout'),
      text: output.field('text', 'text', isText)
    };
  }
  if (output_type === 'error') {
    const traceback = output.field('traceback', 'a list of texts', isLines, []);
    return {
      output_type,
      ename: output.word('ename', ''),
      evalue: output.word('evalue', ''),
      traceback
    };
  }
  const shown = { data: output.bundle('data'), metadata: output.mapping('metadata') };
  return output_type === 'display_data'
    ? { output_type, ...shown }
    : { output_type, execution_count: output.count(), ...shown };
}

function checkCell(cell: Part, index: number): Cell {
  const cell_type = cell.oneOf('cell_type', ['code', 'markdown', 'raw']);
  // Tags decide what a report leaves out, so unreadable ones must not pass as none.
  cell.inside('metadata').field('tags', 'a list of texts', isLines, []);
  const content = {
    id: typeof cell.json.id === 'string' ? cell.json.id : undefined,
    metadata: cell.mapping('metadata'),
    source: cell.field('source', 'text', isText)
  };
  if (cell_type === 'code') {
    const outputs = cell.list('outputs', `Cell ${index + 1}, output`, []).map(checkOutput);
    return { cell_type, ...content, execution_count: cell.count(), outputs };
  }
  if (!cell.json.attachments) {
    return { cell_type, ...content };
  }
  const files = cell.inside('attachments');
  const attachments = Object.fromEntries(
    Object.keys(files.json).map(name => [name, files.bundle(name)])
  );
  return { cell_type, ...content, attachments };
}

export function toNotebook(json: unknown, complain: Complaint): Notebook {
  if (!isRecord(json) || typeof json.nbformat !== 'number') {
    return complain([], 'This is JSON, but not a notebook: it has no "nbformat" number.');
  }
  if (json.nbformat !== 3 && json.nbformat !== 4) {
    complain(['nbformat'], `This is nbformat ${json.nbformat}. Slotbook reads nbformat 3 and 4.`);
  }
  if (isTooDeep(json)) {
    complain([], `The notebook nests more than ${MAX_DEPTH} levels deep.`);
  }
  const root = new Part(
    json.nbformat === 3 ? upgradeFrom3(json) : json,
    [],
    'The notebook',
    complain
  );
  return {
    cells: withCellIds(root.list('cells', 'Cell').map(checkCell)),
    metadata: root.mapping('metadata'),
    nbformat: 4,
    nbformat_minor: 5
  };
}
