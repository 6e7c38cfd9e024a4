import { type Contents, ServerConnection } from '@jupyterlab/services';
import { SlotbookError } from '../core/errors.js';
import type { ByteSource } from '../core/table/table.js';
import { fromBase64 } from '../core/text/binary.js';
import { statusOf } from './server-error.js';

/** Up to this many bytes, a file is fetched whole. */
const SMALL = 1024 * 1024;

/** As base64, a larger file would be longer than a browser's longest string. */
export const LARGEST_WHOLE = 350 * SMALL;

/** The bytes of a file that was asked for as base64. JupyterLite gives some as text even so. */
export function bytesOf({ content, format }: Contents.IModel): Uint8Array {
  return format === 'base64' ? fromBase64(content) : new TextEncoder().encode(content);
}

/** The pauses before a part is asked for again, in milliseconds. */
const RETRIES = [250, 1000];

/** What a proxy or a busy server may answer once, and not the next time. */
function mayPass(error: unknown): boolean {
  const status = statusOf(error) ?? 0;
  return error instanceof ServerConnection.NetworkError || status === 429 || status >= 500;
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
  let hasRanges = false;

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

  /** Undefined if the host sends no parts. */
  async function requestPart(start: number, end: number): Promise<Uint8Array | undefined> {
    const url = await contents.getDownloadUrl(file.path).catch(() => '');
    // Another drive's files can lie where no request of ours reaches.
    if (!url.startsWith(contents.serverSettings.baseUrl)) {
      return undefined;
    }
    const response = await ServerConnection.makeRequest(
      url,
      { headers: { Range: `bytes=${start}-${end - 1}` } },
      contents.serverSettings
    );
    if (response.status === 206) {
      hasRanges = true;
      return new Uint8Array(await response.arrayBuffer());
    }
    await response.body?.cancel();
    const error = new ServerConnection.ResponseError(response);
    if (!response.ok && (hasRanges || mayPass(error))) {
      throw error;
    }
    if (response.status === 404) {
      // Either the file has gone, and this throws, or the host serves no files by address.
      await contents.get(file.path, { content: false });
    }
    return undefined;
  }

  async function readPart(start: number, end: number): Promise<Uint8Array | undefined> {
    for (let attempt = 0; ; attempt++) {
      try {
        return await requestPart(start, end);
      } catch (error) {
        if (!mayPass(error)) {
          throw error;
        }
        if (attempt === RETRIES.length) {
          // A host that has never sent a part may still send the whole.
          return hasRanges || size > largestWhole ? Promise.reject(error) : undefined;
        }
        await new Promise(resolve => setTimeout(resolve, RETRIES[attempt]));
      }
    }
  }

  return {
    name: file.name,
    size,
    async read(start, end) {
      const part = size > SMALL && !whole && (await readPart(start, end));
      return part || (await (whole ??= readWhole())).subarray(start, end);
    }
  };
}
