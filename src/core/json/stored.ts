/** The one gate for what Slotbook stores: every earlier version opens, and a later one is refused. */
import { at, checked, mapping, oneOf, type Check, type Fault } from './checks.js';
import { isRecord } from './values.js';

export interface StoredFormat<T> {
  /** A check for each version from 1. An earlier one also migrates to today's shape. */
  versions: readonly Check<T>[];
  /** People write it, and may leave the number out. It is then read as the newest version. */
  handWritten?: boolean;
  /** These two throw. */
  newer(found: number, known: number): never;
  damaged(faults: Fault[]): never;
}

export function readStored<T>(format: StoredFormat<T>, json: unknown): T {
  const { versions, handWritten } = format;
  const version = (isRecord(json) && json.version) ?? (handWritten ? versions.length : undefined);
  if (typeof version === 'number' && version > versions.length) {
    format.newer(version, versions.length);
  }
  const known = oneOf(versions.map((_, index) => index + 1));
  const read: Check<T> = value => {
    const given = mapping(value);
    return versions[at('version', known, version) - 1](given);
  };
  return checked(read, json, format.damaged);
}

export function newerVersion(subject: string, found: number, known: number): string {
  return `${subject} has version ${found}, and this Slotbook reads version ${known}. Update Slotbook.`;
}
