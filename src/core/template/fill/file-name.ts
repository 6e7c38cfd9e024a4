import { quoted } from '../../errors.js';
import { didYouMean } from '../../text/suggestion.js';
import { templateError } from '../errors.js';
import { holdsSecret, readSlot } from '../inputs/defaults.js';
import { isBlank } from '../inputs/reading.js';
import type { Inputs, NotebookTemplate } from '../types.js';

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

export interface FileNameOptions {
  /** Refuses a value that is a path, instead of replacing its separators. */
  strict?: boolean;
  /** Texts for names that are not slots, such as a table's other columns. */
  extra?: Readonly<Record<string, string>>;
}

/**
 * Fills the `{NAME}`s of a path. A value adds no folder and no character that a file system
 * refuses, so two values can give the same name. `{{` and `}}` are braces.
 *
 * @example
 * fillFileName('reports/{REGION}.html', template, { REGION: '../East' }); // 'reports/___East.html'
 */
export function fillFileName(
  pattern: string,
  template: NotebookTemplate,
  inputs: Inputs,
  { strict, extra = {} }: FileNameOptions = {}
): string {
  const fail = (name: string, reason: string) =>
    templateError(`The name ${quoted(pattern)} uses ${name}, which ${reason}`, { slot: name });

  function textOf(name: string): string {
    const slot = template.slots.find(each => each.name === name && each.type !== 'template');
    if (holdsSecret(template, name)) {
      throw fail(name, "is taken for a secret, and every reader sees a file's name.");
    }
    if (!slot && Object.hasOwn(extra, name)) {
      return extra[name];
    }
    if (!slot) {
      const known = [...template.slots.map(each => each.name), ...Object.keys(extra)];
      throw fail(name, `is not a slot with a value.${didYouMean(name, known)}`);
    }
    const reading = readSlot(template, slot, inputs);
    if (reading.state === 'invalid') {
      throw fail(name, `${reading.reason}.`);
    }
    return reading.state === 'valid' ? reading.text : '';
  }

  function fillName(token: string, name?: string): string {
    if (name === undefined) {
      return token[0];
    }
    const text = textOf(name);
    if (strict && /[/\\]|^\s*\.\.\s*$/.test(text)) {
      throw fail(name, `is ${quoted(text)} and would lead out of the folder.`);
    }
    return namePart(text) || '_';
  }

  return pattern.replace(/[^/\\]+/g, part => {
    const name = part.replace(PLACEHOLDER, fillName);
    return name !== part && /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i.test(name)
      ? `_${name}`
      : name;
  });
}

/** The types whose values are plain enough to name a file. */
const NAMING_TYPES = ['text', 'number', 'integer', 'date', 'column', 'list'];

/**
 * A few of the values that were given, to tell one report of a template from the next. Files name
 * it only if nothing else does.
 */
export function valuesForName(template: NotebookTemplate, inputs: Inputs): string[] {
  const values = template.slots
    .filter(slot => !isBlank(slot, inputs[slot.name]) && !holdsSecret(template, slot.name))
    .map(slot => readSlot(template, slot, inputs))
    .filter(reading => reading.state === 'valid');
  const words = values.filter(({ type }) => NAMING_TYPES.includes(type)).map(({ text }) => text);
  const stems = values
    .filter(({ type }) => type === 'path')
    .map(({ text }) => text.replace(/^.*[/\\]|\.[^/\\]*$/g, ''));
  const short = (texts: string[]) => texts.filter(text => /^.{1,40}$/.test(text));
  return (short(words).length ? short(words) : short(stems)).slice(0, 3).map(namePart);
}
