import { PathExt } from '@jupyterlab/coreutils';
import type { ISettingRegistry } from '@jupyterlab/settingregistry';
import { Signal } from '@lumino/signaling';

/** The values of schema/templates.json. */
export class TemplateSettings {
  readonly changed = new Signal<this, void>(this);
  readonly ready: Promise<void>;
  folders: readonly string[] = ['templates'];
  formatCode = true;
  rememberValues = true;

  constructor(loading: Promise<ISettingRegistry.ISettings> | undefined) {
    this.ready = Promise.resolve(loading).then(
      settings => {
        if (settings) {
          this.read(settings);
          settings.changed.connect(this.read, this);
        }
      },
      error => console.warn('Slotbook could not load its settings, and uses the defaults.', error)
    );
  }

  private read({ composite }: ISettingRegistry.ISettings): void {
    const typed = (composite.folders as string[]).filter(folder => folder.trim());
    this.folders = typed.map(tidyFolder);
    this.formatCode = composite.formatCode as boolean;
    this.rememberValues = composite.rememberValues as boolean;
    this.changed.emit();
  }
}

/** A folder as the Contents API names it: no slash at either end, and blank for the root. */
export function tidyFolder(folder: string): string {
  return PathExt.resolve('/', folder.trim());
}
