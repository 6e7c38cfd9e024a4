/**
 * The options of the jobs. The command's flags have these keys, and Python's keywords have them in
 * snake case. Each schema's message continues "OPTION must be …".
 */
import * as v from 'valibot';
import { DOUBT_CODES } from '../../core/run/doubts.js';
import { pageSize } from '../../core/report/paper.js';
import { DIALECT_OPTIONS } from '../../core/table/answers.js';
import type { Dialect } from '../../core/table/table.js';
import { NOTEBOOK_FORMATS } from './outputs.js';

const word = v.pipe(v.union([v.string(), v.number()], 'text or a number'), v.transform(String));
const text = v.optional(word);
const flag = v.optional(v.boolean('True or False'));
/** A list, which may be given as its one item. */
const several = <Item extends v.GenericSchema>(item: Item) =>
  v.optional(
    v.pipe(
      v.unknown(),
      v.transform(given => [given].flat()),
      v.array(item)
    )
  );
const texts = several(word);
const count = v.optional(
  v.pipe(word, v.regex(/^[1-9]\d{0,8}$/, 'a whole number, 1 or more'), v.transform(Number))
);
const oneOf = <const T extends string | false>(choices: readonly T[]) =>
  v.optional(
    v.custom<T>(
      given => choices.includes(given as T),
      `one of ${choices.filter(Boolean).join(', ')}`
    )
  );

const OUTPUT = { to: oneOf(NOTEBOOK_FORMATS), force: flag };
const OUTCOME = {
  accept: several(v.picklist(DOUBT_CODES, `among ${DOUBT_CODES.join(', ')}`)),
  review: text,
  strict: flag
};
const HISTORY = {
  history: v.optional(v.union([v.string(), v.literal(false)], "a folder's name, or False"))
};
const FILL = { set: texts, values: text };
const RUN = { execute: flag, kernel: text, cwd: text, timeout: count, python: text };
const REPORT = {
  code: oneOf(['show', 'fold', 'omit', false]),
  title: text,
  subtitle: text,
  author: text,
  date: text,
  brand: v.optional(v.union([v.string(), v.literal(false)], "a file's name, or False")),
  contents: flag,
  page: v.optional(pageSize),
  view: text,
  keepCoda: flag,
  codaToEnd: flag,
  shownBins: flag,
  trust: flag
};

export const TABLE = Object.fromEntries(DIALECT_OPTIONS.map(key => [key, text])) as Record<
  keyof Dialect,
  typeof text
>;
export const EXPORT = { ...OUTPUT, ...OUTCOME, ...REPORT };
const ROW = { ...EXPORT, ...FILL, ...RUN, ...HISTORY, ...TABLE };
export const NEW = { ...ROW, logOutput: flag };
export const BATCH = {
  ...ROW,
  rows: text,
  each: text,
  skipColumn: texts,
  jobs: count,
  index: text,
  resume: flag,
  dryRun: flag
};
export const UPDATE = {
  ...HISTORY,
  ...OUTCOME,
  ...FILL,
  ...RUN,
  template: text,
  keepTemplate: flag,
  conflicts: oneOf(['keep', 'replace']),
  forget: flag,
  output: text,
  inPlace: flag,
  check: flag,
  force: flag
};

export type OptionsOf<Entries extends v.ObjectEntries> = v.InferOutput<
  v.ObjectSchema<Entries, undefined>
>;
export type FillOptions = OptionsOf<typeof FILL>;
export type OutcomeOptions = OptionsOf<typeof OUTCOME>;
export type KernelOptions = OptionsOf<typeof RUN>;
export type PageOptions = OptionsOf<typeof REPORT>;
export type ExportOptions = OptionsOf<typeof EXPORT>;
export type NewOptions = OptionsOf<typeof NEW>;
export type BatchOptions = OptionsOf<typeof BATCH>;
export type UpdateOptions = OptionsOf<typeof UPDATE>;
