import { MAX_DEPTH } from '../../json/values.js';

const CONSTANTS = new Map<string, unknown>([
  ['true', true],
  ['True', true],
  ['false', false],
  ['False', false],
  ['null', null],
  ['None', null]
]);
const WORD = /[-+]?[\w.]+(?:(?<=\d[eE])[-+]\d+)?/y;
const NUMBER = /^[-+]?(?:0+|[1-9]\d*|(?:\d+\.\d*|\.\d+|\d+(?=e))(?:e[-+]?\d+)?)$/i;
const ESCAPE = /\\(?:x(\p{AHex}{2})|u(\p{AHex}{4})|(.))/gsu;
const ESCAPED: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const NOT_A_VALUE = Symbol('not a value');

function unescape(text: string): string {
  return text.replace(ESCAPE, (all, byte?: string, unit?: string, char?: string) =>
    char === undefined
      ? String.fromCharCode(parseInt(byte ?? unit ?? '', 16))
      : (ESCAPED[char] ?? ('\\\'"/'.includes(char) ? char : all))
  );
}

/** Reads the value of a cell option, which may be written in JSON or as a Python literal. */
export class ValueReader {
  /** How far reading got, also when it failed. */
  at = 0;

  constructor(private readonly text: string) {}

  /** The value that the whole text spells, or undefined. */
  read(): unknown {
    try {
      return this.sequence('', 0);
    } catch (error) {
      if (error === NOT_A_VALUE) {
        return undefined;
      }
      throw error;
    }
  }

  /** The next character that is not a space; nothing at the end or at a comment. */
  private peek(): string {
    while (this.text[this.at] === ' ' || this.text[this.at] === '\t') {
      this.at++;
    }
    return this.text[this.at] === '#' ? '' : (this.text[this.at] ?? '');
  }

  private accept(char: string): boolean {
    const found = this.peek() === char;
    this.at += found ? char.length : 0;
    return found;
  }

  /** Calls `item` for each item up to `closer`, and tells whether there was a comma. */
  private items(closer: string, item: () => void): boolean {
    let commas = false;
    while (!this.accept(closer)) {
      item();
      if (this.accept(',')) {
        commas = true;
      } else if (this.peek() !== closer) {
        throw NOT_A_VALUE;
      }
    }
    return commas;
  }

  private sequence(closer: string, depth: number): unknown {
    const values: unknown[] = [];
    const commas = this.items(closer, () => values.push(this.value(depth)));
    const isList = commas || closer === ']' || (closer === ')' && !values.length);
    return isList ? values : values[0];
  }

  private mapping(depth: number): unknown {
    const entries: [string, unknown][] = [];
    this.items('}', () => {
      const key = this.value(depth);
      if (!this.accept(':')) {
        throw NOT_A_VALUE;
      }
      entries.push([String(key), this.value(depth)]);
    });
    return Object.fromEntries(entries);
  }

  private string(quote: string): string {
    const start = this.at;
    for (; this.at < this.text.length; this.at += this.text[this.at] === '\\' ? 2 : 1) {
      if (this.text[this.at] === quote) {
        return unescape(this.text.slice(start, this.at++));
      }
    }
    throw NOT_A_VALUE;
  }

  private word(): unknown {
    WORD.lastIndex = this.at;
    const word = WORD.exec(this.text)?.[0] ?? '';
    this.at += word.length;
    if (CONSTANTS.has(word)) {
      return CONSTANTS.get(word);
    }
    if (NUMBER.test(word) && Number.isFinite(Number(word))) {
      return Number(word);
    }
    throw NOT_A_VALUE;
  }

  private value(depth: number): unknown {
    if (depth > MAX_DEPTH / 2) {
      throw NOT_A_VALUE;
    }
    const char = this.peek();
    if (!char || !'{[("\''.includes(char)) {
      return this.word();
    }
    this.at++;
    if (char === '{') {
      return this.mapping(depth + 1);
    }
    return char === '[' || char === '('
      ? this.sequence(char === '[' ? ']' : ')', depth + 1)
      : this.string(char);
  }
}
