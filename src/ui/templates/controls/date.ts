import { literalBounds, readInput } from '../../../core/template/index.js';
import { button, element, setText } from '../../dom.js';
import type { Control, ControlOptions } from './control.js';
import { boxControl, lineBox, watchBadInput } from './plain.js';
import { withSuggestions } from './suggestions.js';

/** They are the template engine's words, so they are not translated. */
const OFFERED = [
  'today',
  'yesterday',
  '7 days ago',
  '30 days ago',
  ...['month', 'week', 'quarter', 'year'].flatMap(unit => [
    `start of last ${unit}`,
    `end of last ${unit}`,
    `start of this ${unit}`,
    `end of this ${unit}`
  ])
];

/** The browser's calendar, or a box for words such as `start of last month`. A letter opens that. */
export function dateControl(options: ControlOptions): Control {
  const { slot, trans } = options;
  const unbounded = { ...slot, min: undefined, max: undefined, default: undefined };
  const dateOf = (text: string) => {
    const reading = readInput(unbounded, { text, type: 'date' });
    return reading.state === 'valid' ? reading.text : '';
  };
  const box = lineBox();
  const control = boxControl(box, options);
  const { min = '', max = '' } = literalBounds(slot);
  [box.min, box.max] = [String(min), String(max)];
  watchBadInput(box);

  const suggest = async (typing: boolean) => {
    const words = typing ? box.value.toLowerCase().split(/\s+/) : [];
    // Enter must not swap a complete `3 days ago` for the `30 days ago` that also matches it.
    const complete = typing && dateOf(box.value) !== '';
    return OFFERED.filter(text => !complete && words.every(word => text.includes(word))).map(
      text => ({ text, detail: dateOf(text) })
    );
  };
  const combo = withSuggestions(box, trans.__('Relative dates'), suggest, trans);

  function setType(type: 'date' | 'text', text: string): void {
    box.type = type;
    box.value = text;
    combo.setEnabled(type === 'text');
    box.title = type === 'date' ? trans.__('Type a letter for a date such as "today".') : '';
    setText(toggle, type === 'date' ? trans.__('Relative') : trans.__('Calendar'));
  }

  function switchTo(type: 'date' | 'text', text: string): void {
    setType(type, text);
    box.focus();
    box.dispatchEvent(new Event('input'));
  }

  // The keyboard needs no stop here: a letter leaves the calendar, and the box takes any date.
  const toggle = button({ class: 'slotbook-FormButton slotbook-mod-quiet', tabindex: '-1' }, () => {
    if (box.type === 'text') {
      switchTo('date', dateOf(box.value));
    } else {
      setType('text', box.value);
      box.focus();
      box.select();
      box.click();
    }
  });
  box.addEventListener('keydown', event => {
    const isLetter =
      /^[a-z]$/i.test(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey;
    if (box.type === 'date' && isLetter) {
      event.preventDefault();
      switchTo('text', event.key);
    }
  });
  setType(dateOf(options.text) === options.text ? 'date' : 'text', options.text);

  return {
    ...control,
    node: element('div', { class: 'slotbook-FormRow' }, combo, toggle),
    hint(effective) {
      const date = dateOf(effective);
      return date && date !== effective.trim() ? trans.__('Today this is %1.', date) : '';
    }
  };
}
