/** Edges and counts as text, since a notebook file would give each number of a list a line. */
import { fromBase64, toBase64 } from '../../text/binary.js';
import type { Value } from './column.js';

/** Doubles as base64 of their little-endian bytes, and a wide column's integers in decimal. */
export function writeEdges(edges: readonly Value[], wide: boolean): string {
  if (wide) {
    return edges.map(edge => (typeof edge === 'bigint' ? edge : BigInt(Math.ceil(edge)))).join(' ');
  }
  const view = new DataView(new ArrayBuffer(edges.length * 8));
  edges.forEach((edge, i) => view.setFloat64(i * 8, Number(edge), true));
  return toBase64(new Uint8Array(view.buffer));
}

export const INTEGER = /^-?\d{1,30}$/;

/** Undefined for text that is not rising edges. */
export function readEdges(text: string, wide: boolean): Value[] | undefined {
  const edges = wide ? readIntegers(text) : readDoubles(text);
  return edges?.every((edge, i) => edge > (i ? edges[i - 1] : -Infinity)) ? edges : undefined;
}

function readIntegers(text: string): Value[] | undefined {
  const words = text.split(' ');
  return words.every(word => INTEGER.test(word)) ? words.map(BigInt) : undefined;
}

function readDoubles(text: string): Value[] | undefined {
  let bytes: Uint8Array;
  try {
    bytes = fromBase64(text);
  } catch {
    return undefined;
  }
  if (bytes.length % 8) {
    return undefined;
  }
  const view = new DataView(bytes.buffer);
  return Array.from({ length: bytes.length / 8 }, (_, i) => view.getFloat64(i * 8, true));
}

/** Numbers between spaces, where `0*12` stands for twelve zeros. */
export function writeCounts(counts: Float64Array): string {
  const words: string[] = [];
  for (let start = 0, end = 1; start < counts.length; start = end++) {
    while (counts[end] === counts[start]) {
      end++;
    }
    words.push(end - start > 1 ? `${counts[start]}*${end - start}` : String(counts[start]));
  }
  return words.join(' ');
}

/** Undefined for text that is not that many numbers. */
export function readCounts(text: string, cells: number): Float64Array | undefined {
  const counts = new Float64Array(cells);
  let filled = 0;
  for (const word of text ? text.split(' ') : []) {
    const [, digits, run = '1'] = /^([-+.\de]+)(?:\*(\d+))?$/.exec(word) ?? [];
    const [count, end] = [Number(digits), filled + Number(run)];
    if (!Number.isFinite(count) || end > cells) {
      return undefined;
    }
    counts.fill(count, filled, end);
    filled = end;
  }
  return filled < cells ? undefined : counts;
}

/** Rising places as the gap from each to the next, from -1 on. Most gaps are short, and alike. */
export function writeCells(cells: Float64Array): string {
  return writeCounts(cells.map((cell, i) => cell - (i ? cells[i - 1] : -1)));
}

/** Undefined for text that is not `filled` places in a table of `size` cells. */
export function readCells(text: string, filled: number, size: number): Float64Array | undefined {
  const gaps = readCounts(text, filled);
  let place = -1;
  const cells = gaps?.map(gap => (place += gap >= 1 && Number.isInteger(gap) ? gap : NaN));
  return place < size && Number.isSafeInteger(size) ? cells : undefined;
}
