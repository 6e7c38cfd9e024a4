import type { TranslationBundle } from '@jupyterlab/translation';
import { isSecretSlot } from '../../../core/template/secret-names.js';
import { choicesControl } from './choices.js';
import { codeControl } from './code.js';
import type { Control, ControlFactory, ControlOptions, InputType } from './control.js';
import { dateControl } from './date.js';
import { columnControl, pathControl } from './files.js';
import { listControl } from './list.js';
import {
  booleanControl,
  choiceControl,
  identifierControl,
  numberControl,
  secretControl,
  textControl
} from './plain.js';
import { valueControl } from './column-value.js';

const CONTROLS: Record<InputType, ControlFactory> = {
  auto: textControl,
  json: textControl,
  text: textControl,
  markdown: textControl,
  number: numberControl,
  integer: numberControl,
  date: dateControl,
  boolean: booleanControl,
  choice: choiceControl,
  list: options =>
    options.slot.items === 'choice' ? choicesControl(options) : listControl(options, createControl),
  path: pathControl,
  column: columnControl,
  value: valueControl,
  identifier: identifierControl,
  expression: codeControl,
  code: codeControl,
  // A slot whose template is loaded gets a form of its own in place of a control.
  template: textControl
};

export function createControl(options: ControlOptions): Control {
  const { slot, type } = options;
  const isSecret = type !== 'json' && isSecretSlot({ name: slot.name, type });
  return (isSecret ? secretControl : CONTROLS[type])(options);
}

export function typeNames(trans: TranslationBundle): Record<InputType | 'none', string> {
  return {
    value: trans.__('value of a column'),
    auto: trans.__('automatic'),
    none: 'None',
    json: 'JSON',
    text: trans.__('text'),
    markdown: 'Markdown',
    number: trans.__('number'),
    integer: trans.__('whole number'),
    date: trans.__('date'),
    boolean: trans.__('true or false'),
    choice: trans.__('choice'),
    list: trans.__('list'),
    path: trans.__('path'),
    column: trans.__('column'),
    identifier: trans.__('Python name'),
    expression: trans.__('Python expression'),
    code: trans.__('Python code'),
    template: trans.__('template')
  };
}
