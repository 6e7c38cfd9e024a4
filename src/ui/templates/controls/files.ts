import { folderIcon } from '@jupyterlab/ui-components';
import { messageOf } from '../../../core/errors.js';
import { nearMatches } from '../../../core/text/suggestion.js';
import { element } from '../../dom.js';
import { iconButton } from '../buttons.js';
import type { Control, ControlOptions } from './control.js';
import { boxControl, lineBox } from './plain.js';
import { withSuggestions } from './suggestions.js';

/** A path that completes as it is typed, beside JupyterLab's file dialog. */
export function pathControl(options: ControlOptions): Control {
  const { files, folder, slot, trans } = options;
  const box = lineBox();
  const control = boxControl(box, options);
  const browse = async () => {
    const path = await files.pickFile(folder(), box.value);
    if (path !== undefined) {
      box.value = path;
      box.dispatchEvent(new Event('input'));
    }
    box.focus();
  };
  const complete = (typing: boolean) =>
    files.complete(folder(), typing ? box.value : box.value.replace(/[^/]*$/, ''));
  return {
    ...control,
    node: element(
      'div',
      { class: 'slotbook-FormRow' },
      withSuggestions(box, trans.__('Files'), complete),
      iconButton(trans.__('Browse for %1', slot.label), () => void browse(), folderIcon)
    ),
    inspect: async () =>
      (await files.isMissing(folder(), control.text()))
        ? trans.__('There is no such file at present.')
        : undefined
  };
}

/** The columns of the file that another slot names. Any other name can be typed too. */
export function columnControl(options: ControlOptions): Control {
  const { files, folder, slot, textOf, trans } = options;
  const box = lineBox();
  const control = boxControl(box, options);
  const path = () => (slot.of ? textOf(slot.of) : '');
  const matching = async (typing: boolean) => {
    const typed = typing ? box.value.toLowerCase() : '';
    const names = (await files.columns(folder(), path())) ?? [];
    return names.filter(name => name.toLowerCase().includes(typed));
  };
  return {
    ...control,
    node: withSuggestions(box, trans.__('Columns'), matching),
    async inspect() {
      try {
        const names = await files.columns(folder(), path());
        const name = control.text();
        if (!names || !name || names.includes(name)) {
          return undefined;
        }
        const [near] = nearMatches(name, names);
        return near
          ? trans.__('%1 has no such column. Did you mean %2?', path(), near)
          : trans.__('%1 has no such column.', path());
      } catch (error) {
        return trans.__('The columns could not be read. %1', messageOf(error));
      }
    }
  };
}
