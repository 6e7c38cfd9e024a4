/** The WebAssembly kernels of assembly/table, and the rows that they find in a block of bytes. */
import { KERNELS } from '../../../generated/wasm-table.js';
import { fromBase64 } from '../../text/binary.js';
import { DATE_ORDERS, type DateOrder } from '../types/dates.js';
import type { DecimalMark } from '../types/numbers.js';
import { DECODER, parseRows, textOf, type TextRow } from './text-rows.js';
import type { RowBlock, CellSink, Spelling } from '../layout/row-block.js';

type Kernel = (...numbers: number[]) => number;
type Kernels = Record<
  'place' | 'wideLetters' | 'split' | 'numbers' | 'moments' | 'distinct',
  Kernel
>;

/** A row has at least two bytes, and a cell at least one. */
const MAX_BYTES = 1 << 20;
const MAX_ROWS = MAX_BYTES / 2;
const MAX_EXPONENT = 100;

/** Fewer bytes than this do not repay the setting up. */
const FEWEST_BYTES = 4096;

/** The bytes of each area, in the order that `place` takes them. Untouched pages cost nothing. */
const SIZES = {
  input: MAX_BYTES,
  ends: 4 * (MAX_BYTES + MAX_ROWS),
  lines: 4 * MAX_ROWS,
  values: 8 * MAX_ROWS,
  indices: 4 * MAX_ROWS,
  entries: 16 * MAX_ROWS,
  buckets: 16 * MAX_ROWS,
  texts: MAX_BYTES,
  powers: 4096,
  shapes: 1024
};
type Area = keyof typeof SIZES;

/** Loops read a vector or a word past an area's ends. */
const MARGIN = 128;

/** The first 128 bits of a power of five. Eisel and Lemire's rule wants a small one rounded up. */
function powerOfFive(exponent: number): bigint {
  const bitsOf = (integer: bigint) => BigInt(integer.toString(2).length);
  const power = 5n ** BigInt(Math.abs(exponent));
  const scale = exponent < -27 ? 2n * bitsOf(power) + 128n : bitsOf(power) + 127n;
  const digits = exponent < 0 ? (1n << scale) / power + 1n : power;
  return digits >> (bitsOf(digits) - 128n);
}

let compiled: Promise<WebAssembly.Module> | undefined;
/** A reading uses one to check the encoding, and another to find the cells. */
const idle: Scanner[] = [];

/** One reading at a time has a scanner, and each block that it gives is valid until the next. */
export class Scanner {
  private constructor(
    readonly kernels: Kernels,
    readonly buffer: ArrayBuffer,
    readonly at: Record<Area, number>
  ) {
    kernels.place(...Object.values(at));
    new Float64Array(buffer, at.powers, 23).forEach((_, i, tens) => (tens[i] = Number(`1e${i}`)));
    const fives = new BigUint64Array(buffer, at.powers + 256);
    for (let i = 0; i <= 2 * MAX_EXPONENT; i++) {
      const power = powerOfFive(i - MAX_EXPONENT);
      fives.set([power >> 64n, power], 2 * i);
    }
  }

  /** Undefined for a few bytes, and where WebAssembly or its SIMD is forbidden or lacking. */
  static async take(bytes: number): Promise<Scanner | undefined> {
    if (bytes < FEWEST_BYTES) {
      return undefined;
    }
    return idle.pop() ?? Scanner.create().catch(() => undefined);
  }

  private static async create(): Promise<Scanner> {
    let end = 0;
    const areas = Object.entries(SIZES).map(([area, size]) => [
      area,
      (end += MARGIN + size) - size
    ]);
    const pages = Math.ceil((end + MARGIN) / 65_536);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    compiled ??= WebAssembly.compile(fromBase64(KERNELS));
    const { exports } = await WebAssembly.instantiate(await compiled, { env: { memory } });
    return new Scanner(exports as Kernels, memory.buffer, Object.fromEntries(areas));
  }

  static release(scanner: Scanner | undefined): void {
    if (scanner && idle.length < 2) {
      idle.push(scanner);
    }
  }

  /** How many letters take several bytes, or -1 if the bytes are not UTF-8. */
  wideLetters(bytes: Uint8Array): number {
    return this.kernels.wideLetters(this.load(bytes));
  }

  private load(bytes: Uint8Array): number {
    new Uint8Array(this.buffer, this.at.input, bytes.length + 64).fill(0, bytes.length).set(bytes);
    return bytes.length;
  }

