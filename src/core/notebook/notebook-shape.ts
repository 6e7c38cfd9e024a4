/**
 * Checks that JSON has the shape that `Notebook` promises. Fields that other tools commonly leave
 * out, and that have one obvious value, are filled in.
 */
import * as json from '../json/checks.js';
import { describeValue, isRecord, isTooDeep, type JsonPath, MAX_DEPTH } from '../json/values.js';
import { withCellIds } from './cell-ids.js';
import { upgradeFrom3 } from './nbformat3.js';
import type { Cell, MultilineText, Notebook, Output } from './types.js';

/** Throws an error for the value at a path. */
export type Complaint = (path: JsonPath, reason: string) => never;

const JSON_TYPE = /^application\/(?:.*\+)?json$/;

const multiline = json.check<MultilineText>('text', value =>
  (Array.isArray(value) ? value : [value]).every(line => typeof line === 'string')
);
const metadata = json.orElse(json.mapping, () => ({}));
const bundle = json.orElse(
  json.mapOf((value, type) => (JSON_TYPE.test(type) ? value : multiline(value))),
  () => ({})
);
const word = (absent: string) => json.orElse(json.text, () => absent);
const lines = json.orElse(json.texts, () => []);
const count = (value: unknown) => (Number.isInteger(value) && Number(value) >= 0 ? value : null);

/** A mapping whose other fields depend on the one at `key`. */
function byType<T>(key: string, kinds: Record<string, json.Check<object>>): json.Check<T> {
  const names = Object.keys(kinds);
  const named = json.oneOf(names, `one of ${names.join(', ')}`);
  return value => {
    const type = json.at(key, named, json.mapping(value)[key]);
    return { [key]: type, ...kinds[type](value) } as T;
  };
}

const output = byType<Output>('output_type', {
  stream: json.fields({ name: word('stdout'), text: multiline }),
  display_data: json.fields({ data: bundle, metadata }),
  execute_result: json.fields({ execution_count: count, data: bundle, metadata }),
  error: json.fields({ ename: word(''), evalue: word(''), traceback: lines })
});

const content = {
  id: (value: unknown) => (typeof value === 'string' ? value : undefined),
  // Tags decide what a report leaves out, so unreadable ones must not pass as none.
  metadata: (value: unknown) => json.fields({ tags: lines })(metadata(value)) && metadata(value),
  source: multiline
};
const textCell = json.fields({
  ...content,
  attachments: value => (value ? json.mapOf(bundle)(value) : undefined)
});
const cell = byType<Cell>('cell_type', {
  code: json.fields({
    ...content,
    execution_count: count,
    outputs: json.orElse(json.listOf(output), () => [])
  }),
  markdown: textCell,
  raw: textCell
});

/** Names the cell and output from 1. A missing field has the place of what should hold it. */
function inWords({ path, expected, value }: json.Fault): [path: JsonPath, reason: string] {
  const [, cell, within, output] = path;
  const inOutput = within === 'outputs' && output !== undefined;
  const label =
    typeof cell === 'number'
      ? `Cell ${cell + 1}${inOutput ? `, output ${Number(output) + 1}` : ''}`
      : 'The notebook';
  const key = typeof path.at(-1) === 'string' ? `: "${path.at(-1)}"` : '';
  const reason = `${label}${key} must be ${expected}, but is ${describeValue(value)}.`;
  return [value === undefined ? path.slice(0, -1) : path, reason];
}

export function toNotebook(value: unknown, complain: Complaint): Notebook {
  if (!isRecord(value) || typeof value.nbformat !== 'number') {
    return complain([], 'This is JSON, but not a notebook: it has no "nbformat" number.');
  }
  if (value.nbformat !== 3 && value.nbformat !== 4) {
    complain(['nbformat'], `This is nbformat ${value.nbformat}. Slotbook reads nbformat 3 and 4.`);
  }
  if (isTooDeep(value)) {
    complain([], `The notebook nests more than ${MAX_DEPTH} levels deep.`);
  }
  const found = json.checked(
    json.fields({ cells: json.listOf(cell), metadata }),
    value.nbformat === 3 ? upgradeFrom3(value) : value,
    ([fault]) => complain(...inWords(fault))
  );
  return { ...found, cells: withCellIds(found.cells), nbformat: 4, nbformat_minor: 5 };
}
