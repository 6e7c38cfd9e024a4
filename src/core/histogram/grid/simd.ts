/** The WebAssembly kernels of assembly/, and the memory that they work in. */
import { KERNELS } from '../../../generated/wasm.js';
import { fromBase64 } from '../../text/binary.js';

type Kernel = (...numbers: number[]) => number;
type Kernels = Record<
  | 'locateEven'
  | 'locateUneven'
  | 'approximate'
  | 'correct'
  | 'combine'
  | 'tally'
  | 'measure'
  | 'sift',
  Kernel
>;

interface ArrayType<A> {
  new (buffer: ArrayBuffer, offset: number, length: number): A;
  BYTES_PER_ELEMENT: number;
}

/** Rows handled at once: few enough to stay in the processor's nearest caches. */
export const BLOCK = 4096;

/** The memory never grows, so views of it stay valid. Pages that are not touched cost nothing. */
const PAGES = 256;

/** Fewer rows than this do not repay the setting up. */
const FEWEST_ROWS = 1024;

export class Simd {
  private static shared: Simd | null | undefined;
  private used = 0;

  private constructor(
    readonly kernels: Kernels,
    private readonly buffer: ArrayBuffer
  ) {}

  /** Runs `work` with the kernels if they are of use and allowed, then frees what it allocated. */
  static use<T>(rows: number, work: (simd: Simd | undefined) => T): T {
    const simd = rows >= FEWEST_ROWS && rows < 2 ** 32 ? Simd.load() : null;
    if (!simd) {
      return work(undefined);
    }
    const { used } = simd;
    try {
      return work(simd);
    } finally {
      simd.used = used;
    }
  }

  private static load(): Simd | null {
    if (Simd.shared === undefined) {
      try {
        const bytes = fromBase64(KERNELS);
        const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
        const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), {
          env: { memory }
        });
        Simd.shared = new Simd(exports as Kernels, memory.buffer);
      } catch {
        // The page's policy forbids WebAssembly, or the engine lacks it or its SIMD.
        Simd.shared = null;
      }
    }
    return Simd.shared;
  }

  /** Whether arrays of about this many bytes can be allocated, with blocks to spare. */
  fits(bytes: number): boolean {
    return this.used + bytes + 64 * BLOCK < this.buffer.byteLength;
  }

  /** An array that kernels know by its `byteOffset`. It is not cleared. */
  allocate<A>(type: ArrayType<A>, length: number): A {
    const array = new type(this.buffer, this.used, length);
    // Loops can run a vector past the end; the next array starts on a cache line of its own.
    this.used += (length * type.BYTES_PER_ELEMENT + 127) & ~63;
    return array;
  }

  /** Copies a whole array in, and gives its address. */
  copy(array: ArrayBufferView): number {
    const bytes = this.allocate(Uint8Array, array.byteLength);
    bytes.set(new Uint8Array(array.buffer));
    return bytes.byteOffset;
  }
}
