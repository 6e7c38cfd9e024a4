import { Lines } from '../text/lines.js';
import { scan } from './scanner.js';

/** For each line that starts inside a string, the line on which that string starts. */
export function linesInStrings(source: string): Map<number, number> {
  const lines = new Lines(source);
  const inside = new Map<number, number>();
  for (const { kind, from, to } of scan(source).regions) {
    if (kind === 'string') {
      const [first, last] = [lines.indexOf(from), lines.indexOf(to - 1)];
      for (let index = first + 1; index <= last; index++) {
        inside.set(index, first);
      }
    }
  }
  return inside;
}

/** Indents every line but the first, and leaves the text of multi-line strings as it is. */
export function indentBlock(code: string, indent: string): string {
  if (indent === '') {
    return code;
  }
  const inside = linesInStrings(code);
  return code
    .split('\n')
    .map((line, index) => (index === 0 || inside.has(index) ? line : indent + line))
    .join('\n');
}

/** Whether there is more to `code` than blanks and comments. */
export function hasStatement(code: string): boolean {
  return /\S/.test(scan(code).skeleton);
}
