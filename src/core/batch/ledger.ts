/**
 * The ledger: what a batch keeps beside its outputs, to tell this month's report from last month's.
 *
 * Nothing in it can be read: even the files' names are digests. It is JSON Lines, so that a row adds
 * a line and does not rewrite the rest: the first line has the version, and a file's last line counts.
 */
import * as v from 'valibot';
import { tryJson } from '../json/values.js';
import { SlotbookError } from '../errors.js';
import { newerVersion, readStored } from '../json/stored.js';

/** It is not hidden, because a Jupyter server refuses hidden files. */
export const LEDGER_NAME = 'slotbook-batch.jsonl';

const VERSION = 2;

const entry = v.object({
  /** The file's path from the ledger's folder. */
  file: v.string(),
  /** The pattern that named it, or `index`. */
  series: v.string(),
  /** The text that the last run wrote, or was about to. Absent if that run did not get so far. */
  made: v.optional(v.string()),
  /** Everything that `made` was made from. */
  from: v.optional(v.string()),
  /** The list of what the row read, encrypted. Version 1 had none, so its files are made again. */
  reads: v.optional(v.string()),
  /** The text that the last run was to replace. */
  was: v.optional(v.string())
});

export type Entry = v.InferOutput<typeof entry>;
export type Origin = Pick<Entry, 'from' | 'reads'>;
export type Entries = Map<string, Entry>;

const ledger = v.object({ entries: v.array(entry) });

/** `force` may replace a damaged ledger, but not a newer one. */
export class DamagedLedger extends SlotbookError {
  override name = 'DamagedLedger';
}

export function readLedger(text: string, path: string): Entries {
  const [head, ...rest] = text.split('\n');
  const lines = rest.filter(line => line.trim()).map(tryJson);
  // A line that a kill cut short is of a file that was not yet written.
  if (!text.endsWith('\n') && lines.at(-1) === undefined) {
    lines.pop();
  }
  const { entries } = readStored(
    {
      versions: [ledger, ledger],
      newer(found, known) {
        throw new SlotbookError(newerVersion(path, found, known));
      },
      damaged() {
        throw new DamagedLedger(
          `${path} is damaged, so nothing shows which reports are up to date.`
        );
      }
    },
    { ...Object(tryJson(head)), entries: lines }
  );
  return new Map(entries.map(entry => [entry.file, entry]));
}

export const entryLine = (entry: Entry): string => `${JSON.stringify(entry)}\n`;

export function writeLedger(entries: Entries): string {
  return `${JSON.stringify({ version: VERSION })}\n${Array.from(entries.values(), entryLine).join('')}`;
}

export type Verdict =
  /** These two are made. */
  | 'missing'
  | 'outdated'
  /** These three are kept: as made, as changed since, or as found with no entry. */
  | 'current'
  | 'edited'
  | 'unknown'
  /** Out of date, but not the text that a batch left there. It can be neither kept nor replaced. */
  | 'blocked';

/**
 * What resuming does with one file. `found` is the digest of its text, or '' for an empty file, and
 * `isUnchanged` is whether its entry's origin still holds.
 */
export function verdictOn(
  ledger: Entries | undefined,
  file: string,
  found: string | undefined,
  isUnchanged: boolean
): Verdict {
  const entry = ledger?.get(file);
  if (found === undefined) {
    return 'missing';
  }
  if (ledger && found === '') {
    return 'outdated';
  }
  if (!entry) {
    return 'unknown';
  }
  if (found === entry.made) {
    return isUnchanged ? 'current' : 'outdated';
  }
  return found === entry.was ? 'outdated' : isUnchanged ? 'edited' : 'blocked';
}
