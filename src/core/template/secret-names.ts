/** Names that mark a value as a secret. */
import { snakeCase } from '../text/case.js';
import type { Slot, SlotType } from './types.js';

/** What the name ends in. So `TOKEN_COUNT` and `PASSWORD_FILE` are no secrets, nor is `SORT_KEY`. */
const SECRET =
  /(?:pass(?:word|wd|phrase|code)|(?:^|_)(?:pwd|secret|token|credentials?|dsn)|(?:api|access|secret|private|account|signing|encryption|licen[cs]e|auth)_?(?:key|token)|(?:db|smtp|ftp|user|admin)_pass|conn(?:ection)?_?str(?:ing)?)_?\d*$/;

/** Says which secret it is, as in `DB_PASSWORD_PROD`. */
const QUALIFIER = /_(?:prod|production|live|staging|dev|test|old|new|value|plain|ro|rw)$/;

/** Whether a slot or a variable is named like a secret, as `DB_PASSWORD` and `apiKey` are. */
export function isSecretName(name: string): boolean {
  const words = /[a-z]/.test(name) ? snakeCase(name) : name.toLowerCase();
  return SECRET.test(words.replace(QUALIFIER, ''));
}

/** Wider, for where a false alarm costs nothing: `SECRET_KEY_BASE` and `TOKEN_COUNT` have one. */
export const hasSecretWord = (name: string): boolean =>
  name.split('_').some((_, last, words) => isSecretName(words.slice(0, last + 1).join('_')));

/** What a screen shows in place of a secret. */
export const MASK = '••••••';

const FREE_TYPES: SlotType[] = ['auto', 'text', 'integer', 'number'];

/** A slot that is chosen from a list, names a file or is code holds no secret, whatever its name. */
export const isSecretSlot = ({ name, type }: Pick<Slot, 'name' | 'type'>): boolean =>
  FREE_TYPES.includes(type) && isSecretName(name);

/** Values by name, less those that are named like secrets at any depth: for whatever is kept. */
export function withoutSecrets<Values extends object>(values: Values): Values {
  const text = JSON.stringify(values, (name, value) => (isSecretName(name) ? undefined : value));
  return JSON.parse(text);
}

/** Whether a text is like a key that a machine made, and unlike a word or a name in code. */
export const looksRandom = (value: string): boolean =>
  !/\s|^[a-z]*_[a-z_]*$/.test(value) &&
  value.length >= (/\d/.test(value) && /[a-z]/i.test(value) ? 8 : 20);
