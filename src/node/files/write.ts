import fs from 'node:fs';
import path from 'node:path';
import { SlotbookError } from '../../core/errors.js';
import { losesItsCheckpoints } from '../../core/run/files.js';
import { codeOf, explained } from './system-error.js';

function alreadyThere(file: string): SlotbookError {
  return new SlotbookError(
    spell => `${file} already exists. Add ${spell('force', true)} to replace it.`
  );
}

function statOf(file: string): fs.Stats | undefined {
  return fs.statSync(file, { throwIfNoEntry: false });
}

/** A device or a pipe, which is written to and never replaced. */
function isStream(info: fs.Stats | undefined): boolean {
  return info !== undefined && !info.isFile() && !info.isDirectory();
}

export interface WriteOptions {
  force?: boolean;
  /** Files that the result is made from, which not even `force` replaces. */
  inputs?: (string | undefined)[];
}

/** Throws now, before any long work, if `writeAtomically` would refuse. It creates nothing. */
export function checkWritable(file: string, { force, inputs = [] }: WriteOptions): void {
  try {
    const old = statOf(file);
    if (isStream(old)) {
      return;
    }
    if (old?.isDirectory()) {
      throw new SlotbookError(`Cannot write ${file}: it is a folder.`);
    }
    const isOld = (info?: fs.Stats): boolean => info?.ino === old?.ino && info?.dev === old?.dev;
    if (old && inputs.some(input => input && fs.existsSync(input) && isOld(statOf(input)))) {
      throw new SlotbookError(`${file} is also an input. Choose another name for the output.`);
    }
    if (!force && fs.lstatSync(file, { throwIfNoEntry: false })) {
      throw alreadyThere(file);
    }
    let existing = path.resolve(file);
    while (!fs.existsSync(existing) && existing !== path.dirname(existing)) {
      existing = path.dirname(existing);
    }
    fs.accessSync(existing, fs.constants.W_OK);
  } catch (error) {
    throw explained(error, `write ${file}`);
  }
}

/** A link, unlike a rename, fails if another process has made the file meanwhile. */
function moveIfFree(from: string, to: string): void {
  try {
    fs.linkSync(from, to);
  } catch (error) {
    if (codeOf(error) === 'EEXIST' || fs.existsSync(to)) {
      throw alreadyThere(to);
    }
    // FAT and many network drives have no links.
    fs.renameSync(from, to);
  }
}

/** Is called as a file is replaced or removed. The name is the one that a Jupyter server gives. */
export function removeCheckpoint(file: string): void {
  const { dir, name, ext } = path.parse(file);
  const checkpoint = path.join(dir, '.ipynb_checkpoints', `${name}-checkpoint${ext}`);
  if (losesItsCheckpoints(file) && fs.existsSync(checkpoint)) {
    fs.rmSync(checkpoint);
  }
}

/** Writes a whole file or nothing, making its folders. Without `force` it replaces no file. */
export function writeAtomically(
  file: string,
  text: string | Uint8Array,
  { force }: WriteOptions
): void {
  try {
    const old = statOf(file);
    if (isStream(old)) {
      return fs.writeFileSync(file, text);
    }
    const target = old && force ? fs.realpathSync(file) : file;
    const folder = path.dirname(target);
    const draft = path.join(folder, `.slotbook-${Math.random().toString(36).slice(2)}.tmp`);
    fs.mkdirSync(folder, { recursive: true });
    try {
      fs.writeFileSync(draft, text, { flag: 'wx', flush: true, mode: old?.mode });
      if (old) {
        fs.chmodSync(draft, old.mode);
      }
      (force ? fs.renameSync : moveIfFree)(draft, target);
      removeCheckpoint(file);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  } catch (error) {
    throw explained(error, `write ${file}`);
  }
}
