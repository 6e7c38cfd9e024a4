import { Lines, type Place } from './lines.js';

/** Text made from a file's by dropping parts, such as a Markdown cell without its comment signs. */
export interface Excerpt {
  source: string;
  /** For each line of `source`: its line in the file, from 1, and how many columns it lost. */
  origins: { line: number; shift: number }[];
}

/** Text that stands in the file from `line` on, with `shifts` columns taken off its first lines. */
export function excerptFrom(source: string, line = 1, shifts: readonly number[] = []): Excerpt {
  const origins = new Lines(source).starts.map((_, i) => ({
    line: line + i,
    shift: shifts[i] ?? 0
  }));
  return { source, origins };
}

/** The excerpt that `read` makes up, when it was read from `written`, which starts at `index`. */
export function excerptOfLines(read: string[], written: string[], index: number): Excerpt {
  const shifts = read.map((line, i) => written[i].length - line.length);
  return excerptFrom(read.join('\n'), index + 1, shifts);
}

/** Where a line and column of an excerpt are in its file. A line past the end counts as the last. */
export function placeInFile(
  { origins }: Pick<Excerpt, 'origins'>,
  { line = 1, column = 1 }: Partial<Place>
): Place {
  const origin = origins[Math.min(line, origins.length) - 1] ?? { line: 1, shift: 0 };
  return { line: origin.line, column: column + origin.shift };
}
