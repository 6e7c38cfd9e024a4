/**
 * One period's file in the memory. It is JSON Lines, so that a writer adds lines and rewrites none:
 * the first line has the version, and of two lines about one thing the later counts.
 */
import * as v from 'valibot';
import { SlotbookError } from '../errors.js';
import { newerVersion, readStored } from '../json/stored.js';
import { finite } from '../json/validation.js';
import { tryJson } from '../json/values.js';
import { PROFILE } from './profile.js';

const VERSION = 1;

const byName = v.record(v.string(), v.string());

const HEAD = {
  /** Its label. */
  period: v.string(),
  /** When it was first made. */
  made: v.string()
};

const TABLE = v.object({
  slot: v.string(),
  /** Its path from the working folder. */
  file: v.string(),
  profile: PROFILE
});

const REPORT = v.object({
  /** The values that say which report it is. */
  values: byName,
  /** The paths and dates, which tell reports apart but also move on with the period. */
  moving: byName,
  title: v.optional(v.string()),
  /** The index that listed it. */
  index: v.optional(v.string()),
  /** A digest of the earlier figures that its changes were taken from. */
  against: v.string(),
  figures: v.array(v.object({ name: v.string(), text: v.string(), number: v.optional(finite) }))
});

export type TableEntry = v.InferOutput<typeof TABLE>;
export type ReportEntry = v.InferOutput<typeof REPORT>;
export type Entry = TableEntry | ReportEntry;

const version1 = v.object({ ...HEAD, entries: v.array(v.union([REPORT, TABLE])) });

export type PeriodRecord = v.InferOutput<typeof version1>;

export const isTable = (entry: Entry): entry is TableEntry => 'profile' in entry;

/** A line that a kill cut short is passed over: its report is made again. */
export function readPeriodRecord(text: string, path: string): PeriodRecord {
  const [head, ...rest] = text.replace(/^\uFEFF/, '').split('\n');
  const damaged = (): never => {
    throw new SlotbookError(
      `${path} is damaged, so nothing shows what that period was like. Restore it, or delete it.`
    );
  };
  const entries = rest
    .filter(line => line.trim())
    .flatMap(line => tryJson(line) ?? (line.startsWith('{') ? [] : damaged()));
  const newer = (found: number, known: number): never => {
    throw new SlotbookError(newerVersion(path, found, known));
  };
  return readStored(
    { versions: [version1], newer, damaged },
    { ...Object(tryJson(head)), entries }
  );
}

export const headLine = (period: string, made: string): string =>
  JSON.stringify({ version: VERSION, period, made });

/** Each line begins with its line break, so that it cannot join one that was cut short. */
export const entryLines = (entries: Entry[]): string =>
  entries.map(entry => `\n${JSON.stringify(entry)}`).join('');
