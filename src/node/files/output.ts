/** Where a result goes: a file, or stdout for `-`. */
import { codeOf, explained } from './system-error.js';
import { checkWritable, writeAtomically, type WriteOptions } from './write.js';

/** Writes a result exactly. A reader that has had enough, such as `head`, is no failure. */
export function writeResult(text: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, error =>
      error && codeOf(error) !== 'EPIPE' && codeOf(error) !== 'ERR_STREAM_DESTROYED'
        ? reject(explained(error, 'write to stdout'))
        : resolve()
    );
  });
}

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
