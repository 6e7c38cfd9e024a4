/** Compiles assembly/ and embeds it, so that the grid and the reader need no file or request. */
import asc from 'assemblyscript/asc';
import { root } from '../project.js';

/** Before version 115, Chromium refuses to compile more than this on the main thread at once. */
const MAX_BYTES = 4096;

async function compile(entry) {
  let binary;
  const flags = '--outFile kernels.wasm -O3 --enable simd --runtime stub --importMemory';
  const { error, stderr } = await asc.main([entry, '--baseDir', root, ...flags.split(' ')], {
    writeFile: (_name, contents) => void (binary = contents)
  });
  if (error) {
    throw new Error(`AssemblyScript failed:\n${stderr}`);
  }
  return Buffer.from(binary);
}

export default async function generate() {
  const grid = await compile('assembly/index.ts');
  // The grid counts with no `await`. The reader can wait for its kernels to be compiled.
  if (grid.length > MAX_BYTES) {
    throw new Error(`The kernels take ${grid.length} bytes; the limit is ${MAX_BYTES}.`);
  }
  const table = await compile('assembly/table/index.ts');
  return {
    'wasm.ts': `export const KERNELS: string = '${grid.toString('base64')}';\n`,
    'wasm-table.ts': `export const KERNELS: string = '${table.toString('base64')}';\n`
  };
}
