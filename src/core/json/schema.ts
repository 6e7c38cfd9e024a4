/** The part of JSON Schema that a format needs where editors check it too. */
import { type Check, listOf, mapOf, oneOf, refuse } from './checks.js';

export interface Schema {
  $schema?: string;
  title?: string;
  description?: string;
  type?: string | string[];
  enum?: readonly unknown[];
  properties?: Record<string, Schema>;
  additionalProperties?: false | Schema;
  items?: Schema;
  minItems?: number;
}

const KINDS: Record<string, string> = {
  object: 'a mapping',
  array: 'a list',
  string: 'text',
  number: 'a number',
  boolean: 'true or false'
};

export function checkOf(schema: Schema): Check<unknown> {
  const { properties = {}, additionalProperties: others, items } = schema;
  const types = [schema.type ?? []].flat();
  const entry = (value: unknown, key: string) => {
    const inner = Object.hasOwn(properties, key) ? properties[key] : others;
    return inner
      ? checkOf(inner)(value)
      : refuse('absent', value, { stray: true, known: Object.keys(properties) });
  };
  return value => {
    const kind = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
    if (types.length > 0 && !types.includes(kind)) {
      refuse(types.flatMap(type => KINDS[type] ?? []).join(' or '), value);
    }
    if (kind === 'array' && items) {
      return listOf(checkOf(items), schema.minItems)(value);
    }
    if (kind === 'object' && others !== undefined) {
      return mapOf(entry)(value);
    }
    return schema.enum ? oneOf(schema.enum)(value) : value;
  };
}
