/** Where a result goes: a file, or stdout for `-`. */
import { checkWritable, writeAtomically, type WriteOptions } from './write.js';
import { writeResult } from '../command/terminal.js';

export function checkOutput(output: string, options: WriteOptions): void {
  if (output !== '-') {
    checkWritable(output, options);
  }
}

export async function writeOutput(
  output: string,
  text: string | Uint8Array,
  options: WriteOptions
): Promise<void> {
  return output === '-' ? writeResult(text) : writeAtomically(output, text, options);
}
