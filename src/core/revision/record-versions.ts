/** The stored shapes of the record, and how each earlier version becomes today's. */
import * as v from 'valibot';
import { SlotbookError } from '../errors.js';
import { newerVersion, type StoredFormat } from '../json/stored.js';
import { fields, mapOf, mapping, natural, type Schema } from '../json/validation.js';
import type { Inputs } from '../template/types.js';
import { namedSource } from './source.js';

export const RECORD_VERSION = 3;

const text = v.string();
const inputs = mapping as Schema<Inputs>;

/** A template as it was when it was used. `nested` has the key of each template that it names. */
const template = fields({ fileName: text, text, function: v.optional(text), nested: mapOf(text) });

/** A cell that a revision gave, whether or not the notebook still has it. */
const cell = fields({
  /** The same in every revision that has this cell. */
  key: text,
  /** Its place in this revision's template and uses, where that is not its key. */
  origin: v.optional(text),
  type: v.picklist(['code', 'markdown', 'raw']),
  digest: text
});

const revision = fields({
  template: text,
  inputs,
  /** Version 1 did not keep the cells. */
  cells: v.optional(v.array(cell)),
  /** The values of forgotten revisions that lines of the template still had. */
  kept: v.optional(v.array(fields({ slot: text, value: text })))
});

/** One use of a template in a notebook. */
const fill = fields({
  title: text,
  source: fields({ kind: text, path: v.optional(text), relative: v.optional(text) }),
  /** By number. Numbers only rise, so that a cell which was cut never names another revision. */
  revisions: v.record(v.pipe(text, v.digits()), revision)
});

/** Version 2 also named an edition of the filling rules for each template, which is passed over. */
const current = fields({
  version: v.pipe(
    natural,
    v.transform(() => RECORD_VERSION)
  ),
  templates: mapOf(template),
  fills: mapOf(fill),
  /** The source of each cell as it was written, by digest. */
  texts: mapOf(text)
});

export type StoredRevision = v.InferOutput<typeof revision>;

/** `metadata.slotbook.record` of a notebook. */
export type NotebookRecord = v.InferOutput<typeof current>;

/** A template's name without its folders, which may be those of the author's machine. */
export const bareName = (fileName: string): string => fileName.replace(/^.*[/\\]/, '');

const first = fields({
  templates: mapOf(template),
  fills: mapOf(fields({ template: text, title: text, revisions: v.array(inputs) }))
});

function fromFirst({ templates, fills }: v.InferOutput<typeof first>): NotebookRecord {
  const migrated = Object.entries(fills).map(([id, { template, title, revisions }]) => {
    const source = namedSource(templates[template]?.fileName ?? '/');
    const numbered = revisions.map((given, number) => [number, { template, inputs: given }]);
    return [id, { title, source, revisions: Object.fromEntries(numbered) }];
  });
  const renamed = Object.entries(templates).map(([key, stored]) => [
    key,
    { ...stored, fileName: bareName(stored.fileName) }
  ]);
  return {
    version: RECORD_VERSION,
    templates: Object.fromEntries(renamed),
    fills: Object.fromEntries(migrated),
    texts: {}
  };
}

const SUBJECT = "This notebook's record of template values";

export const RECORD: StoredFormat<NotebookRecord> = {
  versions: [v.pipe(first, v.transform(fromFirst)), current, current],
  newer(found, known) {
    throw new SlotbookError(newerVersion(SUBJECT, found, known));
  },
  damaged() {
    throw new SlotbookError(`${SUBJECT}, in metadata.slotbook.record, is damaged.`);
  }
};
