/** The files in a zip archive, found from its directory so that only those that are read are fetched. */
import { type Block, type Content, sourceContent, joined } from './content.js';
import { TableError } from '../errors.js';
import { chosenOf } from '../format.js';
import type { ByteSource } from '../table.js';
import { blocksOfPieces, checkUnpacked, DamagedArchiveError, piecesOf } from './unpacking.js';

export interface Entry extends Content {
  /** Unpacked, as the directory states it. */
  size: number;
}

const SIGNATURES = { end: 0x06054b50, locator: 0x07064b50, entry: 0x02014b50 };
/** The record at the end, after the locator of a 64-bit one and before the longest comment. */
const END_BYTES = 20 + 22 + 65_535;
/** In a field of 32 bits: the number is in one of 64. */
const ELSEWHERE = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0xff);

/** Reads little-endian numbers, and throws a `RangeError` past the end. */
async function fieldsOf(source: ByteSource, start: number, end: number) {
  const bytes =
    start < end && end <= source.size ? await source.read(start, end) : new Uint8Array();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return {
    bytes,
    short: (at: number) => view.getUint16(at, true),
    word: (at: number) => view.getUint32(at, true),
    long: (at: number) => Number(view.getBigUint64(at, true))
  };
}

async function directoryOf(source: ByteSource) {
  const end = await fieldsOf(source, Math.max(0, source.size - END_BYTES), source.size);
  let at = end.bytes.length - 22;
  while (end.word(at) !== SIGNATURES.end) {
    at--;
  }
  if (at < 20 || end.word(at - 20) !== SIGNATURES.locator) {
    return fieldsOf(source, end.word(at + 16), end.word(at + 16) + end.word(at + 12));
  }
  const large = await fieldsOf(source, end.long(at - 12), end.long(at - 12) + 56);
  return fieldsOf(source, large.long(48), large.long(48) + large.long(40));
}

function damaged(file: string, error: unknown): unknown {
  return error instanceof RangeError ? new DamagedArchiveError(file) : error;
}

/** By their paths. */
export async function entriesOf(source: ByteSource): Promise<Map<string, Entry>> {
  const entries = new Map<string, Entry>();
  try {
    const { bytes, short, word, long } = await directoryOf(source);
    for (let at = 0; at < bytes.length && word(at) === SIGNATURES.entry;) {
      const extras = at + 46 + short(at + 28);
      const path = new TextDecoder().decode(bytes.subarray(at + 46, extras));
      let extra = extras;
      while (extra < extras + short(at + 30) && short(extra) !== 1) {
        extra += 4 + short(extra + 2);
      }
      const [size, packed, offset] = [24, 20, 42].map(field =>
        word(at + field) === ELSEWHERE ? long((extra += 8) - 4) : word(at + field)
      );
      const method = short(at + 8) & 1 ? undefined : short(at + 10);
      // A checksum and a size, just as gzip ends.
      const trailer = joined([
        bytes.subarray(at + 16, at + 20),
        Uint8Array.from([0, 8, 16, 24], bits => size >>> bits)
      ]);
      const blocks = () => blocksOf(source, { size, packed, offset, method, trailer });
      entries.set(path, { name: source.name, size, blocks });
      at = extras + short(at + 30) + short(at + 32);
    }
  } catch (error) {
    throw damaged(source.name, error);
  }
  return entries;
}

async function* blocksOf(
  source: ByteSource,
  entry: { size: number; packed: number; offset: number; method?: number; trailer: Uint8Array }
): AsyncGenerator<Block> {
  const { name } = source;
  if (entry.method !== STORED && entry.method !== DEFLATED) {
    throw new TableError(
      name,
      'This archive is encrypted, or packed in a rare way. Unpack it first.'
    );
  }
  checkUnpacked(name, entry.size);
  let start: number;
  try {
    const { short } = await fieldsOf(source, entry.offset, entry.offset + 30);
    start = entry.offset + 30 + short(26) + short(28);
  } catch (error) {
    throw damaged(name, error);
  }
  if (start + entry.packed > source.size) {
    throw new DamagedArchiveError(name);
  }
  const content = sourceContent(source, start, start + entry.packed);
  async function* blocks(): AsyncGenerator<Block> {
    yield { bytes: GZIP_HEADER, done: 0 };
    yield* content.blocks();
    yield { bytes: entry.trailer, done: 1 };
  }
  const size = GZIP_HEADER.length + entry.packed + entry.trailer.length;
  yield* entry.method === STORED
    ? content.blocks()
    : blocksOfPieces(name, piecesOf({ name, blocks }), size);
}

/** The only file, besides what macOS adds, or the one that was asked for. */
export function tableIn(
  file: string,
  entries: Map<string, Entry>,
  wanted?: string
): { content: Content; isChosen: boolean } {
  if (['[Content_Types].xml', 'mimetype'].some(path => entries.has(path))) {
    throw new TableError(
      file,
      'This is an Office file of another kind than .xlsx. Save it as .xlsx or CSV.'
    );
  }
  const paths = [...entries.keys()].filter(path => !/^__MACOSX\/|(^|\/)(\.[^/]*)?$/.test(path));
  const isChosen = paths.length !== 1;
  const path = isChosen ? chosenOf(file, 'file', paths, paths, wanted) : paths[0];
  return { content: entries.get(path)!, isChosen };
}
