import { repr } from '../../python/literal.js';
import type { Inputs, NotebookTemplate } from '../types.js';
import { localToday, relativeDate } from './dates.js';
import { soundInputOf } from './defaults.js';
import { inputText, isTypedInput, splitList } from './reading.js';
import { rewriteInputs } from './uses.js';

/**
 * The inputs with the day that each relative date means, also where it is a slot's default, so
 * that they give the same notebook on any later day.
 *
 * @example
 * fixDates(template, { START: 'start of last month' }, '2024-03-15'); // { START: '2024-02-01' }
 */
export function fixDates(template: NotebookTemplate, given: Inputs, today = localToday()): Inputs {
  return rewriteInputs(template, given, use => {
    const { slot } = use;
    const input = soundInputOf(use.template, slot, use.inputs);
    const type = isTypedInput(input) ? input.type : slot.type;
    const isList = type === 'list' && slot.items === 'date';
    const texts = isList ? splitList(inputText(input)) : type === 'date' ? [inputText(input)] : [];
    const days = texts.map(text => relativeDate(text, today) ?? text);
    if (days.every((day, index) => day === texts[index])) {
      return undefined;
    }
    const text = isList ? repr(days) : days[0];
    return isTypedInput(input) ? { text, type } : text;
  });
}
