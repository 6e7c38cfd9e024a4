import type { JsonPath } from '../../json/decoding.js';
import { isRecord } from '../../json/values.js';
import type { Metadata } from '../../notebook/types.js';
import { didYouMean } from '../../text/suggestion.js';
import { quoted } from '../errors.js';
import { HEADER_VERSION, TEMPLATE_HEADER_SCHEMA, type Schema } from './header-schema.js';
import type { Slot } from '../types.js';

export type SlotDeclaration = Partial<
  Pick<
    Slot,
    | 'type'
    | 'label'
    | 'description'
    | 'required'
    | 'choices'
    | 'min'
    | 'max'
    | 'of'
    | 'items'
    | 'template'
    | 'repeat'
  >
> & { default?: unknown };

export interface Header {
  title?: string;
  description?: string;
  output?: string;
  function?: string;
  keepPragmas?: boolean;
  slots?: Record<string, SlotDeclaration | null>;
  report?: Metadata;
}

/** Something wrong at a path below `metadata.slotbook`. */
export interface HeaderFault {
  path: JsonPath;
  message: string;
}

const KINDS: Record<string, string> = {
  object: 'a mapping',
  array: 'a list',
  string: 'text',
  number: 'a number',
  boolean: 'true or false',
  null: 'empty'
};

const kindOf = (value: unknown) =>
  value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;

function shown(value: unknown): string {
  return typeof value === 'string'
    ? quoted(value)
    : typeof value === 'object'
      ? KINDS[kindOf(value)]
      : String(value);
}

function* faultsIn(value: unknown, schema: Schema, path: JsonPath): Generator<HeaderFault> {
  const subject = ['slotbook', ...path].slice(path.length ? 1 : 0).join('.');
  const fault = (reason: string, at = path) => ({
    path: at,
    message: `In the header, ${subject} ${reason}`
  });
  const types = [schema.type ?? []].flat();
  if (types.length > 0 && !types.includes(kindOf(value))) {
    const expected = types.filter(type => type !== 'null').map(type => KINDS[type]);
    yield fault(`must be ${expected.join(' or ')}, but is ${shown(value)}.`);
  } else if (schema.enum && !schema.enum.includes(value)) {
    const hint = typeof value === 'string' ? didYouMean(value, schema.enum.map(String)) : '';
    yield fault(`is ${shown(value)}, but must be one of: ${schema.enum.join(', ')}.${hint}`);
  } else if (Array.isArray(value) && schema.items) {
    if (value.length < (schema.minItems ?? 0)) {
      yield fault('must not be empty.');
    }
    for (const [index, item] of value.entries()) {
      yield* faultsIn(item, schema.items, [...path, index]);
    }
  } else if (isRecord(value) && schema.additionalProperties !== undefined) {
    const known = schema.properties ?? {};
    for (const [key, item] of Object.entries(value)) {
      const inner = Object.hasOwn(known, key) ? known[key] : schema.additionalProperties;
      if (inner) {
        yield* faultsIn(item, inner, [...path, key]);
      } else {
        const hint =
          didYouMean(key, Object.keys(known)) || ` It takes: ${Object.keys(known).join(', ')}.`;
        yield fault(`has no option ${quoted(key)}.${hint}`, [...path, key]);
      }
    }
  }
}

/** Where a header departs from its schema. With no faults it is a `Header`. */
export function headerFaults(header: unknown): HeaderFault[] {
  const version = isRecord(header) ? header.version : undefined;
  if (typeof version === 'number' && version > HEADER_VERSION) {
    const message = `The header has version ${version}, and this Slotbook reads version ${HEADER_VERSION}. Update Slotbook.`;
    return [{ path: ['version'], message }];
  }
  return [...faultsIn(header, TEMPLATE_HEADER_SCHEMA, [])];
}
