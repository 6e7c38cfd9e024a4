import type { TranslationBundle } from '@jupyterlab/translation';
import { element, setText, uniqueId } from '../dom.js';
import { browseButton } from './buttons.js';
import type { DataFiles } from './data-files.js';
import { messageNode } from './field.js';

export interface DestinationOptions {
  trans: TranslationBundle;
  files: DataFiles;
  name: string;
  onFolder(folder: string): void;
  onName(): void;
  onEnter(): void;
}

/** Where a new notebook goes. A blank name stands for the one that the template suggests. */
export class Destination {
  readonly node: HTMLElement;

  constructor({ trans, files, name, onFolder, onName, onEnter }: DestinationOptions) {
    const pick = () => files.pickFolder(this._folder.value);
    this._name.value = name;
    this._folder.placeholder = '/';
    this._folder.addEventListener('input', () => onFolder(this._folder.value));
    this._name.addEventListener('input', onName);
    this._folder.setAttribute('aria-describedby', this._warning.id);
    this._name.addEventListener('keydown', event => {
      if (event.key === 'Enter' && !event.isComposing) {
        onEnter();
      }
    });
    this.node = element(
      'div',
      { class: 'slotbook-FormDestination' },
      element('label', { for: this._folder.id }, trans.__('Folder')),
      element(
        'div',
        { class: 'slotbook-FormRow' },
        this._folder,
        browseButton(trans.__('Browse for a folder'), this._folder, pick)
      ),
      element('label', { for: this._name.id }, trans.__('File name')),
      this._name,
      this._warning
    );
  }

  get name(): string {
    return this._name.value.trim();
  }

  set folder(folder: string) {
    this._folder.value = folder;
  }

  set warning(text: string) {
    setText(this._warning, text);
  }

  suggest(name: string): void {
    this._name.placeholder = name;
  }

  private readonly _folder = box();
  private readonly _name = box();
  private readonly _warning = messageNode();
}

function box(): HTMLInputElement {
  return element('input', { id: uniqueId(), class: 'slotbook-FormInput', spellcheck: 'false' });
}
