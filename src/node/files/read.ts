import { isUtf8 } from 'node:buffer';
import { createReadStream, existsSync, statSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { SlotbookError } from '../../core/errors.js';
import { FileError } from '../../core/text/file-error.js';
import { Lines } from '../../core/text/lines.js';
import { explained } from './system-error.js';

/** Throws when a file is too large for what it is. */
export type SizeCheck = (bytes: number, fileName: string) => void;

/** What messages call a file. `-` is standard input. */
export function nameOf(file: string): string {
  return file === '-' ? '<stdin>' : file;
}

/** The file that a kernel in `folder` would open. */
export function dataFile(given: string, folder: string): string {
  const expanded = given.replace(/^~(?=[/\\]|$)/, () => os.homedir());
  const file = path.isAbsolute(expanded) ? expanded : path.join(folder, expanded);
  return file === '-' ? './-' : file;
}

/** As opposed to a pipe, which could be read only once. */
export const isFile = (file: string): boolean => existsSync(file) && statSync(file).isFile();

let isStdinTaken = false;

/** Standard input for the caller alone. From then on it is refused as a file. */
export function takeStdin(): NodeJS.ReadStream {
  isStdinTaken = true;
  return process.stdin;
}

export function streamOf(file: string): AsyncIterable<Buffer> {
  if (isStdinTaken && (file === '-' || file === '/dev/stdin')) {
    throw new SlotbookError('Standard input cannot be read from Python. Give the name of a file.');
  }
  return file === '-' ? process.stdin : createReadStream(file);
}

async function readBytes(file: string, checkSize: SizeCheck): Promise<Buffer> {
  const info = file === '-' ? undefined : await stat(file);
  if (info?.isFile()) {
    checkSize(info.size, file);
    return readFile(file);
  }
  // A pipe has no size, and may have no end.
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of streamOf(file)) {
    checkSize((size += chunk.length), nameOf(file));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** UTF-8, or the UTF-16 that PowerShell's `>` writes. Other bytes are refused, not replaced. */
export function decode(bytes: Buffer, fileName: string): string {
  const mark = bytes.subarray(0, 2).toString('hex');
  if (mark === 'fffe' || mark === 'feff') {
    return new TextDecoder(mark === 'fffe' ? 'utf-16le' : 'utf-16be').decode(bytes);
  }
  const text = bytes.toString().replace(/^\uFEFF/, '');
  if (!isUtf8(bytes)) {
    const place = new Lines(text).placeOf(text.indexOf('\uFFFD'));
    throw new FileError(fileName, 'This is not UTF-8 text. Save the file as UTF-8.', place);
  }
  return text;
}

export async function readText(file: string, checkSize: SizeCheck): Promise<string> {
  try {
    return decode(await readBytes(file, checkSize), nameOf(file));
  } catch (error) {
    throw explained(error, `read ${nameOf(file)}`);
  }
}
