import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Files, FileInfo } from '../../core/run/files.js';
import { writeOutput } from './output.js';
import { dataFile } from './read.js';
import { codeOf, explained } from './system-error.js';
import { checkWritable, removeCheckpoint } from './write.js';

/** What `work` gives, or undefined if the file is not there. */
async function ifThere<T>(file: string, work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE'].includes(codeOf(error)!)) {
      return undefined;
    }
    throw explained(error, `read ${file}`);
  }
}

function infoOf(file: string): FileInfo | undefined {
  const quietly = { throwIfNoEntry: false };
  const link = fs.lstatSync(file, quietly);
  const info = link?.isSymbolicLink() ? (fs.statSync(file, quietly) ?? link) : link;
  return (
    info && {
      name: path.basename(file),
      kind: info.isFile() ? 'file' : info.isDirectory() ? 'folder' : 'other',
      size: info.size,
      modified: Math.floor(info.mtimeMs / 1000)
    }
  );
}

/** `sources` are the files that the job is made from, which not even force replaces. */
export function diskFiles(sources: (string | undefined)[]): Files {
  return {
    resolve: (file, folder) =>
      path
        .resolve(folder === undefined ? file : dataFile(file, folder))
        .split(path.sep)
        .join('/'),
    stat: file => ifThere(file, () => infoOf(file)),
    async list(folder) {
      const names = (): string[] => fs.readdirSync(folder || '.');
      const infos = () => names().flatMap(name => infoOf(path.join(folder, name)) ?? []);
      return (await ifThere(folder, infos)) ?? [];
    },
    read: file => ifThere(file, () => fs.readFileSync(file)),
    async fingerprint(file) {
      const hash = createHash('sha256');
      await ifThere(file, async () => {
        for await (const chunk of fs.createReadStream(file, { highWaterMark: 1 << 20 })) {
          hash.update(chunk);
        }
      });
      return hash.digest('hex');
    },
    checkWritable: async file => checkWritable(file, { force: true, inputs: sources }),
    write: writeOutput,
    async remove(file) {
      try {
        (fs.lstatSync(file).isDirectory() ? fs.rmdirSync : fs.unlinkSync)(file);
        removeCheckpoint(file);
      } catch (error) {
        throw explained(error, `remove ${file}`);
      }
    },
    async append(file, text) {
      try {
        fs.appendFileSync(file, text);
      } catch (error) {
        throw explained(error, `write ${file}`);
      }
    }
  };
}
