/** What follows a cell marker, as in `# %% Title [markdown] tags=["a"]`. */
import { isRecord } from '../../json/values.js';
import type { Metadata } from '../types.js';
import { escapeUnprintable } from './lines.js';
import { ValueReader } from './option-value.js';

/** jupytext's key for options that it cannot read. It keeps them, to write them back. */
const UNREAD = 'incorrectly_encoded_metadata';
const KEY_CHARACTER = /[\w.@/-]/;
const BARE_KEY = /^[a-zA-Z_.][\w.]*$/;

interface Pair {
  start: number;
  key: string;
  value: unknown;
}

/** The `key=value` that ends the text. Values may hold `=`, so each is tried, from the right. */
function lastPair(text: string): Pair | undefined {
  // Nested false starts could make the search quadratic. No real line comes near this allowance.
  let allowance = 8 * text.length + 1000;
  for (let sign = text.lastIndexOf('='); sign > 0; sign = text.lastIndexOf('=', sign - 1)) {
    const end = text.slice(0, sign).trimEnd().length;
    let start = end;
    while (start > 0 && KEY_CHARACTER.test(text[start - 1])) {
      start--;
    }
    if (start < end && (start === 0 || text[start - 1] === ' ')) {
      const reader = new ValueReader(text.slice(sign + 1));
      const value = reader.read();
      if (value !== undefined) {
        return { start, key: text.slice(start, end), value };
      }
      if ((allowance -= reader.at) < 0) {
        break;
      }
    }
  }
  return undefined;
}

function readPairs(text: string): Metadata {
  const fromRight: [string, unknown][] = [];
  for (let rest = text.trim(); rest;) {
    const wordStart = rest.lastIndexOf(' ') + 1;
    const word = rest.slice(wordStart);
    const pair =
      BARE_KEY.test(word) && !rest.startsWith('--')
        ? { start: wordStart, key: word, value: undefined }
        : (lastPair(rest) ?? { start: 0, key: UNREAD, value: rest });
    fromRight.push([pair.key, pair.value]);
    rest = rest.slice(0, pair.start).trimEnd();
  }
  const options = new Map<string, unknown>();
  for (const [key, value] of fromRight.reverse()) {
    options.set(key, value === undefined ? (options.get(key) ?? null) : value);
  }
  return Object.fromEntries(options);
}

function splitTitle(text: string): [title: string, metadata: Metadata] {
  const brace = text.indexOf('{');
  const sign = text.indexOf('=');
  if (brace >= 0 && (sign < 0 || brace < sign)) {
    const json = text.slice(brace);
    const value = new ValueReader(json).read();
    return [text.slice(0, brace).trim(), isRecord(value) ? value : { [UNREAD]: json }];
  }
  const words = sign < 0 ? text.split(' ') : text.slice(0, sign).trimEnd().split(' ').slice(0, -1);
  // A word such as `.hidden` is an attribute, not the end of the title.
  const title = words
    .slice(0, words.findLastIndex(word => /^(?!\.)\s*\S/.test(word)) + 1)
    .join(' ');
  return [title, readPairs(text.slice(title.length))];
}

/** The metadata that a marker's options spell, with the cell's type as `cell_type`. */
export function readOptions(text: string): Metadata {
  const [heading, metadata] = splitTitle(text.trim());
  let title = heading;
  const type = ['markdown', 'raw', 'md'].find(name => title.includes(`[${name}]`));
  if (type) {
    title = title.replaceAll(`[${type}]`, '').trim();
    metadata.cell_type = type === 'raw' ? 'raw' : 'markdown';
  }
  if (type === 'md') {
    metadata.region_name = type;
  }
  // Spyder nests cells: `# %%%` is one level down.
  const depth = title.search(/[^%]|$/);
  if (depth) {
    metadata.cell_depth = depth;
    title = title.slice(depth).trim();
  }
  return title ? { ...metadata, title } : metadata;
}

function json(value: unknown): string {
  return escapeUnprintable(JSON.stringify(value));
}

/** The options for a cell: `key=value` where that is safe, and JSON otherwise. */
export function writeOptions(cellType: string, metadata: Metadata): string {
  const type = cellType === 'code' ? '' : `[${cellType}]`;
  const { title, ...untitled } = metadata;
  const isPlain = typeof title === 'string' && /^[\p{L}\d][\p{L}\d ,:'()-]*(?<! )$/u.test(title);
  const rest = isPlain ? untitled : metadata;
  const pairs = Object.entries(rest).map(([key, value]) => `${key}=${json(value)}`);
  const isSimple =
    Object.keys(rest).every(key => BARE_KEY.test(key)) &&
    pairs.every(pair => pair.indexOf('=') === pair.lastIndexOf('='));
  return [isPlain ? title : '', type, isSimple ? pairs.join(' ') : json(rest)]
    .filter(Boolean)
    .join(' ');
}
