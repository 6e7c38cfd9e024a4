/** In the light format, `# + text` may open a cell with that title, or be an item of a list. */
import { isCodaTitle } from '../coda-title.js';
import { isBlank } from './lines.js';

const OPENER = /^#\s*\+/;
const CLOSER = /^# -+\s*$/;
const WITH_OPTIONS = /^\s*(?:$|\{)|\[(?:markdown|md|raw)\]|\w=\S|\b(?:tags|when|each)\s*=/;

/**
 * The indices of the lines that are items: those with no options, which continue a paragraph or
 * are in one that no code follows. A line that has its own `# -` further on is a marker.
 */
export function findBullets(lines: readonly string[]): Set<number> {
  const unmarked = new Set<number>();
  let [closerAhead, endsInBlank] = [false, true];
  for (let index = lines.length - 1; index >= 0; index--) {
    const line = lines[index];
    if (OPENER.test(line)) {
      if (endsInBlank && !closerAhead) {
        unmarked.add(index);
      }
      closerAhead = false;
    } else if (CLOSER.test(line)) {
      closerAhead = true;
    } else if (line[0] !== '#') {
      endsInBlank = isBlank(line);
    }
  }

  const bullets = new Set<number>();
  lines.forEach((line, index) => {
    const text = OPENER.test(line) ? line.replace(OPENER, '') : '';
    if (WITH_OPTIONS.test(text) || isCodaTitle(text)) {
      return;
    }
    const above = lines[index - 1] ?? '';
    const continues = above[0] === '#' && !CLOSER.test(above);
    const isListed = OPENER.test(lines[index + 1] ?? '');
    if (continues || isListed || unmarked.has(index)) {
      bullets.add(index);
    }
  });
  return bullets;
}
