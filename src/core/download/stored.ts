/** The output of `slotbook.download`: a file inside a notebook. */
import * as v from 'valibot';
import { SlotbookError } from '../errors.js';
import { newerVersion, readStored } from '../json/stored.js';
import { fields, type Fault } from '../json/validation.js';
import { pathText } from '../json/values.js';

export interface Download {
  name: string;
  label?: string;
  /** The content, under a type that no browser opens as a page. */
  address: string;
}

const OPENING = 'data:application/octet-stream;base64,';

const isAddress = (text: string): boolean =>
  text.startsWith(OPENING) && !/[^A-Za-z0-9+/=]/.test(text.slice(OPENING.length));

const version1 = fields({
  name: v.pipe(v.string(), v.nonEmpty('the name of a file')),
  label: v.optional(v.string()),
  address: v.pipe(v.string(), v.check(isAddress, 'a file in base64'))
});

export function readDownload(json: unknown): Download {
  const newer = (found: number, known: number) => {
    throw new SlotbookError(newerVersion('A download', found, known));
  };
  const damaged = ([{ path, expected }]: Fault[]) => {
    throw new SlotbookError(
      `A download is damaged: ${pathText(path) || 'it'} must be ${expected}.`
    );
  };
  return readStored({ versions: [version1], newer, damaged }, json);
}

/** What stands beside the link: the size, and the name if the label hides it. */
export function describeDownload({ name, label, address }: Download): string {
  const padding = /=*$/.exec(address.slice(-2))![0].length;
  const bytes = Math.floor(0.75 * (address.length - OPENING.length - padding));
  const size =
    bytes < 1000
      ? `${bytes} B`
      : bytes < 999_500
        ? `${Math.round(bytes / 1000)} KB`
        : `${(bytes / 1e6).toFixed(1)} MB`;
  return label ? `${name}, ${size}` : size;
}
