/** The stored form of a report's settings: `metadata.slotbook.report`. */
import { SlotbookError } from '../errors.js';
import * as json from '../json/checks.js';
import { newerVersion, readStored } from '../json/stored.js';
import { asText, isRecord, pathText } from '../json/values.js';
import type { Metadata, Notebook } from '../notebook/types.js';
import type { ReportOptions, ReportSettings } from './options.js';

/**
 * A Slotbook passes over keys that it does not know, and refuses a version that it does not know.
 * So a new key needs a new version only if a report made without it would be wrong or reveal more.
 */
const VERSION = 1;

const VIEW = {
  name: json.matching('a name', /[^]/),
  include: json.optional(json.texts),
  exclude: json.optional(json.texts)
};

const views = json.described(
  'a list of { name, include, exclude } with distinct names and lists of tags',
  value => {
    const list = json.listOf(json.fields(VIEW))(value);
    return new Set(list.map(({ name }) => name)).size === list.length
      ? list
      : json.refuse('distinct', value);
  }
);

const SETTINGS = {
  title: json.optional(json.text),
  subtitle: json.optional(json.text),
  author: json.optional(json.text),
  date: json.optional(json.text),
  code: json.optional(json.oneOf(['show', 'fold', 'omit'], 'show, fold or omit')),
  contents: json.optional(json.flag),
  views: json.optional(views),
  codaToEnd: json.optional(json.flag),
  shownBinsOnly: json.optional(json.flag)
};

const version1 = json.fields<ReportSettings>(SETTINGS);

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
function refusal(place: string, joint: string): (faults: json.Fault[]) => never {
  return ([{ path, expected, value }]) => {
    const found = asText(typeof value === 'string' ? `"${value}"` : value).slice(0, 200);
    throw new SlotbookError(
      path.length
        ? `${place}${joint}${pathText(path)} must be ${expected}, not ${found}.`
        : `${place} must be an object.`
    );
  };
}

const settingsAmong = (options: ReportOptions) =>
  json.checked(version1, options, refusal('The option', ' '));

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

/** The notebook with nothing remembered, for a caller whose options are already complete. */
export function withoutSettings(notebook: Notebook): Notebook {
  const { slotbook, ...metadata } = notebook.metadata;
  return { ...notebook, metadata };
}
