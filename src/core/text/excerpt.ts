import type { Place } from './file-error.js';

/** Text that was taken out of a file, such as a Markdown cell without its comment signs. */
export interface Passage {
  source: string;
  /** The line of the file, from 1, that holds the first line of `source`. */
  line: number;
  /** For each line of `source`, how many characters were taken off the file's line. */
  margins: number[];
}

/** Where a line and column of a passage, both from 1, are in its file. */
export function placeInFile(passage: Passage, line: number, column: number): Place {
  return { line: passage.line + line - 1, column: column + (passage.margins[line - 1] ?? 0) };
}

/** The passage that `read` makes up, when it was read from `written`, which starts at `index`. */
export function passageOf(read: string[], written: string[], index: number): Passage {
  return {
    source: read.join('\n'),
    line: index + 1,
    margins: read.map((line, i) => written[i].length - line.length)
  };
}
