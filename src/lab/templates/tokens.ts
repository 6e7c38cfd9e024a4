import { Token } from '@lumino/coreutils';
import type { IDisposable } from '@lumino/disposable';
import type { TemplateSource } from '../../core/template/catalogue/source.js';

export type { TemplateListing, TemplateSource } from '../../core/template/catalogue/source.js';

/**
 * Lets another extension offer templates in Slotbook's lists, commands and links.
 *
 * @example
 * sources.add({
 *   id: 'acme',
 *   label: 'Acme',
 *   list: async () => [{ path: 'hello.py' }],
 *   read: async () => 'print(GREETING)'
 * });
 */
export interface ITemplateSources {
  /** Adds a source until the result is disposed of. Throws if its id is taken. */
  add(source: TemplateSource): IDisposable;
  /** Has the sources listed again now, rather than within a few seconds. */
  refresh(): void;
}

export const ITemplateSources = new Token<ITemplateSources>(
  'slotbook:ITemplateSources',
  'Adds sources of templates to Slotbook.'
);