  /** The whole rows in lines of UTF-8 that start on `line`; undefined unless all are plain data. */
  scan(
    bytes: Uint8Array,
    delimiter: string,
    width: number,
    line: number
  ): ScannedBlock | undefined {
    if (bytes.length > MAX_BYTES || delimiter.length > 1 || delimiter < '\t' || delimiter > '~') {
      return undefined;
    }
    const size = this.kernels.split(this.load(bytes), delimiter.charCodeAt(0), width);
    return size > 0 ? new ScannedBlock(this, { delimiter, width, line }, size) : undefined;
  }
}

export class ScannedBlock implements RowBlock {
  /** How many bytes the rows take, and the line after them. */
  readonly length: number;
  readonly nextLine: number;
  private readonly lines: Uint32Array;
  /** The kernel that ran last, whose results are still in the scanner's memory. */
  private latest?: { call: string; texts: string[] };

  constructor(
    private readonly scanner: Scanner,
    private readonly shape: { delimiter: string; width: number; line: number },
    readonly size: number
  ) {
    this.lines = new Uint32Array(scanner.buffer, scanner.at.lines, size + 2);
    this.nextLine = shape.line + this.lines[size];
    this.length = this.lines[size + 1] - scanner.at.input;
  }

  last(count: number): () => TextRow[] {
    const { buffer, at } = this.scanner;
    const { delimiter, width } = this.shape;
    const first = Math.max(0, this.size - count);
    const start = new Uint32Array(buffer, at.ends)[first * (width + 1)] + 1;
    const bytes = new Uint8Array(buffer.slice(start, at.input + this.length));
    const line = this.shape.line + this.lines[first];
    return () => parseRows(textOf(bytes), { delimiter, line, final: true }).rows;
  }

  lineAt(row: number): number {
    return this.shape.line + this.lines[row];
  }

  survey(column: number, sink: CellSink, spelling?: Spelling): void {
    const texts = this.run(column, spelling);
    const entries = new Uint32Array(this.scanner.buffer, this.scanner.at.entries);
    texts.forEach((text, i) => sink.add(text, this.lineAt(entries[4 * i + 2]), entries[4 * i + 3]));
  }

  numbers(column: number, mark: DecimalMark, careful: (cell: string) => number): Float64Array {
    const declined = this.run(column, { mark }).map(careful);
    return this.complete(new Float64Array(this.values), declined);
  }

  moments(
    column: number,
    order: DateOrder,
    perSecond: bigint,
    careful: (cell: string) => bigint
  ): BigInt64Array {
    const declined = this.run(column, { order, perSecond });
    return this.complete(new BigInt64Array(this.values), declined.map(careful));
  }

  distinct(column: number): { texts: string[]; indices: Int32Array } {
    return { texts: this.run(column), indices: this.indices.slice() };
  }

  /** Gives the texts of the entries. */
  private run(column: number, spelling?: Spelling): string[] {
    const [kernel, ...settings]: [keyof Kernels, ...number[]] = !spelling
      ? ['distinct']
      : 'mark' in spelling
        ? ['numbers', spelling.mark.charCodeAt(0)]
        : ['moments', DATE_ORDERS.indexOf(spelling.order), Number(spelling.perSecond)];
    const call = [kernel, column, ...settings].join();
    if (this.latest?.call !== call) {
      const { kernels, buffer, at } = this.scanner;
      const count = kernels[kernel](this.size, column, this.shape.width, ...settings);
      const [length] = new Uint32Array(buffer, at.texts, 1);
      const bytes = new Uint8Array(buffer, at.texts + 4, Math.max(0, length - 1));
      this.latest = { call, texts: count ? DECODER.decode(bytes).split('\r') : [] };
    }
    return this.latest.texts;
  }

  private get values(): ArrayBuffer {
    const { buffer, at } = this.scanner;
    return buffer.slice(at.values, at.values + 8 * this.size);
  }

  private get indices(): Int32Array {
    return new Int32Array(this.scanner.buffer, this.scanner.at.indices, this.size);
  }

  private complete<Values extends Float64Array | BigInt64Array>(
    values: Values,
    declined: Values[number][]
  ): Values {
    const { indices } = this;
    for (let row = 0; row < indices.length; row++) {
      if (indices[row] >= 0) {
        values[row] = declined[indices[row]];
      }
    }
    return values;
  }
}
