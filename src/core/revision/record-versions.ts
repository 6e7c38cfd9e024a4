/** The stored shapes of the record, and how each earlier version becomes today's. */
import { SlotbookError } from '../errors.js';
import * as json from '../json/checks.js';
import { newerVersion, type StoredFormat } from '../json/stored.js';
import type { Cell } from '../notebook/types.js';
import type { Edition, Inputs } from '../template/types.js';
import { namedSource, type TemplateSourceRecord } from './source.js';

export const RECORD_VERSION = 2;

/** A template as it was when it was used. `nested` has the key of each template that it names. */
export interface StoredTemplate {
  fileName: string;
  text: string;
  function?: string;
  /** The rules by which it was read and filled. */
  edition: Edition;
  nested: Record<string, string>;
}

/** A cell that a revision gave, whether or not the notebook still has it. */
export interface StoredCell {
  /** The same in every revision that has this cell. */
  key: string;
  /** Its place in this revision's template and uses, where that is not its key. */
  origin?: string;
  type: Cell['cell_type'];
  digest: string;
}

export interface StoredRevision {
  template: string;
  inputs: Inputs;
  /** Version 1 did not keep them. */
  cells?: StoredCell[];
}

/** One use of a template in a notebook. */
export interface StoredFill {
  title: string;
  source: TemplateSourceRecord;
  /** By number. Numbers only rise, so that a cell which was cut never names another revision. */
  revisions: Record<string, StoredRevision>;
}

/** `metadata.slotbook.record` of a notebook. */
export interface NotebookRecord {
  version: number;
  templates: Record<string, StoredTemplate>;
  fills: Record<string, StoredFill>;
  /** The source of each cell as it was written, by digest. */
  texts: Record<string, string>;
}

const inputs = json.mapping as json.Check<Inputs>;

const TEMPLATE_FIELDS = {
  fileName: json.text,
  text: json.text,
  function: json.optional(json.text),
  nested: json.mapOf(json.text)
};

/** A template's name without its folders, which may be those of the author's machine. */
export const bareName = (fileName: string): string => fileName.replace(/^.*[/\\]/, '');

const first = json.fields<{
  templates: Record<string, Omit<StoredTemplate, 'edition'>>;
  fills: Record<string, { template: string; title: string; revisions: Inputs[] }>;
}>({
  templates: json.mapOf(json.fields(TEMPLATE_FIELDS)),
  fills: json.mapOf(
    json.fields({ template: json.text, title: json.text, revisions: json.listOf(inputs) })
  )
});

function fromFirst(value: unknown): NotebookRecord {
  const { templates, fills } = first(value);
  const migrated = Object.entries(fills).map(([id, { template, title, revisions }]) => {
    const source = namedSource(templates[template]?.fileName ?? '/');
    const numbered = revisions.map((given, number) => [number, { template, inputs: given }]);
    return [id, { title, source, revisions: Object.fromEntries(numbered) }];
  });
  const released = Object.entries(templates).map(([key, stored]) => [
    key,
    { ...stored, fileName: bareName(stored.fileName), edition: 1 }
  ]);
  return {
    version: RECORD_VERSION,
    templates: Object.fromEntries(released),
    fills: Object.fromEntries(migrated),
    texts: {}
  };
}

const revision = json.fields<StoredRevision>({
  template: json.text,
  inputs,
  cells: json.optional(
    json.listOf(
      json.fields<StoredCell>({
        key: json.text,
        origin: json.optional(json.text),
        type: json.oneOf(['code', 'markdown', 'raw']),
        digest: json.text
      })
    )
  )
});

const second = json.fields<NotebookRecord>({
  version: json.natural,
  templates: json.mapOf(
    json.fields<StoredTemplate>({ ...TEMPLATE_FIELDS, edition: json.oneOf([1, 2]) })
  ),
  fills: json.mapOf(
    json.fields<StoredFill>({
      title: json.text,
      source: json.fields<TemplateSourceRecord>({
        kind: json.text,
        path: json.optional(json.text),
        relative: json.optional(json.text)
      }),
      revisions: json.mapOf((value, number) =>
        /^\d+$/.test(number) ? revision(value) : json.refuse('under a number', value)
      )
    })
  ),
  texts: json.mapOf(json.text)
});

const SUBJECT = "This notebook's record of template values";

export const RECORD: StoredFormat<NotebookRecord> = {
  versions: [fromFirst, second],
  newer(found, known) {
    throw new SlotbookError(newerVersion(SUBJECT, found, known));
  },
  damaged() {
    throw new SlotbookError(`${SUBJECT}, in metadata.slotbook.record, is damaged.`);
  }
};
