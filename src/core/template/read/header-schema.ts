/** A template's header, which is `metadata.slotbook` of its notebook. */
import * as v from 'valibot';
import { mapOf, mapping, type Schema } from '../../json/validation.js';
import { DOUBT_CODES } from '../../run/doubts.js';
import { SLOT_TYPES } from '../types.js';

export const HEADER_VERSION = 2;

const option = <T>(schema: Schema<T>, description: string) =>
  v.optional(v.pipe(schema, v.description(description)));
const text = (description: string) => option(v.string(), description);
const flag = (description: string) => option(v.boolean(), description);
const bound = (description: string) =>
  option(v.union([v.number(), v.string()], 'a number or text'), description);

/** A mapping with no other keys. The fault of a key that does not belong lists those that do. */
function only<Entries extends v.ObjectEntries>(
  entries: Entries
): Schema<v.InferOutput<v.ObjectSchema<Entries, undefined>>> {
  const stray = v.never(`absent: ${Object.keys(entries).join(', ')}`);
  return v.pipe(mapping, v.objectWithRest(entries, stray) as never);
}

const scalar = v.union([v.string(), v.number(), v.boolean()], 'text or a number or true or false');

const SLOT = only({
  type: option(v.picklist(SLOT_TYPES), 'What the slot takes. Without it, its position decides.'),
  label: text('What the form calls the slot.'),
  description: text('A hint shown with the field.'),
  default: option(v.unknown(), 'What a blank field stands for.'),
  required: flag('False allows a blank field for a slot that has no default.'),
  choices: option(
    v.pipe(v.array(scalar), v.minLength(1, 'a list of 1 or more items')),
    'The values of a choice, or those that a list of choices picks from.'
  ),
  min: bound(
    'The least number, the earliest date, or the fewest items or uses. It may name a slot.'
  ),
  max: bound(
    'The greatest number, the latest date, or the most items or uses. It may name a slot.'
  ),
  of: text('The path slot whose file has the column or the value, or those of a list.'),
  column: text('The column that a value is from: its name, or that of a column slot.'),
  items: option(
    v.picklist([
      'text',
      'number',
      'integer',
      'boolean',
      'date',
      'path',
      'column',
      'value',
      'choice'
    ]),
    'The type of each item of a list.'
  ),
  template: text('The path of a nested template, relative to this one.'),
  repeat: flag('Whether a nested template may be used any number of times.')
});

export const HEADER = only({
  version: option(v.picklist([1, HEADER_VERSION]), 'The version of this format.'),
  title: text('What lists of templates call this one.'),
  description: text('What the template is for.'),
  output: text('The name to suggest for a new notebook, with slots in braces and no extension.'),
  period: text('The slot that says which period a run is for. Each is compared with the last.'),
  function: text('The function whose body is the template.'),
  keepPragmas: flag('Whether comments such as "# noqa" stay in the notebook.'),
  slots: option(
    mapOf(v.nullable(SLOT)),
    'The slots, in the order of the form. No other word is a slot.'
  ),
  report: option(mapOf(v.unknown()), 'Report options, passed on to the notebook.'),
  accept: option(v.array(v.picklist(DOUBT_CODES)), 'The kinds of doubt that hold no report.'),
  record: option(mapOf(v.unknown()), 'Left by an earlier template, and ignored.')
});

export type SlotDeclaration = v.InferOutput<typeof SLOT>;
export type Header = v.InferOutput<typeof HEADER>;
