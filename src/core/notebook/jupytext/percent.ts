/** The percent format: each cell starts at `# %%`. */
import { declaredType, isActive, quoteTrackerFor, type CellLines } from './cell.js';
import { endsInTwoBlanks, uncomment } from './lines.js';
import { readOptions } from './options.js';

const MARKER = /^\s*#\s*(?:%%+\s|(?:%%|<codecell>|In\[[\d ]*\]:?)\s*$)/;

interface Fence {
  sign: string;
  length: number;
  info: string;
}

function fenceOf(line: string): Fence | undefined {
  const text = uncomment(line);
  const match = /^ {0,3}(```+|~~~+)/.exec(text);
  return match
    ? { sign: match[1][0], length: match[1].length, info: text.slice(match[0].length).trim() }
    : undefined;
}

/** Tells, in constant time, whether some line after `index` closes a fence. */
function closingFences(lines: string[]): (fence: Fence, index: number) => boolean {
  const longestFrom = new Map<string, Uint32Array>();
  return ({ sign, length }, index) => {
    let longest = longestFrom.get(sign);
    if (!longest) {
      longestFrom.set(sign, (longest = new Uint32Array(lines.length + 1)));
      for (let i = lines.length - 1; i >= 0; i--) {
        const fence = fenceOf(lines[i]);
        longest[i] = Math.max(
          longest[i + 1],
          fence?.sign === sign && !fence.info ? fence.length : 0
        );
      }
    }
    return longest[index + 1] >= length;
  };
}

export function splitPercent(lines: string[], start: number): CellLines[] {
  const isClosedLater = closingFences(lines);

  function nextMarker({ from, type, options }: Omit<CellLines, 'to'>): number {
    const quotes = quoteTrackerFor(options);
    if (options) {
      quotes.take(lines[from - 1]);
    }
    // A fenced block in a text cell may hold `%%`, as Mermaid's comments do.
    let open: Fence | undefined;
    for (let i = from; i < lines.length; i++) {
      if (quotes.take(lines[i])) {
        continue;
      }
      const fence = type === 'code' ? undefined : fenceOf(lines[i]);
      if (open) {
        const closes: boolean =
          fence?.sign === open.sign && fence.length >= open.length && !fence.info;
        open = closes ? undefined : open;
      } else if (fence && !(fence.sign === '`' && fence.info.includes('`'))) {
        open = isClosedLater(fence, i) ? fence : undefined;
      } else if (MARKER.test(lines[i])) {
        return i;
      }
    }
    return lines.length;
  }

  const blocks: CellLines[] = [];
  for (let at = start; at < lines.length;) {
    const line = lines[at];
    const sign = line.indexOf('%%');
    const options = MARKER.test(line)
      ? readOptions(sign < 0 ? '' : line.slice(sign + 2))
      : undefined;
    const isRaw = options && !('cell_type' in options) && !isActive('ipynb', options);
    if (isRaw && options.active === '') {
      delete options.active;
    }
    const block = {
      from: options ? at + 1 : at,
      type: isRaw ? 'raw' : declaredType(options),
      options
    };
    const next = nextMarker(block);
    const gap = endsInTwoBlanks(lines, at, next) ? 2 : lines[next - 1] === '' ? 1 : 0;
    blocks.push({ ...block, to: next - gap });
    at = next;
  }
  return blocks;
}
