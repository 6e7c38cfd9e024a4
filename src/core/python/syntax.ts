import { parsePython } from './roles.js';
import { matchAt, scan, STRING_START } from './scanner.js';

/** Valid Python that the grammar rejects, and what to parse in its place. */
const GAPS: [pattern: RegExp, standIn: string][] = [
  [/(?<=^|\n)([ \t]*)@.*/g, '@a'],
  [/(?<=^|\n)([ \t]*)case\b.*:(?=[ \t]*(?:\n|$))/g, 'case _:'],
  [/(?<=^|\n)([ \t]*)match\b.*:(?=[ \t]*\n)/g, 'match a:'],
  [/(?<=^|\n)([ \t]*)(?:async +)?(?:with\b|for\b(?=.*\*)).*:(?=[ \t]*\n)/g, 'if a:'],
  [/()\bfor [\w ,]{0,200}\*[\w ,]{1,200}(?= in\b)/g, 'for a'],
  [/()\blambda\b[\w*/,= ]{1,200}:/g, 'lambda:']
];

function withoutGaps(skeleton: string): string {
  const standIn = (code: string, [pattern, text]: (typeof GAPS)[number]) =>
    code.replace(pattern, (found, indent: string) =>
      (indent + text).padEnd(found.length).slice(0, found.length)
    );
  return GAPS.reduce(standIn, skeleton);
}

/** The offset of the first thing in IPython source that does not parse. Magics are not read. */
export function firstSyntaxError(source: string): number | undefined {
  const { skeleton, regions } = scan(source);
  const open = regions.find(({ kind, from, to }) => {
    const start = kind === 'string' ? matchAt(STRING_START, source, from) : null;
    return start && !source.slice(from + start[0].length, to).endsWith(start[2]);
  });
  let first = open?.from;
  // IPython takes the common indent off a cell.
  const indent = /^[ \t]*(?=\S)/m.exec(skeleton)?.[0] ?? '';
  const prefix = indent && 'if 0:\n';
  parsePython(`${prefix}${withoutGaps(skeleton)}\n`).iterate({
    enter({ type, from }) {
      if (type.isError) {
        first = Math.min(first ?? Infinity, Math.max(0, from - prefix.length), source.length);
      }
    }
  });
  return first;
}
