/** The values that slotbook/literals.py sends. */
import { inputsFromData } from '../../core/template/inputs/values-file.js';
import { readConstant } from '../../core/python/constants.js';
import { Day, Remade, repr, str, Tuple } from '../../core/python/literal.js';
import { templateError } from '../../core/template/errors.js';
import { inputsFromValues } from '../../core/template/inputs/from-data.js';
import type { Input, Inputs, NotebookTemplate, Slot } from '../../core/template/types.js';

export type EncodedValues = Record<string, string | { literal: string }>;

export function decodeValues(values: EncodedValues): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(values).map(([slot, encoded]) => {
      const value =
        typeof encoded === 'string' ? encoded : readConstant(encoded.literal, { data: true });
      if (value === undefined) {
        throw templateError(`${slot} is too large or too deeply nested to be written.`, { slot });
      }
      return [slot, value];
    })
  );
}

export function dayText({ year, month, day }: Day): string {
  return [year, month, day].map((part, i) => String(part).padStart(i ? 2 : 4, '0')).join('-');
}

/** What a person would type for a value. A data frame holds its dates as midnights. */
function asTyped(value: unknown, type?: Slot['type']): unknown {
  if (value instanceof Day) {
    return dayText(value);
  }
  if (value instanceof Remade) {
    const isDay = value.maker.startsWith('datetime.') && type !== 'text';
    return isDay ? value.text.replace(/ 00:00:00$/, '') : value.text;
  }
  const items = value instanceof Tuple ? value.items : value;
  return Array.isArray(items) ? items.map(item => asTyped(item, type)) : value;
}

/** With no declared type, a value keeps its own. A path is text, as it is from a form. */
function ownType(value: unknown): Input | undefined {
  if (value instanceof Day) {
    return { text: dayText(value), type: 'date' };
  }
  if (value instanceof Remade && value.maker === 'pathlib.Path') {
    return { text: value.text, type: 'text' };
  }
  const isOwn = value instanceof Remade || value instanceof Tuple;
  return isOwn ? { text: repr(value), type: 'json' } : undefined;
}

function inputsOf(
  template: NotebookTemplate,
  values: [name: unknown, value: unknown][],
  place: string
): Inputs {
  const slots = new Map(template.slots.map(slot => [slot.name, slot]));
  return Object.assign(
    {},
    ...values.map(([key, value]): Inputs => {
      const name = str(key);
      const [slot, nested] = [slots.get(name), template.nested.get(name)];
      const uses = value instanceof Tuple ? value.items : [value].flat();
      if (nested && uses.every(use => use instanceof Map)) {
        return { [name]: uses.map(use => inputsOf(nested, [...use], place)) };
      }
      if (!slot) {
        const text = value === null ? '' : str(asTyped(value));
        return inputsFromData(template, { [name]: text }, place);
      }
      const isFree = slot.type === 'auto';
      const own = isFree ? ownType(value) : undefined;
      const given = isFree ? value : asTyped(value, slot.items ?? slot.type);
      return own ? { [name]: own } : inputsFromValues(template, { [name]: given });
    })
  );
}

/** The inputs that a form would give for Python's values. */
export function inputsFromPython(
  template: NotebookTemplate,
  values: EncodedValues,
  place = 'values'
): Inputs {
  return inputsOf(template, Object.entries(decodeValues(values)), place);
}
