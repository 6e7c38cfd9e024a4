import { didYouMean } from '../suggestion.js';
import { quoted, templateError } from './errors.js';
import { readOrDefault } from './inputs.js';
import type { Inputs, NotebookTemplate } from './types.js';

/** File systems allow 255 bytes, which a name shares with other values and its extension. */
const VALUE_BYTES = 100;

const PLACEHOLDER = /\{\{|\}\}|\{([^{}]*)\}/g;

/** The slots that a file name pattern uses. */
export function namesInPattern(pattern: string): string[] {
  return Array.from(pattern.matchAll(PLACEHOLDER), match => match[1]).filter(
    name => name !== undefined
  );
}

/** Text as part of one file's name, on Linux, macOS and Windows alike. */
function namePart(text: string): string {
  const safe = text
    .normalize('NFC')
    .replace(/[<>:"/\\|?*\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, '_');
  const { read } = new TextEncoder().encodeInto(safe, new Uint8Array(VALUE_BYTES));
  // A leading period hides a file or climbs out of its folder, and Windows drops a trailing one.
  return safe
    .slice(0, read)
    .trim()
    .replace(/^[.~]+|\.$/g, dots => '_'.repeat(dots.length));
}

/**
 * Fills the `{NAME}`s of a path. A value adds no folder and no character that a file system
 * refuses, so two values can give the same name. `{{` and `}}` are braces.
 *
 * @example
 * fillFileName('reports/{REGION}.html', template, { REGION: '../East' }); // 'reports/___East.html'
 */
export function fillFileName(pattern: string, template: NotebookTemplate, inputs: Inputs): string {
  const fillPart = (part: string) =>
    part.replace(PLACEHOLDER, (token, name?: string) => {
      if (name === undefined) {
        return token[0];
      }
      const fail = (reason: string) =>
        templateError(`The name ${quoted(pattern)} uses ${name}, which ${reason}`, { slot: name });
      const slot = template.slots.find(each => each.name === name);
      if (!slot || slot.type === 'template') {
        throw fail(
          `is not a slot with a value.${didYouMean(
            name,
            template.slots.map(each => each.name)
          )}`
        );
      }
      const reading = readOrDefault(slot, Object.hasOwn(inputs, name) ? inputs[name] : undefined);
      if (reading.state === 'invalid') {
        throw fail(`${reading.reason}.`);
      }
      return (reading.state === 'valid' && namePart(reading.text)) || '_';
    });
  return pattern.replace(/[^/\\]+/g, part => {
    const name = fillPart(part);
    return name !== part && /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i.test(name)
      ? `_${name}`
      : name;
  });
}
