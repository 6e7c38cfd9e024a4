/**
 * How a data file is to be read. Each answer is an input of its own, such as `DATA_PATH.decimal`,
 * so that whatever carries inputs carries the answers too.
 */
import { DIALECT_OPTIONS, dialectOfKeywords, wrongAnswer } from '../../table/answers.js';
import type { Dialect } from '../../table/table.js';
import { snakeCase } from '../../text/case.js';
import type { Inputs, NotebookTemplate, Slot } from '../types.js';
import { readSlot } from './defaults.js';
import { inputText } from './reading.js';

/** The keywords of `slotbook.read_table` that answer a question about a file. */
export const ANSWERS = DIALECT_OPTIONS.map(snakeCase);

export const answerNames = (slot: string): string[] => ANSWERS.map(answer => `${slot}.${answer}`);

/** Whether `name` is an answer for a file that the template, or one that it nests, reads. */
export function isAnswerName(template: NotebookTemplate, name: string): boolean {
  return template.slots.some(slot => slot.type === 'path' && answerNames(slot.name).includes(name));
}

/** The answers that are given for a slot, as keywords. A delimiter may be a blank. */
export function answerKeywords(inputs: Inputs, slot: string): [string, string][] {
  return ANSWERS.map((answer): [string, string] => [
    answer,
    inputText(inputs[`${slot}.${answer}`])
  ]).filter(([, text]) => text !== '');
}

const asDialect = (keywords: [string, string][]): Dialect =>
  dialectOfKeywords(Object.fromEntries(keywords));

/**
 * The answers among `inputs` for the file of a `path` slot.
 *
 * @example
 * answersOf({ 'DATA_PATH.date_order': 'dmy' }, 'DATA_PATH'); // { dateOrder: 'dmy' }
 */
export function answersOf(inputs: Inputs, slot: string): Dialect {
  return asDialect(answerKeywords(inputs, slot));
}

/**
 * The inputs with `dialect` in place of the answers that they had for a slot.
 *
 * @example
 * withAnswers({}, 'DATA_PATH', { decimal: ',' }); // { 'DATA_PATH.decimal': ',' }
 */
export function withAnswers(inputs: Inputs, slot: string, dialect: Dialect): Inputs {
  const names = answerNames(slot);
  return Object.fromEntries([
    ...Object.entries(inputs).filter(([name]) => !names.includes(name)),
    ...DIALECT_OPTIONS.map((option, index) => [names[index], dialect[option]]).filter(
      ([, text]) => text !== undefined
    )
  ]);
}

/** Whether the file of a slot may be read by `slotbook.read_table`, here or in a nested template. */
export function readsTable({ slots, nested }: NotebookTemplate, name: string): boolean {
  return nested.size > 0 || slots.some(slot => slot.name === name && slot.table);
}

/** Why an answer is of no use, if it is not. One that a nested template inherits may go unused. */
export function answerFault(
  template: NotebookTemplate,
  slot: Slot,
  keyword: string,
  text: string,
  isNested: boolean
): string | undefined {
  const wrong = wrongAnswer(dialectOfKeywords({ [keyword]: text }));
  if (wrong) {
    return `the ${wrong}`;
  }
  const hasValues = template.slots.some(
    ({ of, column }) => of === slot.name && column !== undefined
  );
  const isChecked = hasValues || template.period !== undefined;
  return isNested || isChecked || readsTable(template, slot.name)
    ? undefined
    : 'the template does not pass it to slotbook.read_table.';
}

/** The texts of a call's argument, which is written in the template or is a slot. */
export function textsOf(template: NotebookTemplate, inputs: Inputs, argument: string): string[] {
  const slot = template.slots.find(({ name }) => name === argument);
  if (!slot) {
    return [argument];
  }
  const reading = readSlot(template, slot, inputs);
  return reading.state === 'valid' ? (reading.items ?? [reading]).map(({ text }) => text) : [];
}

/** How the notebook will read a `path` slot's file: by its call's own keywords, and the answers. */
export function dialectOf(template: NotebookTemplate, slot: Slot, inputs: Inputs): Dialect {
  const own = ANSWERS.flatMap((answer): [string, string][] => {
    const argument = slot.table?.keywords[answer];
    const [text] = argument === undefined ? [] : textsOf(template, inputs, argument);
    return text === undefined ? [] : [[answer, text]];
  });
  return asDialect([...own, ...answerKeywords(inputs, slot.name)]);
}

/** The columns of a `path` slot's file that the notebook will keep as they are typed. */
export function textColumnsOf(template: NotebookTemplate, slot: Slot, inputs: Inputs): string[] {
  return (slot.table?.text ?? []).flatMap(argument => textsOf(template, inputs, argument));
}
