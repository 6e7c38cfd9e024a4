import { mkdtemp, open, rm, stat, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { listing, SlotbookError } from '../../core/errors.js';
import { answersAmong } from '../../core/table/answers.js';
import { AmbiguousTableError } from '../../core/table/errors.js';
import type { ByteSource, Dialect } from '../../core/table/table.js';
import { nameOf, streamOf } from './read.js';
import { explained } from './system-error.js';

async function sourceOver(handle: FileHandle, name: string): Promise<ByteSource> {
  const { size } = await handle.stat();
  return {
    name,
    size,
    async read(start, end) {
      // Clearing memory that is about to be filled would take a good part of the time.
      const bytes = new Uint8Array(
        Buffer.allocUnsafeSlow(Math.max(0, Math.min(end, size) - start)).buffer
      );
      const { bytesRead } = await handle.read(bytes, 0, bytes.length, start);
      return bytes.subarray(0, bytesRead);
    }
  };
}

/**
 * Lends a file to `use`, to be read in parts. A table is read more than once, so a pipe is first
 * copied to disk, where it costs no memory.
 */
export async function withSource<T>(
  file: string,
  use: (source: ByteSource) => Promise<T>
): Promise<T> {
  let handle: FileHandle | undefined;
  let folder: string | undefined;
  const removeCopy = async (): Promise<unknown> =>
    folder && rm(folder, { recursive: true, force: true });
  try {
    if (file !== '-' && (await stat(file)).isFile()) {
      handle = await open(file);
    } else {
      folder = await mkdtemp(path.join(tmpdir(), 'slotbook-'));
      handle = await open(path.join(folder, 'table'), 'w+');
      // Where an open file can be deleted, not even a kill leaves the copy behind.
      await removeCopy().catch(() => undefined);
      for await (const chunk of streamOf(file)) {
        await handle.appendFile(chunk);
      }
    }
    return await use(await sourceOver(handle, nameOf(file)));
  } catch (error) {
    throw explained(error, `read ${nameOf(file)}`);
  } finally {
    await handle?.close();
    await removeCopy();
  }
}

/** Lends a table to `use`. Where the file viewer would ask a question, this names the options. */
export async function withTable<T>(
  file: string,
  options: Dialect,
  use: (source: ByteSource, dialect: Dialect) => Promise<T>
): Promise<T> {
  try {
    return await withSource(file, source => use(source, answersAmong(options)));
  } catch (error) {
    if (!(error instanceof AmbiguousTableError)) {
      throw error;
    }
    const { option, choices } = error.question;
    throw new SlotbookError(spell => {
      const answers = choices.map(
        ({ value, label }) => `${spell(option, value === '\t' ? 'tab' : value)}  (${label})`
      );
      return listing(`${error.textFor(spell)} Add one of:`, answers);
    });
  }
}
