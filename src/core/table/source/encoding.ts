/** Any text as UTF-8. What is not UTF-8 already is told apart by a library. */
import { only, quoted } from '../../errors.js';
import { type Block, type Content, joined, startOf } from './content.js';
import { AmbiguousTableError, TableError } from '../errors.js';
import { Scanner } from '../delimited/scanner.js';

const WESTERN = 'windows-1252';

/** What the detector may choose from, by its own names. The weights favour Western text in doubt. */
const CANDIDATES: Record<string, { label: string; weight: number }> = {
  'Windows-1252': { label: WESTERN, weight: 1 },
  'Windows-1250': { label: 'windows-1250', weight: 0.7 },
  'Windows-1251': { label: 'windows-1251', weight: 0.3 },
  CP932: { label: 'shift_jis', weight: 0.3 },
  GB18030: { label: 'gb18030', weight: 0.3 },
  Big5: { label: 'big5', weight: 0.3 },
  CP949: { label: 'euc-kr', weight: 0.3 }
};

/** Bytes that the encoding in use does not allow. */
class EncodingError extends TableError {
  constructor(
    file: string,
    encoding: string,
    readonly bytes: Uint8Array,
    /** Whether earlier text had letters beyond ASCII that were valid. */
    readonly mixed: boolean
  ) {
    super(file, `The text is not valid ${encoding}. Choose another encoding.`);
  }
}

/** UTF-16 and files that are no text can be valid UTF-8, but for their lowest bytes. */
function hasControlBytes(bytes: Uint8Array): boolean {
  const start = bytes.subarray(0, 1024);
  return start.filter(byte => byte < 9).length > 2 + start.length / 100;
}

/** No one encoding is right for a file that was joined from UTF-8 and something else. */
function checkUnmixed(file: string, { bytes, mixed }: EncodingError): void {
  const letters = new TextDecoder().decode(bytes).match(/[^\0-\x7f]/gu) ?? [];
  const valid = letters.filter(letter => letter !== '\ufffd').length;
  if (mixed || (valid && 2 * valid >= letters.length && !hasControlBytes(bytes))) {
    throw new AmbiguousTableError(file, {
      option: 'encoding',
      why: 'Some of the text is UTF-8, and some is not.',
      choices: [
        { value: 'utf-8', label: 'UTF-8, with � for the rest' },
        { value: WESTERN, label: 'Windows-1252, which garbles the accents in UTF-8' }
      ]
    });
  }
}

/** The detector knows prose. Given a table's digits and English too, it takes `£3` for Polish. */
function foreignWordsOf(bytes: Uint8Array): Uint8Array {
  const text = Array.from(bytes, byte => String.fromCharCode(byte)).join('');
  const words = text
    .match(/[@-\xff]{3,}|[\x80-\xff]{2}/g)
    ?.filter(word => /[\x80-\xff]/.test(word));
  return Uint8Array.from([...new Set(words)].join('\n'), letter => letter.charCodeAt(0));
}

async function encodingOf(file: string, bytes: Uint8Array): Promise<string> {
  const { detect, detectAll } = await import('jschardet');
  if (hasControlBytes(bytes) || /^(\xff\xfe|\xfe\xff)/.test(startOf(bytes))) {
    if (!/^utf-16/i.test(detect(bytes).encoding ?? '')) {
      const cause = 'This file is neither delimited text nor Parquet, JSON or an Excel workbook.';
      throw new TableError(file, cause);
    }
    // The detector can swap the bytes of a table with no mark. Its zeros show their order.
    const isBigEndian = bytes[0] === 0xfe || (bytes[0] !== 0xff && bytes.indexOf(0) % 2 === 0);
    return isBigEndian ? 'utf-16be' : 'utf-16le';
  }
  const words = foreignWordsOf(bytes);
  if (!words.length) {
    return WESTERN;
  }
  const [best] = detectAll(words, { detectEncodings: Object.keys(CANDIDATES), minimumThreshold: 0 })
    .map(({ encoding, confidence }) => {
      const { label = WESTERN, weight = 0 } = CANDIDATES[encoding ?? ''] ?? {};
      return { label, odds: confidence * weight };
    })
    .sort((a, b) => b.odds - a.odds);
  // Words that two encodings spell alike, such as Müller, are no evidence for the rarer.
  const [guessed, western] = [best.label, WESTERN].map(label =>
    new TextDecoder(label).decode(words, { stream: true })
  );
  return guessed === western ? WESTERN : best.label;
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
      // Without `stream`, some versions of Node read Windows-1252 as Latin-1 and lose the euro sign.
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
      const isOther = !cutShort && hasControlBytes(bytes);
      const all = cutShort?.length && !isSound ? joined([cutShort, bytes]) : bytes;
      const end = done < 1 ? beforeLastLetter(all) : all.length;
      cutShort = all.subarray(end);
      const isWide = !isSound && (await hasWideLetters(all.subarray(0, end)));
      if (isWide === undefined || isOther) {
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
  if (given) {
    return use(from(given), []);
  }
  try {
    return await use(checked(content), []);
  } catch (thrown) {
    const error = only(EncodingError, thrown);
    checkUnmixed(content.name, error);
    const encoding = await encodingOf(content.name, error.bytes);
    const name = encoding.replace('windows', 'Windows');
    const notes = [`The text is not UTF-8. It looks like ${name}, and was read so.`];
    return use(from(encoding), encoding.startsWith('utf-16') ? [] : notes);
  }
}
