/** The one gate for what Slotbook stores: every earlier version opens, and a later one is refused. */
import * as v from 'valibot';
import { fields, validated, type Fault, type Schema } from './validation.js';
import { isRecord } from './values.js';

export interface StoredFormat<T> {
  /** A schema for each version from 1. An earlier one also migrates to today's shape. */
  versions: readonly Schema<T>[];
  /** People write it, and may leave the number out. It is then read as the newest version. */
  handWritten?: boolean;
  /** These two throw. */
  newer(found: number, known: number): never;
  damaged(faults: Fault[]): never;
}

export function readStored<T>(format: StoredFormat<T>, json: unknown): T {
  const { versions, handWritten, damaged } = format;
  const known = v.picklist(versions.map((_, index) => index + 1));
  if (isRecord(json) && typeof json.version === 'number' && json.version > versions.length) {
    format.newer(json.version, versions.length);
  }
  const version = handWritten ? v.nullish(known, versions.length) : known;
  return validated(
    versions[validated(fields({ version }), json, damaged).version - 1],
    json,
    damaged
  );
}

export function newerVersion(subject: string, found: number, known: number): string {
  return `${subject} has version ${found}, and this Slotbook reads version ${known}. Update Slotbook.`;
}
