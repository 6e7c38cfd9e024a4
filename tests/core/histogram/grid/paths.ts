import { jest } from '@jest/globals';
import type * as GridModule from '../../../../src/core/histogram/grid/index.js';

/** A fresh copy of the grid, which has met WebAssembly as a page that allows or forbids it would. */
async function load(allowed: boolean): Promise<typeof GridModule> {
  jest.resetModules();
  const grid = await import('../../../../src/core/histogram/grid/index.js');
  const { Simd } = await import('../../../../src/core/histogram/grid/simd.js');
  const { Module } = WebAssembly;
  if (!allowed) {
    WebAssembly.Module = function () {
      throw new WebAssembly.CompileError('Refused by the Content Security Policy');
    } as any;
  }
  const loaded = Simd.use(1e6, simd => simd !== undefined);
  WebAssembly.Module = Module;
  if (loaded !== allowed) {
    throw new Error(`The kernels ${loaded ? 'loaded' : 'did not load'}.`);
  }
  return grid;
}

export const PATHS = [
  ['WebAssembly', await load(true)],
  ['TypeScript', await load(false)]
] as const;

/** Enough rows to take the vector path, cross a block and end on an odd one. */
export const LONG = 4096 + 1027;

export function repeated<T>(values: ArrayLike<T>, length = LONG): T[] {
  return Array.from({ length }, (_, i) => values[i % values.length]);
}

/** Seeded numbers from 0 up to 1. */
export function randomFrom(seed: number): () => number {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
