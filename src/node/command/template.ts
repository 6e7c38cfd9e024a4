import { readTemplate, resolveTemplate, type NotebookTemplate } from '../../core/template/index.js';
import { loadNested, readTemplateFile } from '../files/templates.js';

/** The template that a command was given, with those that it nests. `a.py:f` is the def `f`. */
export async function openTemplate(name: string): Promise<NotebookTemplate> {
  const [, file = name, definition] = /^(.*\.py):(\w+)$/.exec(name) ?? [];
  const { text, fileName } = await readTemplateFile(file);
  return resolveTemplate(readTemplate(text, fileName, { function: definition }), loadNested);
}
