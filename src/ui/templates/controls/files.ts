import { messageOf } from '../../../core/errors.js';
import { foldText } from '../../../core/template/catalogue/search.js';
import { dialectOf } from '../../../core/template/index.js';
import { nearMatches } from '../../../core/text/suggestion.js';
import { element } from '../../dom.js';
import { browseButton } from '../buttons.js';
import type { Control, ControlOptions } from './control.js';
import { boxControl, lineBox } from './plain.js';
import { withSuggestions } from './suggestions.js';

/** A path that completes as it is typed, beside JupyterLab's file dialog. */
export function pathControl(options: ControlOptions): Control {
  const { files, folder, slot, textOf, trans } = options;
  const box = lineBox();
  const control = boxControl(box, options);
  const pick = () => files.pickFile(folder(), box.value);
  const complete = (typing: boolean) =>
    files.complete(folder(), typing ? box.value : box.value.replace(/[^/]*$/, ''));
  return {
    ...control,
    node: element(
      'div',
      { class: 'slotbook-FormRow' },
      withSuggestions(box, trans.__('Files'), complete, trans),
      browseButton(trans.__('Browse for %1', slot.label), box, pick)
    ),
    inspect: async () =>
      (await files.isMissing(
        folder(),
        slot.follows && slot.type === 'path' ? textOf(slot.name) : control.text()
      ))
        ? trans.__('There is no such file at present.')
        : undefined
  };
}

/** The columns of the file that another slot names. Any other name can be typed too. */
export function columnControl(options: ControlOptions): Control {
  const { files, folder, scope, signal, slot, textOf, trans } = options;
  const box = lineBox();
  const control = boxControl(box, options);
  const path = () => (slot.of ? textOf(slot.of) : '');
  const fileSlot = () => scope().template.slots.find(({ name }) => name === slot.of);
  const columns = () => {
    const [file, { template, inputs }] = [fileSlot(), scope()];
    const dialect = file ? dialectOf(template, file, inputs) : {};
    return files.columns(folder(), { path: path(), dialect }, signal);
  };
  const matching = async (typing: boolean) => {
    const typed = typing ? foldText(box.value) : '';
    const names = (await columns()) ?? [];
    return names.filter(name => foldText(name).includes(typed));
  };
  return {
    ...control,
    node: withSuggestions(box, trans.__('Columns'), matching, trans),
    async inspect() {
      try {
        const names = await columns();
        const name = control.text();
        if (!names || !name || names.includes(name)) {
          return undefined;
        }
        const [near] = nearMatches(name, names);
        return near
          ? trans.__('%1 has no such column. Did you mean %2?', path(), near)
          : trans.__('%1 has no such column.', path());
      } catch (error) {
        // The reading under the file's own field asks its question, or says what is wrong.
        return fileSlot()?.table
          ? undefined
          : trans.__('The columns could not be read. %1', messageOf(error));
      }
    }
  };
}
