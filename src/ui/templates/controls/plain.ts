import { inputText, literalBounds, readInput } from '../../../core/template/index.js';
import { MASK } from '../../../core/template/secret-names.js';
import { checkbox, element } from '../../dom.js';
import type { Control, ControlOptions } from './control.js';

type Box = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

/** A box changes some text, such as a carriage return, so it is believed only after an edit. */
export function boxControl(box: Box, { slot, text, changed }: ControlOptions): Control {
  let current = text;
  box.classList.add('slotbook-FormInput');
  box.value = text;
  if (slot.default !== undefined && 'placeholder' in box) {
    box.placeholder = inputText(slot.default);
  }
  box.addEventListener('input', () => {
    // A browser calls half a number or date blank, which must not pass for the default.
    current = box.validity.badInput ? '…' : box.value;
    changed();
  });
  return { node: box, input: box, text: () => current };
}

export function lineBox(): HTMLInputElement {
  return element('input', { type: 'text', autocomplete: 'off', spellcheck: 'false' });
}

/** Text of any length: the box grows with its lines. */
export function textControl(options: ControlOptions): Control {
  const prose = options.type === 'markdown';
  const area = element('textarea', { spellcheck: String(prose) });
  area.classList.toggle('slotbook-mod-prose', prose);
  const control = boxControl(area, options);
  const fit = () => (area.rows = Math.min(12, area.value.split('\n', 12).length + (prose ? 2 : 0)));
  area.addEventListener('input', fit);
  fit();
  return control;
}

export function secretControl(options: ControlOptions): Control {
  // `new-password` keeps a browser from filling in the password of the Jupyter server.
  const box = element('input', { type: 'password', autocomplete: 'new-password' });
  const control = boxControl(box, options);
  box.placeholder &&= MASK;
  return control;
}

export function identifierControl(options: ControlOptions): Control {
  const box = lineBox();
  box.classList.add('slotbook-mod-code');
  return boxControl(box, options);
}

/** Starting on a date gives no input event, as its value is blank before and after. */
export function watchBadInput(box: HTMLInputElement): void {
  box.addEventListener('blur', () => {
    if (box.validity.badInput) {
      box.dispatchEvent(new Event('input'));
    }
  });
}

/** The browser's own control for a number, unless it would hide the starting text. */
export function numberControl(options: ControlOptions): Control {
  const { min = '', max = '' } = literalBounds(options.slot);
  const box = element('input', { type: 'number' });
  box.step = options.type === 'number' ? 'any' : '1';
  [box.min, box.max] = [String(min), String(max)];
  box.value = options.text;
  watchBadInput(box);
  return boxControl(box.value === options.text ? box : lineBox(), options);
}

export function choiceControl(options: ControlOptions): Control {
  const { slot, text, trans } = options;
  const choices = new Set((slot.choices ?? []).map(String));
  const blank = options.blank ?? (slot.required ? trans.__('Choose…') : trans.__('None'));
  const select = element(
    'select',
    {},
    slot.default === undefined && element('option', { value: '' }, blank),
    text !== '' && !choices.has(text) && element('option', { value: text }, text),
    ...[...choices].map(choice => element('option', { value: choice }, choice))
  );
  return boxControl(select, options);
}

export function booleanControl({ slot, type, text, changed }: ControlOptions): Control {
  let current = text === '' && slot.required ? 'False' : text;
  const reading = readInput(slot, { text: current, type });
  const box = checkbox(reading.state === 'valid' && reading.python === 'True', checked => {
    current = checked ? 'True' : 'False';
    changed();
  });
  box.indeterminate = reading.state !== 'valid';
  return { node: box, input: box, text: () => current };
}
