/** Compiles assembly/ and embeds it, so that the grid needs no file, request or `await`. */
import asc from 'assemblyscript/asc';
import { root } from '../project.js';

/** Before version 115, Chromium refuses to compile more than this on the main thread at once. */
const MAX_BYTES = 4096;

export default async function generate() {
  let binary;
  const flags = '--outFile kernels.wasm -O3 --enable simd --runtime stub --importMemory';
  const { error, stderr } = await asc.main(
    ['assembly/index.ts', '--baseDir', root, ...flags.split(' ')],
    { writeFile: (_name, contents) => void (binary = contents) }
  );
  if (error) {
    throw new Error(`AssemblyScript failed:\n${stderr}`);
  }
  if (binary.length > MAX_BYTES) {
    throw new Error(`The kernels take ${binary.length} bytes; the limit is ${MAX_BYTES}.`);
  }
  const base64 = Buffer.from(binary).toString('base64');
  return { 'wasm.ts': `export const KERNELS: string = '${base64}';\n` };
}
