import { Widget } from '@lumino/widgets';
import { codeMenu } from './code-menu.js';
import { HistogramView, type ViewOptions } from './view.js';

export interface WidgetOptions extends Omit<ViewOptions, 'actions'> {
  /** Puts Python in a new cell. Without it, no code is offered. */
  insertCode?: (code: string) => void;
}

/** The histogram view as a Lumino widget. */
export class HistogramWidget extends Widget {
  private readonly view: HistogramView;

  constructor({ insertCode, ...options }: WidgetOptions) {
    super();
    this.addClass('slotbook-histogram-widget');
    this.view = new HistogramView({
      ...options,
      actions: context =>
        insertCode && context.subject.origin ? [codeMenu(context, insertCode)] : []
    });
    this.node.append(this.view.node);
    this.node.addEventListener('keydown', keepFromNotebook);
  }

  override dispose(): void {
    this.view.dispose();
    super.dispose();
  }
}

/**
 * To a notebook, plain keys are commands: an arrow leaves the cell, and D twice deletes it.
 * Shortcuts such as Ctrl+S and Shift+Enter still reach it, as does an Escape that closed nothing.
 */
function keepFromNotebook(event: KeyboardEvent): void {
  const { key, ctrlKey, metaKey, altKey, shiftKey } = event;
  const shortcut =
    ctrlKey || metaKey || altKey || (shiftKey && key === 'Enter') || key === 'Escape';
  if (event.defaultPrevented || !shortcut) {
    event.stopPropagation();
  }
}
