import { joinList, splitList } from '../../../core/template/index.js';
import { checkbox, element } from '../../dom.js';
import type { Control, ControlOptions } from './control.js';

/** A list of choices, as a check box for each. A given item that is no choice can be unticked. */
export function choicesControl({ slot, text, changed }: ControlOptions): Control {
  const given = splitList(text);
  const choices = [...new Set([...(slot.choices ?? []).map(String), ...given])];
  let current = text;
  const boxes = choices.map(choice =>
    checkbox(given.includes(choice), () => {
      const ticked = choices.filter((_, index) => boxes[index].checked);
      // No items is a value of its own where a blank would stand for the default.
      current = !ticked.length && slot.default === undefined ? '' : joinList(ticked);
      changed();
    })
  );
  const node = element(
    'div',
    { class: 'slotbook-FormChoices', role: 'group', tabindex: '-1' },
    ...boxes.map((box, index) => element('label', {}, box, choices[index]))
  );
  node.addEventListener('focus', () => boxes[0]?.focus());
  return { node, input: node, text: () => current };
}
