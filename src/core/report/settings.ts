/** The stored form of a report's settings: `metadata.slotbook.report`. */
import * as v from 'valibot';
import { SlotbookError } from '../errors.js';
import { newerVersion, readStored } from '../json/stored.js';
import { fields, texts, validated, type Fault, type Schema } from '../json/validation.js';
import { asText, isRecord, pathText } from '../json/values.js';
import { without } from '../notebook/metadata.js';
import type { Metadata, Notebook } from '../notebook/types.js';
import type { ReportOptions, ReportSettings } from './options.js';
import { pageSize } from './paper.js';

/**
 * A Slotbook passes over keys that it does not know, and refuses a version that it does not know.
 * So a new key needs a new version only if a report made without it would be wrong or reveal more.
 */
const VERSION = 1;

const VIEW = {
  name: v.pipe(v.string(), v.nonEmpty()),
  include: v.optional(texts),
  exclude: v.optional(texts)
};

const viewList = v.pipe(
  v.array(v.object(VIEW)),
  v.check(list => new Set(list.map(({ name }) => name)).size === list.length)
);
const ABOUT_VIEWS = 'a list of { name, include, exclude } with distinct names and lists of tags';

const SETTINGS = {
  title: v.optional(v.string()),
  subtitle: v.optional(v.string()),
  author: v.optional(v.string()),
  date: v.optional(v.string()),
  code: v.optional(v.picklist(['show', 'fold', 'omit'], 'show, fold or omit')),
  contents: v.optional(v.boolean()),
  page: v.optional(pageSize),
  views: v.optional(
    v.pipe(
      v.custom(given => v.is(viewList, given), ABOUT_VIEWS),
      viewList
    )
  ),
  codaToEnd: v.optional(v.boolean()),
  shownBinsOnly: v.optional(v.boolean()),
  provenance: v.optional(v.boolean())
};

const version1: Schema<ReportSettings> = fields(SETTINGS);

/** The keys that stored settings, or a header's `report`, may have. */
const REPORT_KEYS: readonly string[] = ['version', ...Object.keys(SETTINGS)];

/** The keys that an export would pass over, such as a misspelt one, each with those allowed there. */
export function unknownReportKeys(
  report: unknown
): { path: (string | number)[]; known: readonly string[] }[] {
  const among = (value: unknown, known: readonly string[], ...path: (string | number)[]) =>
    Object.keys(isRecord(value) ? value : {})
      .filter(key => !known.includes(key))
      .map(key => ({ path: [...path, key], known }));
  const listed = isRecord(report) && Array.isArray(report.views) ? report.views : [];
  return [
    ...among(report, REPORT_KEYS),
    ...listed.flatMap((each, index) => among(each, Object.keys(VIEW), 'views', index))
  ];
}

/** A wrong setting is refused: ignoring it could publish too much. */
function refusal(place: string, joint: string): (faults: Fault[]) => never {
  return ([{ path, expected, value }]) => {
    const found = asText(typeof value === 'string' ? `"${value}"` : value).slice(0, 200);
    throw new SlotbookError(
      path.length
        ? `${place}${joint}${pathText(path)} must be ${expected}, not ${found}.`
        : `${place} must be an object.`
    );
  };
}

const settingsAmong = (options: ReportOptions): ReportSettings =>
  validated(version1, without({ ...options }, []), refusal('The option', ' '));

/** The settings that a notebook remembers. `trust` and `keepCoda` are never among them. */
export function readSettings({ slotbook }: Metadata, fileName = 'The notebook'): ReportSettings {
  const stored = isRecord(slotbook) ? slotbook.report : undefined;
  const place = `${fileName}: metadata.slotbook.report`;
  const newer = (found: number, known: number) => {
    throw new SlotbookError(newerVersion(place, found, known));
  };
  const format = { versions: [version1], handWritten: true, newer, damaged: refusal(place, '.') };
  return stored === undefined ? {} : readStored(format, stored);
}

export function storedSettings(options: ReportOptions): Metadata {
  return { version: VERSION, ...settingsAmong(options) };
}

/** The options, with what the notebook remembers in place of those not given. */
export function completeOptions(options: ReportOptions, metadata: Metadata): ReportOptions {
  return { ...options, ...readSettings(metadata, options.fileName), ...settingsAmong(options) };
}

/** The notebook with no settings remembered, for a caller whose options are already complete. */
export function withoutSettings(notebook: Notebook): Notebook {
  const { slotbook, ...metadata } = notebook.metadata;
  const rest = without(isRecord(slotbook) ? slotbook : {}, ['report']);
  return {
    ...notebook,
    metadata: Object.keys(rest).length ? { ...metadata, slotbook: rest } : metadata
  };
}
