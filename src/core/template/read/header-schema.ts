import { flag, text } from '../../json/described.js';
import type { Schema } from '../../json/schema.js';
import { SLOT_TYPES } from '../types.js';

export const HEADER_VERSION = 2;

const bound = (description: string): Schema => ({ type: ['number', 'string'], description });

const SLOT: Schema = {
  type: ['object', 'null'],
  additionalProperties: false,
  properties: {
    type: {
      enum: SLOT_TYPES,
      description: 'What the slot takes. Without it, its position decides.'
    },
    label: text('What the form calls the slot.'),
    description: text('A hint shown with the field.'),
    default: { description: 'What a blank field stands for.' },
    required: flag('False allows a blank field for a slot that has no default.'),
    choices: {
      type: 'array',
      minItems: 1,
      items: { type: ['string', 'number', 'boolean'] },
      description: 'The values of a choice, or those that a list of choices picks from.'
    },
    min: bound(
      'The least number, the earliest date, or the fewest items or uses. It may name a slot.'
    ),
    max: bound(
      'The greatest number, the latest date, or the most items or uses. It may name a slot.'
    ),
    of: text('The path slot whose file has the column or the value, or those of a list.'),
    column: text('The column that a value is from: its name, or that of a column slot.'),
    items: {
      enum: ['text', 'number', 'integer', 'boolean', 'date', 'path', 'column', 'value', 'choice'],
      description: 'The type of each item of a list.'
    },
    template: text('The path of a nested template, relative to this one.'),
    repeat: flag('Whether a nested template may be used any number of times.')
  }
};

/** The JSON Schema of a template's header, which is `metadata.slotbook` of its notebook. */
export const TEMPLATE_HEADER_SCHEMA: Schema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'Slotbook template header',
  type: 'object',
  additionalProperties: false,
  properties: {
    version: {
      enum: [1, HEADER_VERSION],
      description:
        'The version of this format. Write 2 to have an older Slotbook refuse the template.'
    },
    title: text('What lists of templates call this one.'),
    description: text('What the template is for.'),
    output: text('The name to suggest for a new notebook, with slots in braces and no extension.'),
    function: text('The function whose body is the template.'),
    keepPragmas: flag('Whether comments such as "# noqa" stay in the notebook.'),
    slots: {
      type: 'object',
      additionalProperties: SLOT,
      description: 'The slots, in the order of the form. No other word is a slot.'
    },
    report: { type: 'object', description: 'Report options, passed on to the notebook.' },
    record: { type: 'object', description: 'Left by an earlier template, and ignored.' }
  }
};
