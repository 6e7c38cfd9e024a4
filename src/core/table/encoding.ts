import { quoted } from '../errors.js';
import { AmbiguousTableError, TableError } from './errors.js';
import type { ByteSource } from './types.js';

const BLOCK_BYTES = 1 << 18;

const OTHER_FORMATS: [start: string, what: string][] = [
  ['PK\x03\x04', 'a zip archive, such as an Excel workbook. Save it as CSV'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook or another Office file. Save it as CSV'],
  ['\x1f\x8b', 'compressed with gzip. Unpack it first'],
  ['\xff\xfe\0\0', 'UTF-32 text. Save it as UTF-8'],
  ['\0\0\xfe\xff', 'UTF-32 text. Save it as UTF-8']
];

const LEGACY_ENCODINGS = {
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  shift_jis: 'Japanese',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  'euc-kr': 'Korean'
};

/** Bytes that the encoding in use does not allow. */
export class EncodingError extends TableError {
  constructor(
    file: string,
    readonly encoding: string,
    readonly bytes: Uint8Array,
    /** Whether earlier text had letters beyond ASCII that were valid. */
    readonly mixed: boolean
  ) {
    super(file, `The text is not valid ${encoding}. Choose another encoding.`);
  }
}

/** What the first bytes say of the encoding; UTF-8 until a byte disproves it. */
export async function encodingOf(source: ByteSource): Promise<string> {
  const bytes = await source.read(0, Math.min(source.size, 1024));
  const start = String.fromCharCode(...bytes);
  const other = OTHER_FORMATS.find(([magic]) => start.startsWith(magic));
  if (other) {
    throw new TableError(source.name, `This file is ${other[1]}.`);
  }
  const [even, odd] = [0, 1].map(side => bytes.filter((byte, i) => !byte && i % 2 === side).length);
  if (start.startsWith('\xff\xfe') || (odd > bytes.length / 5 && even < odd / 10)) {
    return 'utf-16le';
  }
  if (start.startsWith('\xfe\xff') || (even > bytes.length / 5 && odd < even / 10)) {
    return 'utf-16be';
  }
  if (bytes.filter(byte => byte < 9).length > 2 + bytes.length / 100) {
    throw new TableError(source.name, 'This file is neither delimited text nor Parquet.');
  }
  return 'utf-8';
}

/** The encoding of a file that is not UTF-8 after all: Windows-1252 if it looks so, else asks. */
export function legacyEncodingOf(file: string, { bytes, mixed }: EncodingError): string {
  const text = decodeAs('windows-1252', bytes);
  const foreign = text.match(/[^\0-\x7f]/g)?.length ?? 0;
  // Western words have an accent here and there. Other scripts, and UTF-8, give runs and symbols.
  const runs = text.match(/[^\0-\x7f]{3,}|[\xc2\xc3][^\0-\x7f]|[a-z][¹³¿œŸ\x81-\x9d][a-z]/g) ?? [];
  if (!mixed && runs.join('').length <= foreign / 10) {
    return 'windows-1252';
  }
  const at = Math.max(
    0,
    bytes.findIndex(byte => byte > 127)
  );
  const shown = (encoding: string) =>
    quoted(decodeAs(encoding, bytes.subarray(at, at + 24)).split(/[\r\n]/)[0]);
  throw new AmbiguousTableError(file, {
    option: 'encoding',
    why: 'The text is not all UTF-8, and nothing in it says which encoding it has.',
    choices: Object.entries({ ...LEGACY_ENCODINGS, 'utf-8': 'UTF-8, with � for bad bytes' }).map(
      ([value, name]) => ({ value, label: `${name}: ${shown(value)}` })
    )
  });
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  // Without `stream`, some versions of Node read Windows-1252 as Latin-1 and lose the euro sign.
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}

export interface TextBlock {
  text: string;
  /** How many of the file's bytes have been read. */
  end: number;
}

/** The file's text with every line ending in `\n`. If `strict`, bad bytes are an error. */
export async function* textOf(
  source: ByteSource,
  encoding: string,
  strict: boolean
): AsyncGenerator<TextBlock> {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: strict });
  } catch {
    throw new TableError(source.name, `${quoted(encoding)} is not an encoding.`);
  }
  let mixed = false;
  let afterReturn = false;
  for (let start = 0; start < source.size; start += BLOCK_BYTES) {
    const end = Math.min(source.size, start + BLOCK_BYTES);
    const bytes = await source.read(start, end);
    let text: string;
    try {
      text = decoder.decode(bytes, { stream: true }) + (end < source.size ? '' : decoder.decode());
    } catch {
      throw new EncodingError(source.name, encoding, bytes, mixed);
    }
    mixed ||= text.length < bytes.length - 1;
    const rest = afterReturn && text.startsWith('\n') ? text.slice(1) : text;
    afterReturn = text.endsWith('\r');
    yield { text: rest.replace(/\r\n?/g, '\n'), end };
  }
}
