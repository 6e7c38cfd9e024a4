import { DisposableDelegate, type IDisposable } from '@lumino/disposable';
import { Signal } from '@lumino/signaling';
import type { ITemplateSources, TemplateSource } from './tokens.js';

const OWN_IDS = ['workspace', 'team', 'builtin'];

/** The sources that other extensions have added. */
export class SourceRegistry implements ITemplateSources {
  readonly changed = new Signal<this, void>(this);
  readonly sources = new Map<string, TemplateSource>();

  add(source: TemplateSource): IDisposable {
    const { id } = source;
    if (OWN_IDS.includes(id) || this.sources.has(id)) {
      throw new Error(`There is already a template source with the id "${id}".`);
    }
    this.sources.set(id, source);
    this.refresh();
    return new DisposableDelegate(() => {
      this.sources.delete(id);
      this.refresh();
    });
  }

  refresh(): void {
    this.changed.emit();
  }
}
