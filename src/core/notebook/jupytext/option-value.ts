import { attempt } from '../../errors.js';
import { MAX_DEPTH } from '../../json/values.js';

const CONSTANTS = new Map<string, unknown>([
  ['true', true],
  ['True', true],
  ['false', false],
  ['False', false],
  ['null', null],
  ['None', null]
]);
/** Lazy, since a group repeated for each escape would overflow the stack on a very long line. */
const STRING = /(?<quote>["'])[^]*?(?<!\\)(?:\\\\)*\k<quote>/;
const WORD = /[-+]?[\w.]+(?:(?<=\d[eE])[-+]\d+)?/;
/** It is empty at the end and at a comment. */
const TOKEN = new RegExp(`[ \\t]*(${STRING.source}|${WORD.source}|[^#]?)`, 'y');
const NUMBER = /^[-+]?(?:0+|[1-9]\d*|(?:\d+\.\d*|\.\d+|\d+(?=e))(?:e[-+]?\d+)?)$/i;
const ESCAPE = /\\(?:x(\p{AHex}{2})|u(\p{AHex}{4})|(.))/gsu;
const ESCAPED: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
class NotAValue {}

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
  private token = '';

  constructor(private readonly text: string) {}

  /** The value that the whole text spells, or undefined. */
  read(): unknown {
    this.take();
    return attempt(NotAValue, () => this.sequence('', 0));
  }

  /** Gives the present token, and moves on to the next. */
  private take(): string {
    const { token } = this;
    TOKEN.lastIndex = this.at;
    this.token = TOKEN.exec(this.text)![1];
    this.at = TOKEN.lastIndex;
    return token;
  }

  private accept(token: string): boolean {
    return this.token === token && this.take() === token;
  }

  /** Calls `item` for each item up to `closer`, and tells whether there was a comma. */
  private items(closer: string, item: () => void): boolean {
    let commas = false;
    while (!this.accept(closer)) {
      item();
      if (this.accept(',')) {
        commas = true;
      } else if (this.token !== closer) {
        throw new NotAValue();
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
        throw new NotAValue();
      }
      entries.push([String(key), this.value(depth)]);
    });
    return Object.fromEntries(entries);
  }

  private value(depth: number): unknown {
    if (depth > MAX_DEPTH / 2) {
      throw new NotAValue();
    }
    const token = this.take();
    if (token === '{') {
      return this.mapping(depth + 1);
    }
    if (token === '[' || token === '(') {
      return this.sequence(token === '[' ? ']' : ')', depth + 1);
    }
    if (/^['"][^]/.test(token)) {
      return unescape(token.slice(1, -1));
    }
    if (CONSTANTS.has(token)) {
      return CONSTANTS.get(token);
    }
    if (NUMBER.test(token) && Number.isFinite(Number(token))) {
      return Number(token);
    }
    throw new NotAValue();
  }
}
