/** Checks each data file of a run once, against what the memory has of it. */
import { only, SlotbookError } from '../errors.js';
import type { Doubt } from '../run/doubts.js';
import { baseName } from '../run/files.js';
import type { RunHost } from '../run/host.js';
import type { NotebookTemplate } from '../template/types.js';
import { compareFeed, type Delivery } from './feed/index.js';
import { drawFinding } from './feed/picture.js';
import { earlierTable } from './lineage.js';
import type { TableProfile } from './profile.js';
import type { Remembered } from './remembered.js';
import type { DataFile } from './subject.js';

type Reading = TableProfile | SlotbookError | undefined;

export interface FeedVerdict {
  doubts: Doubt[];
  warnings: string[];
  notes: string[];
}

/** One period of a run. */
export interface Setting {
  now: Remembered;
  earlier: Remembered[];
  /** For each slot, the files that the run gives it in this period. */
  files: Map<string, Set<string>>;
}

export class FeedCheck {
  private readonly profiles = new Map<string, Promise<Reading>>();

  constructor(
    private readonly template: NotebookTemplate,
    private readonly host: Pick<RunHost, 'profile'>,
    private readonly signal?: AbortSignal
  ) {}

  /** Undefined for a file that is no table or is not there, and an error for one that cannot be read. */
  profile({ isTable, path, dialect, text }: DataFile): Promise<Reading> | undefined {
    const key = JSON.stringify([path, dialect, text]);
    if (isTable && !this.profiles.has(key)) {
      const reading = this.host.profile({ path, dialect, text }, this.signal);
      this.profiles.set(
        key,
        reading.catch(error => only(SlotbookError, error))
      );
    }
    return this.profiles.get(key);
  }

  /** `siblings` are all the files of the report. */
  async judge(data: DataFile, siblings: DataFile[], setting: Setting): Promise<FeedVerdict> {
    const verdict: FeedVerdict = { doubts: [], warnings: [], notes: [] };
    const [profile, name] = [await this.profile(data), baseName(data.path)];
    const earlier = this.earlierOf(data, setting);
    const [{ period }, last] = [setting.now, earlier.at(-1)];
    const doubt = (message: string, picture?: string): number =>
      verdict.doubts.push({ code: 'feed', place: data.path, message, picture });
    if (profile instanceof SlotbookError && last) {
      doubt(`It cannot be read as the file of ${last.period.label} was. ${profile.message}`);
    } else if (profile instanceof SlotbookError) {
      verdict.warnings.push(`${name} is not checked, since it cannot be read. ${profile.message}`);
    } else if (profile && last) {
      const now = { period, file: data.file, profile };
      const { doubts, warnings } = compareFeed(now, earlier, {
        hasFreshSibling: await this.hasFresh(siblings, setting),
        hasPeriods: this.hasPeriods(data, now, last)
      });
      doubts.forEach(each => doubt(`It ${each.message}`, drawFinding(each, now, last)));
      verdict.warnings.push(...warnings.map(({ message }) => `${name} ${message}`));
    } else if (profile && setting.earlier.length) {
      verdict.notes.push(`${name} follows no file of an earlier period, so it is not checked.`);
    }
    return verdict;
  }

  private earlierOf(data: DataFile, { now, earlier, files }: Setting): Delivery[] {
    return earlier.flatMap(then => {
      const entry = earlierTable(data, now, then, files.get(data.slot)!.size === 1);
      return entry ? [{ ...entry, period: then.period }] : [];
    });
  }

  private async hasFresh(all: DataFile[], setting: Setting): Promise<boolean> {
    for (const data of all) {
      const profile = await this.profile(data);
      const digests = this.earlierOf(data, setting).map(each => each.profile.digest);
      if (profile && 'digest' in profile && !digests.includes(profile.digest)) {
        return true;
      }
    }
    return false;
  }

  /** The period is a value of the file, or the file stays and has a column named after the period. */
  private hasPeriods({ slot }: DataFile, now: Delivery, last: Delivery): boolean {
    const { slots, period = '' } = this.template;
    const column = now.profile.columns.find(
      ({ name }) => name.toUpperCase() === period.toUpperCase()
    );
    const values = column?.common?.values.map(([text]) => text) ?? [];
    const hasValue = column?.bins
      ? column.bins.length > 1
      : values.length > 1 && values.includes(now.period.label);
    const isPicked = slots.some(({ name, of }) => name === period && of === slot);
    return now.file === last.file && (isPicked || hasValue);
  }
}
