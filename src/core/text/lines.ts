import { countWhile } from '../bisection.js';
import { runEnd, runStart, type Span } from './edits.js';

/** Everything that Python's `splitlines`, and so IPython, takes for the end of a line. */
// eslint-disable-next-line no-control-regex
export const LINE_BREAK = /\r\n|[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]/;

/** Source as Python sees it: no byte order mark, and `\n` between lines. */
export function normalise(source: string): string {
  return source.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
}

/** A line and a column, both counted from 1. */
export interface Place {
  line: number;
  column: number;
}

/** Finds the line of an offset in logarithmic time, however long the line is. */
export class Lines {
  readonly starts = [0];

  constructor(private readonly text: string) {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
      this.starts.push(at + 1);
    }
  }

  /** The line that holds `offset`, from 0. */
  indexOf(offset: number): number {
    return Math.max(0, countWhile(this.starts, start => start <= offset) - 1);
  }

  /** A line without its line break. */
  span(index: number): Span {
    return { from: this.starts[index], to: (this.starts[index + 1] ?? this.text.length + 1) - 1 };
  }

  placeOf(offset: number): Place {
    const index = this.indexOf(offset);
    return { line: index + 1, column: offset - this.starts[index] + 1 };
  }

  around(offset: number): Span {
    return this.span(this.indexOf(offset));
  }

  indentAt(offset: number): string {
    const { from } = this.around(offset);
    return this.text.slice(from, runEnd(this.text, from, ' \t'));
  }

  /** Whether only blanks, or only `filler`, stand before `offset` on its line. */
  opens(offset: number, filler = ' \t'): boolean {
    return (this.text[runStart(this.text, offset, filler) - 1] ?? '\n') === '\n';
  }

  /** Whether only blanks stand after `offset` on its line. */
  closes(offset: number): boolean {
    return (this.text[runEnd(this.text, offset, ' \t')] ?? '\n') === '\n';
  }
}
