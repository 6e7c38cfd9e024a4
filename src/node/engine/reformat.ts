import { readFileSync } from 'node:fs';
import { messageOf } from '../../core/errors.js';
import { templateError } from '../../core/template/errors.js';

let ruff: unknown;

/** A script in Black's style, by Ruff. The build puts Ruff's WebAssembly beside the bundle. */
export async function reformat(script: string, lineLength = 88): Promise<string> {
  const { initSync, PositionEncoding, Workspace } = await import('@astral-sh/ruff-wasm-web');
  ruff ??= initSync({ module: readFileSync(new URL('ruff.wasm', import.meta.url)) });
  const workspace = new Workspace({ 'line-length': lineLength }, PositionEncoding.Utf16);
  try {
    const formatted = workspace.format(script);
    workspace.free();
    return formatted;
  } catch (error) {
    // Ruff does not recover from a trap, and a fault makes Python start a new engine.
    if (error instanceof RangeError || error instanceof WebAssembly.RuntimeError) {
      throw error;
    }
    workspace.free();
    const reason = messageOf(error).replace(/ at byte range (\d+)\.\.\d+/, (_, from) => {
      const before = Buffer.from(script).subarray(0, Number(from)).toString();
      return `, on line ${before.split('\n').length} of the script`;
    });
    throw templateError(
      `The script is not valid Python, so it cannot be reformatted: ${reason}.`,
      {}
    );
  }
}
