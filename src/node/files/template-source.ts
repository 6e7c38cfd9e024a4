import os from 'node:os';
import path from 'node:path';
import { namedSource, type TemplateSourceRecord } from '../../core/revision/source.js';
import { nameOf } from './read.js';

/**
 * The source to record for a template's file, in the notebook written to `output`. A way that
 * leads through the root, or past the home folders, would tell of this machine and is left out.
 */
export function fileSource(fileName: string, output: string): TemplateSourceRecord {
  if (/^(?:builtin|team):/.test(fileName)) {
    return namedSource(fileName);
  }
  const folder = output === '-' ? path.resolve() : path.dirname(path.resolve(output));
  const way = path.relative(folder, path.resolve(fileName));
  const steps = way.split(path.sep);
  const top = path.resolve(folder, ...steps.filter(step => step === '..'));
  const isPrivate =
    path.isAbsolute(way) || top === path.dirname(top) || os.homedir().startsWith(top + path.sep);
  const wasPiped = !path.extname(fileName) || fileName.startsWith(nameOf('-'));
  return isPrivate || wasPiped ? { kind: 'file' } : { kind: 'file', relative: steps.join('/') };
}
