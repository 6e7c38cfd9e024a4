import { tryJson } from '../../json/values.js';
import {
  type Input,
  type Inputs,
  inputText,
  isAnswerName,
  type NotebookTemplate,
  type Slot
} from '../index.js';
import { isDerived } from './defaults.js';
import { withoutSecrets } from '../secret-names.js';
import { FOLDER_PARAMETER, TEMPLATE_PARAMETER, VALUE_PREFIX } from './link-parameters.js';

/** The query string of a link that opens a form as it now stands, but for its secrets. */
export function linkQuery(template: string, folder: string, inputs: Inputs): string {
  const query = new URLSearchParams({ [TEMPLATE_PARAMETER]: template });
  if (folder) {
    query.set(FOLDER_PARAMETER, folder);
  }
  for (const [name, input] of Object.entries(withoutSecrets(inputs))) {
    if (Array.isArray(input)) {
      query.set(VALUE_PREFIX + name, JSON.stringify(input));
    } else if (input !== undefined && !isDerived(input)) {
      const type = typeof input === 'string' ? '' : `:${input.type}`;
      query.set(VALUE_PREFIX + name + type, inputText(input));
    }
  }
  return query.toString();
}

/** An address without a link's parameters, so that a reload does not open the form again. */
export function withoutLink(address: string): string {
  const url = new URL(address);
  for (const key of [...url.searchParams.keys()]) {
    if (key === TEMPLATE_PARAMETER || key === FOLDER_PARAMETER || key.startsWith(VALUE_PREFIX)) {
      url.searchParams.delete(key);
    }
  }
  return url.href;
}

/** The inputs that a link gives, and the names in it that are not slots of the template. */
export function readLinkInputs(
  query: URLSearchParams,
  template: NotebookTemplate
): { inputs: Inputs; unknown: string[] } {
  const given = new Map<string, unknown>();
  for (const [key, text] of query) {
    if (key.startsWith(VALUE_PREFIX)) {
      const [name, type] = key.slice(VALUE_PREFIX.length).split(':');
      given.set(name, template.nested.has(name) ? tryJson(text) : { text, type });
    }
  }
  const inputs = admitInputs(Object.fromEntries(given), template);
  return { inputs, unknown: [...given.keys()].filter(name => !Object.hasOwn(inputs, name)) };
}

/**
 * Keeps, of values from elsewhere, only what the template's form could itself have given. So a
 * link cannot turn a text slot into code, and values kept for an older template still open.
 */
export function admitInputs(values: unknown, template: NotebookTemplate): Inputs {
  const given = new Map(Object.entries(values ?? {}));
  const answers = [...given]
    .filter(([name]) => isAnswerName(template, name))
    .map(([name, value]) => [name, typeof value === 'string' ? value : Object(value).text])
    .filter(([, text]) => typeof text === 'string');
  const slots = template.slots
    .map(slot => [slot.name, admit(given.get(slot.name), slot, template)])
    .filter(([, input]) => input !== undefined);
  return Object.fromEntries([...slots, ...answers]);
}

function admit(value: unknown, slot: Slot, template: NotebookTemplate): Input | undefined {
  const nested = template.nested.get(slot.name);
  if (nested) {
    return Array.isArray(value) ? value.map(use => admitInputs(use, nested)) : undefined;
  }
  if (typeof value === 'string') {
    return value;
  }
  const { text, type, follows, standsFor } = (value ?? {}) as Record<string, unknown>;
  if (typeof text !== 'string' || standsFor !== undefined) {
    return undefined;
  }
  if (follows) {
    return slot.follows && slot.type === 'path' ? { text, type: 'path', follows: true } : undefined;
  }
  // A column of text can hold `1`, which then has to be marked as text.
  const types = slot.type === 'value' ? ['text' as const] : slot.alternatives;
  const offered = types.find(alternative => alternative === type);
  return offered ? { text, type: offered } : text;
}
