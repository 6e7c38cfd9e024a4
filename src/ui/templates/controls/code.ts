import { CodeEditor } from '@jupyterlab/codeeditor';
import { element } from '../../dom.js';
import type { Control, ControlOptions } from './control.js';
import { textControl } from './plain.js';

/** JupyterLab's own editor, for `code` and `expression`. */
export function codeControl(options: ControlOptions): Control {
  const { editorFactory, type, text, changed } = options;
  if (!editorFactory) {
    const control = textControl(options);
    control.node.classList.add('slotbook-mod-code');
    return control;
  }
  const node = element('div', {
    class: 'slotbook-FormInput slotbook-FormEditor',
    'data-type': type
  });
  const model = new CodeEditor.Model({ mimeType: 'text/x-ipython' });
  model.sharedModel.setSource(text);
  const editor = editorFactory({
    host: node,
    model,
    config: { lineNumbers: false, lineWrap: true, tabFocusable: true }
  });
  model.sharedModel.changed.connect(changed);
  // In a form, Tab goes to the next field. The editor would take it to indent.
  node.addEventListener('keydown', event => event.key === 'Tab' && event.stopPropagation(), true);
  const input = node.querySelector<HTMLElement>('[contenteditable]') ?? node;
  input.tabIndex = 0;
  return {
    node,
    input,
    text: () => model.sharedModel.getSource(),
    dispose() {
      editor.dispose();
      model.dispose();
    }
  };
}
