import { only, quoted } from '../../errors.js';
import { type Block, type Content, firstBlockOf, joined, startOf } from './content.js';
import { AmbiguousTableError, TableError } from '../errors.js';
import { Scanner } from '../delimited/scanner.js';

const OTHER_FORMATS: [start: string, what: string][] = [
  [
    '\xd0\xcf\x11\xe0',
    'an old or encrypted Excel workbook, or another Office file. Save it as .xlsx or CSV'
  ],
  ['BZh91AY', 'compressed with bzip2. Unpack it first'],
  ['\xfd7zXZ', 'compressed with xz. Unpack it first'],
  ['(\xb5/\xfd', 'compressed with Zstandard. Unpack it first'],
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
class EncodingError extends TableError {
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
async function encodingOf(source: Content): Promise<string> {
  const bytes = (await firstBlockOf(source)).subarray(0, 1024);
  const start = startOf(bytes);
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
    throw new TableError(
      source.name,
      'This file is neither delimited text nor Parquet, JSON Lines or an Excel workbook.'
    );
  }
  return 'utf-8';
}

/** The encoding of a file that is not UTF-8 after all: Windows-1252 if it looks so, else asks. */
function legacyEncodingOf(file: string, { bytes, mixed }: EncodingError): string {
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

/** Text in any encoding as UTF-8. If `strict`, bad bytes are an error. */
async function* transcoded(
  content: Content,
  encoding: string,
  strict: boolean
): AsyncGenerator<Block> {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: strict });
  } catch {
    throw new TableError(content.name, `${quoted(encoding)} is not an encoding.`);
  }
  for await (const { bytes, done } of content.blocks()) {
    let text: string;
    try {
      text = decoder.decode(bytes, { stream: true }) + (done < 1 ? '' : decoder.decode());
    } catch {
      throw new EncodingError(content.name, encoding, bytes, false);
    }
    yield { bytes: new TextEncoder().encode(text), done };
  }
}

/** A letter of several bytes may go on in the next block. */
function beforeLastLetter(bytes: Uint8Array): number {
  const last = bytes.subarray(-4);
  const first = last.findLastIndex(byte => byte < 0x80 || byte >= 0xc0);
  return last[first] >= 0xc0 ? bytes.length - last.length + first : bytes.length;
}

/** Whether any letter takes several bytes; undefined if the bytes are not UTF-8. */
async function hasWideLetters(bytes: Uint8Array): Promise<boolean | undefined> {
  const scanner = await Scanner.take(bytes.length);
  try {
    if (scanner) {
      const count = scanner.wideLetters(bytes);
      return count < 0 ? undefined : count > 0;
    }
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes).length < bytes.length;
  } catch {
    return undefined;
  } finally {
    Scanner.release(scanner);
  }
}

/** Text that should be UTF-8 already. Its bytes are checked until one reading has seen them all. */
function checked(content: Content): Content {
  let isSound = false;
  async function* blocks(): AsyncGenerator<Block> {
    let mixed = false;
    let cutShort: Uint8Array | undefined;
    for await (const { bytes: given, done } of content.blocks()) {
      const hasMark = !cutShort && startOf(given.subarray(0, 3)) === '\xef\xbb\xbf';
      const bytes = given.subarray(hasMark ? 3 : 0);
      const all = cutShort?.length && !isSound ? joined([cutShort, bytes]) : bytes;
      const end = done < 1 ? beforeLastLetter(all) : all.length;
      cutShort = all.subarray(end);
      const isWide = !isSound && (await hasWideLetters(all.subarray(0, end)));
      if (isWide === undefined) {
        throw new EncodingError(content.name, 'utf-8', all, mixed);
      }
      mixed ||= isWide;
      isSound ||= done === 1;
      yield { bytes, done };
    }
  }
  return { name: content.name, blocks };
}

/** Lends the text as UTF-8 to `use`, and once more if a byte shows that it was not UTF-8 at first. */
export async function withUtf8<T>(
  content: Content,
  given: string | undefined,
  use: (text: Content, notes: string[]) => Promise<T>
): Promise<T> {
  const from = (encoding: string) => ({
    name: content.name,
    blocks: () => transcoded(content, encoding, !given)
  });
  const encoding = given ?? (await encodingOf(content));
  if (given || encoding !== 'utf-8') {
    return use(from(encoding), []);
  }
  try {
    return await use(checked(content), []);
  } catch (error) {
    const legacy = legacyEncodingOf(content.name, only(EncodingError, error));
    return use(from(legacy), ['The text is not UTF-8, and was read as Windows-1252.']);
  }
}
