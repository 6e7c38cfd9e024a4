/** JSON with errors that have a place. Engines differ in whether and how they tell one. */
import { FileError } from '../text/file-error.js';
import { Lines } from '../text/lines.js';
import type { JsonPath } from './values.js';

const SPACE = /[ \t\r\n]*/y;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null/y;
/** Python writes these, though they are not JSON. */
const NOT_FINITE = /NaN|-?Infinity/y;
// eslint-disable-next-line no-control-regex -- JSON forbids them in strings.
const PLAIN_TEXT = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Walks JSON text without recursion, and throws at the first thing that does not belong. */
class Walk {
  at = 0;
  readonly path: (string | number)[] = [];
  readonly notFinite: [from: number, to: number][] = [];

  constructor(
    private readonly text: string,
    private readonly fileName: string
  ) {}

  /** Calls `visit` at the start of each value, until it returns true. */
  run(visit: () => boolean = () => false): void {
    do {
      this.skip(SPACE);
      if (visit()) {
        return;
      }
      if (!this.enter()) {
        this.leave();
      }
    } while (this.path.length);
    this.skip(SPACE);
    if (this.at < this.text.length) {
      this.fail('the end of the file');
    }
  }

  /** Passes a whole value, or goes to the first item inside it and returns true. */
  private enter(): boolean {
    const from = this.at;
    if (this.accept('[')) {
      return !this.accept(']') && this.path.push(0) > 0;
    }
    if (this.accept('{')) {
      return !this.accept('}') && this.path.push(this.key()) > 0;
    }
    if (this.skip(NOT_FINITE)) {
      this.notFinite.push([from, this.at]);
    } else if (!this.skip(SCALAR)) {
      this.string('a value');
    }
    return false;
  }

  /** Goes to the next item, out of as many lists and mappings as end here. */
  private leave(): void {
    for (let step = this.path.pop(); step !== undefined; step = this.path.pop()) {
      if (this.accept(',')) {
        this.path.push(typeof step === 'number' ? step + 1 : this.key());
        return;
      }
      const closer = typeof step === 'number' ? ']' : '}';
      if (!this.accept(closer)) {
        this.fail(`"," or "${closer}"`);
      }
    }
  }

  private key(): string {
    const key = this.string('a name in double quotes');
    return this.accept(':') ? key : this.fail('":"');
  }

  private string(expected: string): string {
    if (!this.accept('"')) {
      this.fail(expected);
    }
    const from = this.at;
    do {
      this.skip(PLAIN_TEXT);
    } while (this.skip(ESCAPE));
    if (this.text[this.at] !== '"') {
      this.fail(this.text[this.at] === '\\' ? 'a valid escape' : 'a closing quote');
    }
    return this.text.slice(from, this.at++);
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const found = pattern.test(this.text);
    this.at = found ? pattern.lastIndex : this.at;
    return found;
  }

  private accept(char: string): boolean {
    this.skip(SPACE);
    const found = this.text[this.at] === char;
    this.at += found ? 1 : 0;
    return found;
  }

  private fail(expected: string): never {
    const ahead = this.text.slice(this.at, this.at + 12);
    const reason = !ahead
      ? 'The file ends before its JSON does. It may have been cut short.'
      : ahead.startsWith('<<<<<<<')
        ? 'The file has an unresolved merge conflict.'
        : `This is not valid JSON: expected ${expected}, found ${JSON.stringify(ahead)}.`;
    throw new FileError(this.fileName, reason, new Lines(this.text).placeOf(this.at));
  }
}

/** Parses JSON, taking Python's `NaN` and `Infinity` for null. */
export function parseJson(text: string, fileName: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const walk = new Walk(text, fileName);
    walk.run();
    const starts = [0, ...walk.notFinite.map(([, to]) => to)];
    return JSON.parse(
      starts.map((from, i) => text.slice(from, walk.notFinite[i]?.[0])).join('null')
    );
  }
}

/** The offset of the value at each path of valid JSON, found in one pass. */
export function offsetsInJson(text: string, paths: JsonPath[]): (number | undefined)[] {
  const offsets = new Map<string, number>();
  const wanted = new Set(paths.map(path => path.join('\n')));
  const deepest = paths.reduce((depth, path) => Math.max(depth, path.length), 0);
  const walk = new Walk(text, '');
  walk.run(() => {
    const key = walk.path.length <= deepest ? walk.path.join('\n') : undefined;
    if (key !== undefined && wanted.has(key)) {
      offsets.set(key, walk.at);
    }
    return offsets.size === wanted.size;
  });
  return paths.map(path => offsets.get(path.join('\n')));
}
