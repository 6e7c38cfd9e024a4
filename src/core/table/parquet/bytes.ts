import type { AsyncBuffer } from 'hyparquet';
// Not among its documented exports, so package.json pins the version.
import { parquetHeader } from 'hyparquet/src/column.js';
import { messageOf } from '../../errors.js';
import { TableError } from '../errors.js';
import type { ByteSource } from '../table.js';

/** A source as the Parquet library wants it, whose failures come out as our own errors. */
export class Bytes implements AsyncBuffer {
  readonly byteLength: number;
  /** Set while the slices are the pages of a column, to the number of its rows. */
  pagesOf = 0;
  private failure?: unknown;

  constructor(readonly source: ByteSource) {
    this.byteLength = source.size;
  }

  /** Never rejects, since the library would leave a rejection unhandled. It fails on no bytes. */
  async slice(start: number, end = this.byteLength): Promise<ArrayBuffer> {
    try {
      const within = start >= 0 && start <= end && end <= this.byteLength;
      const { buffer } = new Uint8Array(within ? await this.source.read(start, end) : []);
      return arePagesSound(buffer, this.pagesOf) ? buffer : new ArrayBuffer(0);
    } catch (error) {
      this.failure = error;
      return new ArrayBuffer(0);
    }
  }

  async decode<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      const cause = `This Parquet file is damaged, or of a kind that cannot be read: ${messageOf(error)}.`;
      throw this.failure ?? new TableError(this.source.name, cause);
    }
  }
}

/** The library loops for ever on a page whose header has lost a count or a size. */
function arePagesSound(buffer: ArrayBuffer, rows: number): boolean {
  const reader = { view: new DataView(buffer), offset: 0 };
  const isCount = (count: unknown): count is number => typeof count === 'number' && count >= 0;
  try {
    for (let left = rows; left > 0;) {
      const header = parquetHeader(reader);
      const { data_page_header: first, data_page_header_v2: second } = header;
      const values = (first ?? second ?? header.dictionary_page_header)?.num_values;
      const sizes = [header.compressed_page_size, header.uncompressed_page_size];
      if (second) {
        sizes.push(second.definition_levels_byte_length, second.repetition_levels_byte_length);
        sizes.push(second.num_nulls);
      }
      if (!isCount(values) || !sizes.every(isCount)) {
        return false;
      }
      left -= header.type === 'DICTIONARY_PAGE' ? 0 : values;
      reader.offset += header.compressed_page_size;
      if (left < 0) {
        return false;
      }
    }
    return true;
  } catch {
    return false;
  }
}
