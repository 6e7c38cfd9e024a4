import { type Contents, ServerConnection } from '@jupyterlab/services';
import { SlotbookError } from '../core/errors.js';
import type { ByteSource } from '../core/table/types.js';

/** Up to this many bytes, a file is fetched whole. */
const SMALL = 1024 * 1024;

/** The bytes of a file that was asked for as base64. JupyterLite gives some as text even so. */
export function bytesOf({ content, format }: Contents.IModel): Uint8Array {
  if (format !== 'base64') {
    return new TextEncoder().encode(content);
  }
  // Uint8Array.from would make a string of each byte, which takes seconds for a large file.
  const binary = atob(content);
  return new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
}

/**
 * A file of the workspace, of which only the parts that are read cross the network. From a host
 * that cannot send a part, such as JupyterLite, up to `largestWhole` bytes are fetched whole.
 */
export function openBytes(
  contents: Contents.IManager,
  file: Contents.IModel,
  largestWhole = 32 * SMALL
): ByteSource {
  const size = file.size ?? 0;
  let whole: Promise<Uint8Array> | undefined;

  async function readWhole(): Promise<Uint8Array> {
    if (size > largestWhole) {
      throw new SlotbookError(`${file.name} is large, and this server cannot send a part of it.`);
    }
    const fetched = await contents.get(file.path, {
      type: 'file',
      format: 'base64',
      content: true
    });
    return bytesOf(fetched);
  }

  async function readPart(start: number, end: number): Promise<Uint8Array | undefined> {
    const response = await ServerConnection.makeRequest(
      await contents.getDownloadUrl(file.path),
      { headers: { Range: `bytes=${start}-${end - 1}` } },
      contents.serverSettings
    );
    if (response.status === 206) {
      return new Uint8Array(await response.arrayBuffer());
    }
    await response.body?.cancel();
    return undefined;
  }

  return {
    name: file.name,
    size,
    async read(start, end) {
      const part = size > SMALL && !whole && (await readPart(start, end).catch(() => undefined));
      return part || (await (whole ??= readWhole())).subarray(start, end);
    }
  };
}
