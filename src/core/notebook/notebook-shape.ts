/**
 * Checks that JSON has the shape that `Notebook` promises. Fields that other tools commonly leave
 * out, and that have one obvious value, are filled in.
 */
import * as v from 'valibot';
import {
  fields,
  mapOf,
  mapping,
  natural,
  texts,
  validated,
  type Fault,
  type Schema
} from '../json/validation.js';
import { describeValue, isRecord, isTooDeep, type JsonPath, MAX_DEPTH } from '../json/values.js';
import { withCellIds } from './cell-ids.js';
import { upgradeFrom3 } from './nbformat3.js';
import type { Cell, MultilineText, Notebook, Output } from './types.js';

/** Throws an error for the value at a path. */
export type Complaint = (path: JsonPath, reason: string) => never;

/** Altair 6 writes a period for the plus. */
const JSON_TYPE = /^application\/(?:.*[+.])?json$/;

const multiline = v.custom<MultilineText>(
  value => (Array.isArray(value) ? value : [value]).every(line => typeof line === 'string'),
  'text'
);
const metadata = v.nullish(mapping, () => ({}));
const bundle = v.nullish(
  v.lazy(given => {
    const types = Object.keys(Object(given)).filter(type => !JSON_TYPE.test(type));
    return v.pipe(mapping, v.looseObject(v.entriesFromList(types, multiline)));
  }),
  () => ({})
);
const word = (absent: string) => v.nullish(v.string(), absent);
const count = v.fallback(v.nullable(natural), null);

/** A mapping whose other fields depend on the one at `key`. */
function byType<T>(key: string, kinds: Record<string, v.ObjectEntries>): Schema<T> {
  const names = Object.keys(kinds);
  const type = { [key]: v.picklist(names, `one of ${names.join(', ')}`) };
  const schemas = new Map(names.map(name => [name, fields({ ...type, ...kinds[name] })]));
  return v.lazy(
    value => schemas.get(Object(value)[key]) ?? fields(type)
  ) as Schema<unknown> as Schema<T>;
}

const output = byType<Output>('output_type', {
  stream: { name: word('stdout'), text: multiline },
  display_data: { data: bundle, metadata },
  execute_result: { execution_count: count, data: bundle, metadata },
  error: { ename: word(''), evalue: word(''), traceback: v.nullish(texts, () => []) }
});

const content = {
  id: v.fallback(v.string(), ''),
  // Tags decide what a report leaves out, so unreadable ones must not pass as none.
  metadata: v.nullish(v.pipe(mapping, v.looseObject({ tags: v.nullish(texts) })), () => ({})),
  source: multiline
};
const textCell = {
  ...content,
  attachments: v.optional(
    v.lazy(given =>
      given
        ? mapOf(bundle)
        : v.pipe(
            v.unknown(),
            v.transform(() => undefined)
          )
    )
  )
};
const cell = byType<Cell>('cell_type', {
  code: { ...content, execution_count: count, outputs: v.nullish(v.array(output), () => []) },
  markdown: textCell,
  raw: textCell
});
const notebook = fields({ cells: v.array(cell), metadata });

/** Names the cell and output from 1. A missing field has the place of what should hold it. */
function inWords({ path, expected, value }: Fault): [path: JsonPath, reason: string] {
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
  const found = validated(notebook, value.nbformat === 3 ? upgradeFrom3(value) : value, ([fault]) =>
    complain(...inWords(fault))
  );
  return { ...found, cells: withCellIds(found.cells), nbformat: 4, nbformat_minor: 5 };
}
