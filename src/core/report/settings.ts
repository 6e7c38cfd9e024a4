/** The stored form of a report's settings: `metadata.slotbook.report`. */
import { SlotbookError } from '../errors.js';
import { isRecord } from '../json/values.js';
import type { Metadata, Notebook } from '../notebook/types.js';
import type { ReportOptions, ReportSettings } from './options.js';

const VERSION = 1;

const isText = (value: unknown): boolean => typeof value === 'string';
const isFlag = (value: unknown): boolean => typeof value === 'boolean';
const isTags = (value: unknown): boolean =>
  value === undefined || (Array.isArray(value) && value.every(isText));
const isView = (view: unknown): boolean =>
  isRecord(view) && isText(view.name) && !!view.name && [view.include, view.exclude].every(isTags);
const isViews = (views: unknown): boolean =>
  Array.isArray(views) &&
  views.every(isView) &&
  new Set(views.map(view => view.name)).size === views.length;

const RULES: Record<keyof ReportSettings, [(value: unknown) => boolean, string]> = {
  title: [isText, 'text'],
  code: [value => ['show', 'fold', 'omit'].some(word => word === value), 'show, fold or omit'],
  contents: [isFlag, 'true or false'],
  views: [isViews, 'a list of { name, include, exclude } with distinct names and lists of tags'],
  codaToEnd: [isFlag, 'true or false'],
  shownBinsOnly: [isFlag, 'true or false']
};

/** The settings among `values`. A wrong one is refused: ignoring it could publish too much. */
function pickSettings(values: object, place: string): ReportSettings {
  const given = Object.entries(values).filter(
    ([name, value]) => Object.hasOwn(RULES, name) && value !== undefined
  );
  for (const [name, value] of given) {
    const [accepts, expected] = RULES[name as keyof ReportSettings];
    if (!accepts(value)) {
      const quoted = JSON.stringify(value).slice(0, 200);
      throw new SlotbookError(`${place}${name} must be ${expected}, not ${quoted}.`);
    }
  }
  return Object.fromEntries(given);
}

/** The settings that a notebook remembers. `trust` and `keepCoda` are never among them. */
export function readSettings({ slotbook }: Metadata, fileName = 'The notebook'): ReportSettings {
  const stored = isRecord(slotbook) ? slotbook.report : undefined;
  if (stored === undefined) {
    return {};
  }
  const place = `${fileName}: metadata.slotbook.report`;
  if (!isRecord(stored)) {
    throw new SlotbookError(`${place} must be an object.`);
  }
  const { version = VERSION } = stored;
  if (version !== VERSION) {
    throw new SlotbookError(
      `${place} has version ${JSON.stringify(version)}, and this Slotbook reads version ` +
        `${VERSION}. Update Slotbook to export the notebook as its author meant.`
    );
  }
  return pickSettings(stored, `${place}.`);
}

export function storedSettings(options: ReportOptions): Metadata {
  return { version: VERSION, ...pickSettings(options, 'The option ') };
}

/** The options, with what the notebook remembers in place of those not given. */
export function completeOptions(options: ReportOptions, metadata: Metadata): ReportOptions {
  return {
    ...options,
    ...readSettings(metadata, options.fileName),
    ...pickSettings(options, 'The option ')
  };
}

/** The notebook with nothing remembered, for a caller whose options are already complete. */
export function withoutSettings(notebook: Notebook): Notebook {
  const { slotbook, ...metadata } = notebook.metadata;
  return { ...notebook, metadata };
}
