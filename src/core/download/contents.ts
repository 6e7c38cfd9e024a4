/** The text inside the files that an export carries, for the search for what must not leave. */
import { gunzipSync, unzipSync } from 'fflate';
import { decodeEscapes } from '../notebook/traces.js';
import { fromBase64 } from '../text/binary.js';

/** The types of `slotbook.download` and of hand-written links, but no picture, font or recording. */
const IN_BASE64 = /data:(?:text|application|file)\/[^,\s"<>]{1,200};base64,([A-Za-z0-9+/]*)/gi;
const ESCAPED = /data:text\/[^,\s"<>]{1,200}(?<!;base64),([^"]*)/gi;

/** A workbook in an archive in a gzip file. */
const DEEPEST = 3;

function membersOf(bytes: Uint8Array): Uint8Array[] | undefined {
  const [first, second] = bytes;
  try {
    if (first === 0x50 && second === 0x4b) {
      return Object.values(unzipSync(bytes));
    }
    return first === 0x1f && second === 0x8b ? [gunzipSync(bytes)] : undefined;
  } catch {
    // It only starts like an archive, as a CSV with a column "PK" does.
    return undefined;
  }
}

function textsOf(bytes: Uint8Array, depth = 0): string[] {
  const members = depth < DEEPEST ? membersOf(bytes) : undefined;
  if (members) {
    return members.flatMap(member => textsOf(member, depth + 1));
  }
  const isWide = bytes[0] === 0xff && bytes[1] === 0xfe;
  const text = new TextDecoder(isWide ? 'utf-16le' : 'utf-8').decode(bytes);
  // A CSV doubles its quotation marks.
  return text.includes('""') ? [text, text.replaceAll('""', '"')] : [text];
}

/** The text of each file that `source` holds as a data address, with workbooks and archives unpacked. */
export function embeddedTexts(source: string): string[] {
  return [
    ...[...source.matchAll(IN_BASE64)].flatMap(([, base64]) =>
      // A last group of one digit holds no byte, and `atob` refuses it.
      textsOf(fromBase64(base64.slice(0, base64.length - Number(base64.length % 4 === 1))))
    ),
    ...[...source.matchAll(ESCAPED)].map(([, escaped]) => decodeEscapes(escaped))
  ];
}
