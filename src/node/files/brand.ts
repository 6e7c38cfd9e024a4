/** Finds and reads a `_brand.yml` on this machine. */
import { existsSync } from 'node:fs';
import { readdir, realpath } from 'node:fs/promises';
import path from 'node:path';
import { checkNotebookSize } from '../../core/notebook/ipynb.js';
import { nearestBrand } from '../../core/report/brand/index.js';
import type { BrandFile } from '../../core/report/options.js';
import { imageReader, isInside, workspaceOf } from './images.js';
import { readText } from './read.js';

export async function openBrand(file: string, workspace?: string): Promise<BrandFile> {
  const text = await readText(file, checkNotebookSize);
  return { name: file, text, read: imageReader(path.dirname(file), workspace) };
}

function repositoryOf(folder: string): string | undefined {
  const parent = path.dirname(folder);
  return existsSync(path.join(folder, '.git'))
    ? folder
    : parent === folder
      ? undefined
      : repositoryOf(parent);
}

/** Looks from `folder` up to the working folder, or to the top of its Git repository if that is higher. */
export async function findBrand(folder: string): Promise<BrandFile | undefined> {
  const home = await realpath(folder).catch(() => undefined);
  if (!home) {
    return undefined;
  }
  const [working, repository] = [await workspaceOf(home), repositoryOf(home)];
  const top = repository && isInside(repository, working) ? repository : working;
  return nearestBrand({
    depth: path.relative(top, home).split(path.sep).filter(Boolean).length,
    list: name => readdir(path.join(home, name)).catch(() => []),
    open: name => openBrand(path.relative('.', path.join(home, name)), top)
  });
}
