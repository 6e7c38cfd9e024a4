import { attempt, SlotbookError } from '../../errors.js';
import { dataOf, parseYaml } from '../../json/yaml.js';
import type { Metadata } from '../types.js';

/** `echo=FALSE` is knitr's spelling. */
const KEY = /^([\w.-]+)\s*(?:[:=]|$)/;

function refuse(reason: string): never {
  throw new SlotbookError(reason);
}

function valueOf(text: string): unknown {
  const entry = attempt(SlotbookError, () =>
    dataOf(parseYaml(`value: ${text}`, refuse, { schema: 'failsafe' }), refuse)
  );
  return entry ? (entry as Metadata).value : text.trim();
}

/**
 * The entries of a YAML mapping, with every scalar as text. Each is parsed alone, so that a stray
 * colon in a caption cannot cost the `include: false` below it. One that is no YAML is its text.
 */
export function readEntries(lines: readonly string[]): Metadata {
  const entries = lines.join('\n').split(/\n(?=\w)/);
  return Object.fromEntries(
    entries.reverse().flatMap(entry => {
      const key = KEY.exec(entry.split('\n', 1)[0]);
      return key ? [[key[1], valueOf(entry.slice(key[0].length))]] : [];
    })
  );
}
