import { quoted } from '../../errors.js';
import type { Check, Fault } from '../../json/checks.js';
import { checkOf } from '../../json/schema.js';
import { newerVersion, readStored } from '../../json/stored.js';
import { describeValue, type JsonPath } from '../../json/values.js';
import type { Metadata } from '../../notebook/types.js';
import { didYouMean } from '../../text/suggestion.js';
import type { Slot } from '../types.js';
import { TEMPLATE_HEADER_SCHEMA } from './header-schema.js';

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
    | 'column'
    | 'items'
    | 'template'
    | 'repeat'
  >
> & { default?: unknown };

export interface Header {
  version?: number;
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

function inWords({ path, expected, value, known, stray }: Fault): HeaderFault {
  const subject = (stray ? path.slice(0, -1) : path).join('.') || 'slotbook';
  const names = known?.map(String) ?? [];
  const word = stray ? String(path.at(-1)) : value;
  const hint = typeof word === 'string' ? didYouMean(word, names) : '';
  const reason = stray
    ? `has no option ${quoted(String(word))}.${hint || ` It takes: ${names.join(', ')}.`}`
    : known
      ? `is ${describeValue(value)}, but must be one of: ${names.join(', ')}.${hint}`
      : `must be ${expected}, but is ${Array.isArray(value) && !value.length ? 'an empty list' : describeValue(value)}.`;
  return { path, message: `In the header, ${subject} ${reason}` };
}

/** The header that `json` is. Where it departs from its schema, `complain` gets every fault. */
export function checkHeader(json: unknown, complain: (faults: HeaderFault[]) => never): Header {
  const check = checkOf(TEMPLATE_HEADER_SCHEMA) as Check<Header>;
  return readStored(
    {
      // The second version only adds to the first.
      versions: [check, check],
      handWritten: true,
      newer: (found, known) =>
        complain([{ path: ['version'], message: newerVersion('The header', found, known) }]),
      damaged: faults => complain(faults.map(inWords))
    },
    json
  );
}
