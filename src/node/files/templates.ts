import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { SlotbookError } from '../../core/errors.js';
import { readTemplate, resolveTemplate } from '../../core/template/index.js';
import { checkTemplateBytes } from '../../core/template/limits.js';
import type { NotebookTemplate, TemplateFile } from '../../core/template/types.js';
import { didYouMean } from '../../core/text/suggestion.js';
import { BUILT_IN_TEMPLATES } from '../../generated/templates.js';
import { nameOf, readText } from './read.js';

const BUILT_IN = 'builtin:';

function builtIn(name: string): TemplateFile | undefined {
  const key = [name, `${name}.py`].find(each => Object.hasOwn(BUILT_IN_TEMPLATES, each));
  return key === undefined
    ? undefined
    : { fileName: BUILT_IN + key, text: BUILT_IN_TEMPLATES[key] };
}

function noSuchTemplate(name: string): SlotbookError {
  const names = Object.keys(BUILT_IN_TEMPLATES).map(file => path.basename(file, '.py'));
  const hint = didYouMean(name, names) || ` The built-in ones are ${names.join(', ')}.`;
  return new SlotbookError(`There is no file or built-in template "${name}".${hint}`);
}

/** The text of a template, given a path, a built-in name, or `-` for stdin. */
export async function readTemplateFile(name: string): Promise<TemplateFile> {
  const isBare = /^\w+$/.test(name) && !existsSync(name);
  if (isBare || name.startsWith(BUILT_IN)) {
    const wanted = isBare ? name : name.slice(BUILT_IN.length);
    return builtIn(wanted) ?? Promise.reject(noSuchTemplate(wanted));
  }
  const text = await readText(name, checkTemplateBytes);
  // A template's format follows from its extension, which a pipe lacks.
  const isPipedNotebook = !path.extname(name) && /^\s*\{\s*"/.test(text);
  return { fileName: nameOf(name) + (isPipedNotebook ? '.ipynb' : ''), text };
}

/** Finds the template that another names. Links are followed, so that a cycle has one spelling. */
export async function loadNested(name: string, from: string): Promise<TemplateFile> {
  if (name.startsWith(BUILT_IN) || from.startsWith(BUILT_IN)) {
    return readTemplateFile(name.startsWith(BUILT_IN) ? name : BUILT_IN + name);
  }
  const file = path.resolve(path.dirname(from), name);
  const text = await readText(file, checkTemplateBytes);
  return { fileName: path.relative('.', realpathSync(file)), text };
}

/** The template that a job was given, with those that it nests. `a.py:f` is the def `f`. */
export async function openTemplate(name: string): Promise<NotebookTemplate> {
  const [, file = name, definition] = /^(.*\.py):(\w+)$/.exec(name) ?? [];
  const { text, fileName } = await readTemplateFile(file);
  return resolveTemplate(readTemplate(text, fileName, { function: definition }), loadNested);
}
