import { runStart } from '../text/edits.js';
import type { Excerpt } from '../text/excerpt.js';
import { Lines } from '../text/lines.js';
import { scan } from './scanner.js';

const PRAGMA =
  /#\s*(?:(?:(?:ruff|flake8):\s*)?noqa|type:\s*ignore|pragma:\s*no cover)(?![\w-])[^#]*/gi;

/** Drops linters' pragmas from comments, and the line too where nothing else is on it. */
export function dropPragmas(excerpt: Excerpt, { cell = true } = {}): Excerpt {
  const { source: text } = excerpt;
  if (!/noqa|ignore|no cover/i.test(text)) {
    return excerpt;
  }
  const lines = new Lines(text);
  const kept: (string | undefined)[] = text.split('\n');
  let above = '';
  for (const { kind, from, to } of scan(text, { cell }).regions) {
    const comment = kind === 'comment' ? text.slice(from, to) : '';
    const rest = comment.replace(PRAGMA, '');
    if (rest !== comment) {
      const index = lines.indexOf(from);
      const line = text.slice(lines.starts[index], from) + rest;
      kept[index] = line.slice(0, runStart(line, line.length, ' \t')) || undefined;
      // Two blank lines in its place would be an empty cell.
      above = kept[index - 1] ?? above;
      if (
        kept[index] === undefined &&
        above === '' &&
        kept[index + 1] === '' &&
        index + 2 < kept.length
      ) {
        kept[index + 1] = undefined;
      }
    }
  }
  return {
    source: kept.filter(line => line !== undefined).join('\n'),
    origins: excerpt.origins.filter((_, index) => kept[index] !== undefined)
  };
}
