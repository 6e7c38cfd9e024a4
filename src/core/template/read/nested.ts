import { messageOf } from '../../errors.js';
import { templateError } from '../errors.js';
import { NESTING_LIMIT } from '../limits.js';
import type { NotebookTemplate, TemplateLoader } from '../types.js';
import { readTemplate } from './template.js';

/**
 * The template with those that its `template` slots name, loaded and read. A missing file, a
 * cycle and nesting deeper than 32 are each a `TemplateError` at the slot.
 *
 * @example
 * const whole = await resolveTemplate(template, async (path, from) => {
 *   const fileName = resolve(dirname(from), path);
 *   return { fileName, text: await readFile(fileName, 'utf8') };
 * });
 */
export async function resolveTemplate(
  template: NotebookTemplate,
  load: TemplateLoader
): Promise<NotebookTemplate> {
  // A template that is used in many places is read once, and remembers how deep it goes.
  const resolved = new Map<string, { template: NotebookTemplate; height: number }>();

  async function resolve(outer: NotebookTemplate, parents: string[]) {
    const chain = [...parents, outer.fileName];
    const nested = new Map<string, NotebookTemplate>();
    let height = 0;
    for (const { name, type, template: path, line, cell } of outer.slots) {
      if (type !== 'template') {
        continue;
      }
      const fail = (message: string) =>
        templateError(message, { fileName: outer.fileName, line, cell, slot: name });
      const { fileName, text } = await Promise.resolve()
        .then(() => load(path!, outer.fileName))
        .catch(error => {
          throw fail(
            `${name} needs the template ${path}, which cannot be loaded: ${messageOf(error)}`
          );
        });
      if (chain.includes(fileName)) {
        throw fail(
          `These templates use one another in a cycle: ${[...chain.slice(chain.indexOf(fileName)), fileName].join(' → ')}.`
        );
      }
      if (chain.length + (resolved.get(fileName)?.height ?? 0) > NESTING_LIMIT) {
        throw fail(
          `${name} nests templates deeper than the limit of ${NESTING_LIMIT}, starting from ${chain[0]}.`
        );
      }
      const inner = resolved.get(fileName) ?? (await resolve(readTemplate(text, fileName), chain));
      resolved.set(fileName, inner);
      nested.set(name, inner.template);
      height = Math.max(height, inner.height + 1);
    }
    return { template: { ...outer, nested }, height };
  }
  return (await resolve(template, [])).template;
}
