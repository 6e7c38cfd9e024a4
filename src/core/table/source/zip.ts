/** The files in a zip archive. Only its directory and those that are read are fetched. */
import {
  ERR_ENCRYPTED,
  ERR_UNSUPPORTED_COMPRESSION,
  type FileEntry,
  Reader,
  ZipReader
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import type { Content } from './content.js';
import { TableError } from '../errors.js';
import { chosenOf } from '../format.js';
import type { ByteSource } from '../table.js';
import { blocksOfPieces, checkUnpacked, DamagedArchiveError } from './unpacking.js';

export interface Entry extends Content {
  /** Unpacked, as the directory states it. The library stops at a byte more. */
  size: number;
  packedSize: number;
}

class SourceReader extends Reader<ByteSource> {
  private failure?: unknown;

  constructor(readonly source: ByteSource) {
    super(source);
    this.size = source.size;
  }

  override async readUint8Array(start: number, length: number): Promise<Uint8Array> {
    const end = Math.min(this.size, start + length);
    try {
      return start >= 0 && start < end ? await this.source.read(start, end) : new Uint8Array();
    } catch (error) {
      throw (this.failure = error);
    }
  }

  /** A source that fails is not blamed on the archive. */
  explained(error: unknown): unknown {
    const { name } = this.source;
    const isRare = [ERR_ENCRYPTED, ERR_UNSUPPORTED_COMPRESSION].includes((error as Error)?.message);
    const cause = 'This archive is encrypted, or packed in a rare way. Unpack it first.';
    return this.failure ?? (isRare ? new TableError(name, cause) : new DamagedArchiveError(name));
  }
}

async function* piecesOf(reader: SourceReader, entry: FileEntry) {
  checkUnpacked(reader.source.name, entry.uncompressedSize);
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const pieces = readable.getReader();
  const written = entry.getData(writable);
  // The library can fail before it has touched the stream.
  written.catch(() => pieces.cancel().catch(() => undefined));
  try {
    let fed = 0;
    for (let read = await pieces.read(); !read.done; read = await pieces.read()) {
      yield { bytes: read.value, fed: (fed += read.value.length) };
    }
    await written;
  } catch (error) {
    throw reader.explained(error);
  } finally {
    await pieces.cancel().catch(() => undefined);
  }
}

/** By their paths. */
export async function entriesOf(source: ByteSource): Promise<Map<string, Entry>> {
  const reader = new SourceReader(source);
  const zip = new ZipReader(reader, { useWebWorkers: false, checkCrc32: true });
  const all = await zip.getEntries().catch(error => Promise.reject(reader.explained(error)));
  const { name } = source;
  const entries = new Map<string, Entry>();
  for (const entry of all) {
    if (!entry.directory) {
      const { filename, uncompressedSize: size, compressedSize: packedSize } = entry;
      const blocks = () => blocksOfPieces(name, piecesOf(reader, entry), size);
      entries.set(filename, { name, size, packedSize, blocks });
    }
  }
  return entries;
}

export function isWorkbook(entries: Map<string, Entry>): boolean {
  const hasBook = [...entries.keys()].some(path => /(^|\/)workbook\d*\.xml$/i.test(path));
  return hasBook && entries.has('[Content_Types].xml');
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
