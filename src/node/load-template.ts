import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { templateError } from '../core/template/errors.js';
import { checkTemplateBytes } from '../core/template/limits.js';
import { Template, type TemplateOptions } from '../core/template/script/template.js';
import type { TemplateFile } from '../core/template/types.js';
import { didYouMean } from '../core/text/suggestion.js';
import { decode } from './files/read.js';
import { explained } from './files/system-error.js';

export interface LoadOptions extends Pick<TemplateOptions, 'ignore'> {
  /** The folder of the templates. By default, the current one. */
  root?: string | URL;
}

/**
 * Reads `_name.py`. The underscore tells a reader that the file is not meant to be imported.
 *
 * @example
 * loadTemplate('block_demo', { root: 'templates' }).fillValues({ LIMIT: 3 }).finish();
 */
export function loadTemplate(name: string, { root = '.', ignore }: LoadOptions = {}): Template {
  const folder = typeof root === 'string' ? root : fileURLToPath(root);
  const { text, fileName } = readNamedTemplate(name, folder);
  return new Template(text, { ignore, fileName });
}

export function readNamedTemplate(name: string, folder: string): TemplateFile {
  const fileName = path.join(folder, path.dirname(name), `_${path.basename(name)}.py`);
  try {
    if (!existsSync(fileName)) {
      const known = readdirSync(folder).flatMap(file => /^_(.+)\.py$/.exec(file)?.[1] ?? []);
      throw templateError(`There is no template ${fileName}.${didYouMean(name, known)}`, {});
    }
    checkTemplateBytes(statSync(fileName).size, fileName);
    return { fileName, text: decode(readFileSync(fileName), fileName) };
  } catch (error) {
    throw explained(error, `read ${fileName}`);
  }
}
