/**
 * The record of how a notebook was made, from which its values can be edited later.
 *
 * Notebook metadata is outside undo and cell metadata is inside it. So the notebook keeps every
 * set of inputs that a fill has had, and each cell says which set it shows: after an undo the
 * cells point to the earlier one.
 */
import { SlotbookError } from '../errors.js';
import * as json from '../json/checks.js';
import { newerVersion, readStored, type StoredFormat } from '../json/stored.js';
import { asJson, isRecord } from '../json/values.js';
import { joinText, type Cell, type Metadata, type Notebook } from '../notebook/types.js';
import type { FilledTemplate, Inputs, NotebookTemplate } from '../template/types.js';
import { digest } from '../text/digest.js';
import type { TemplateSourceRecord } from './source.js';

const RECORD_VERSION = 1;

/** A template as it was when it was used. `nested` has the key of each template that it names. */
export interface StoredTemplate {
  fileName: string;
  text: string;
  function?: string;
  nested: Record<string, string>;
}

/** One use of a template in a notebook. */
export interface StoredFill {
  template: string;
  title: string;
  revisions: Inputs[];
}

/** `metadata.slotbook.record` of a notebook. */
export interface NotebookRecord {
  version: number;
  templates: Record<string, StoredTemplate>;
  fills: Record<string, StoredFill>;
}

/** `metadata.slotbook` of a cell. */
export interface CellRecord {
  fill: string;
  revision: number;
  /** The template's cell that it came from. */
  origin: string;
  /** A digest of the source as it was written, which tells whether it has been edited since. */
  digest: string;
}

const SUBJECT = "This notebook's record of template values";

const RECORD: StoredFormat<NotebookRecord> = {
  versions: [
    json.fields<NotebookRecord>({
      version: json.natural,
      templates: json.mapOf(
        json.fields<StoredTemplate>({
          fileName: json.text,
          text: json.text,
          function: json.optional(json.text),
          nested: json.mapOf(json.text)
        })
      ),
      fills: json.mapOf(
        json.fields<StoredFill>({
          template: json.text,
          title: json.text,
          revisions: json.listOf(json.mapping as json.Check<Inputs>)
        })
      )
    })
  ],
  newer(found, known) {
    throw new SlotbookError(newerVersion(SUBJECT, found, known));
  },
  damaged() {
    throw new SlotbookError(`${SUBJECT}, in metadata.slotbook.record, is damaged.`);
  }
};

/** The record in a notebook's `metadata.slotbook`. One that is damaged or newer is refused. */
export function readRecord(slotbook: unknown): NotebookRecord | undefined {
  const record = isRecord(slotbook) ? slotbook.record : undefined;
  return record === undefined ? undefined : readStored(RECORD, record);
}

export function readCellRecord({ slotbook }: Metadata): CellRecord | undefined {
  const { fill, revision, origin, digest } = isRecord(slotbook) ? slotbook : ({} as Metadata);
  const sound =
    typeof fill === 'string' &&
    typeof revision === 'number' &&
    typeof origin === 'string' &&
    typeof digest === 'string';
  return sound ? { fill, revision, origin, digest } : undefined;
}

export const digestOf = (cell: Pick<Cell, 'source'>): string => digest(joinText(cell.source));

/** Inputs as they will be after the notebook is saved and opened again. */
export const asStored = (inputs: Inputs): Inputs => asJson(inputs);

function storeTemplates(
  template: NotebookTemplate,
  into: NotebookRecord['templates'],
  keys: Map<NotebookTemplate, string>
): string {
  let key = keys.get(template);
  if (key === undefined) {
    const nested = Object.fromEntries(
      [...template.nested].map(([name, inner]) => [name, storeTemplates(inner, into, keys)])
    );
    const stored = {
      fileName: template.fileName.replace(/^(?:[a-z]:)?[/\\](?:.*[/\\])?/i, ''),
      text: template.text,
      ...(template.function && { function: template.function }),
      nested
    };
    key = digest(JSON.stringify(stored));
    into[key] = stored;
    keys.set(template, key);
  }
  return key;
}

/**
 * The filled notebook with its record. Call it after any formatting. To insert the cells into
 * another notebook, give that one's `metadata.slotbook` as `existing`: the result's replaces it.
 */
export function addRecord(
  { notebook, template, inputs, origins }: FilledTemplate,
  existing?: unknown,
  _source?: TemplateSourceRecord
): Notebook {
  const earlier = readRecord(existing);
  const templates = { ...earlier?.templates };
  const key = storeTemplates(template, templates, new Map());
  const revisions = [asStored(inputs)];
  // Cells pasted from a notebook of other values must not pass for this fill's own.
  const stem = digest(JSON.stringify([key, revisions]));
  let fill = stem;
  for (let count = 2; earlier?.fills[fill]; count++) {
    fill = `${stem}-${count}`;
  }
  const fills = { ...earlier?.fills, [fill]: { template: key, title: template.title, revisions } };
  const others = isRecord(existing)
    ? existing
    : (notebook.metadata.slotbook as Metadata | undefined);
  const cells = notebook.cells.map((cell, index) => {
    const slotbook: CellRecord = {
      fill,
      revision: 0,
      origin: origins[index],
      digest: digestOf(cell)
    };
    return { ...cell, metadata: { ...cell.metadata, slotbook } };
  });
  const record: NotebookRecord = { version: RECORD_VERSION, templates, fills };
  return {
    ...notebook,
    cells,
    metadata: { ...notebook.metadata, slotbook: { ...others, record } }
  };
}
