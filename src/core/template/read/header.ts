import { quoted } from '../../errors.js';
import { newerVersion, readStored } from '../../json/stored.js';
import type { Fault } from '../../json/validation.js';
import { describeValue, type JsonPath } from '../../json/values.js';
import { didYouMean } from '../../text/suggestion.js';
import { HEADER, type Header } from './header-schema.js';

/** Something wrong at a path below `metadata.slotbook`. */
export interface HeaderFault {
  path: JsonPath;
  message: string;
}

function inWords({ path, expected, value, known }: Fault): HeaderFault {
  const stray = /^absent: (.*)/.exec(expected)?.[1].split(', ');
  const subject = (stray ? path.slice(0, -1) : path).join('.') || 'slotbook';
  const names = stray ?? known?.map(String) ?? [];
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
  return readStored(
    {
      // The second version only adds to the first.
      versions: [HEADER, HEADER],
      handWritten: true,
      newer: (found, known) =>
        complain([{ path: ['version'], message: newerVersion('The header', found, known) }]),
      damaged: faults => complain(faults.map(inWords))
    },
    json
  );
}
