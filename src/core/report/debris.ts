/** What an output shows only because of how its code was written, which means nothing without it. */
import { COLOUR, mergeStreams } from '../notebook/quotes.js';
import { bundleOf, joinText, textAt, type Cell, type Output } from '../notebook/types.js';

/** What the calls of matplotlib, seaborn and pandas' plots return. */
const PLOT_PART =
  /<(?:Axes\w*[:> ]|Figure size |\w+Container object |a list of \d+ |(?:matplotlib|mpl_toolkits|seaborn)\.|Legend\b)|\bText\(-?[\d.]+(?:e[-+]?\d+)?, /;
const PLOT_RESULT = /^(?:[[({<]|array\(|Text\()/;
/** These return bare numbers. */
const LIMITS = /\.(?:(?:set_)?[xyz]lim|axis|[xy]ticks|set_[xyz]tick\w+)\(.*\)\s*$/;

/** The first line of a warning of Python's, which names a file on the kernel's machine. */
const WARNING = /^(?:[/~<]|[A-Za-z]:\\|\\\\)[^\n]*?:\d+: (\w*Warning:[^]*)/;

/** How far below its first line a warning's quoted code is looked for. */
const LONGEST_WARNING = 12;

/** A warning's message may have several lines. It ends with the line of code, which is indented. */
function withoutWarnings(text: string, said: Set<string>): string {
  const lines = text.split('\n');
  const warningAt = (at: number) => WARNING.exec(lines[at].replace(COLOUR, ''))?.[1];
  const kept: string[] = [];
  for (let at = 0; at < lines.length; at++) {
    const first = warningAt(at);
    if (first === undefined) {
      kept.push(lines[at]);
      continue;
    }
    let end = at;
    for (let next = at + 1; next < lines.length && next <= at + LONGEST_WARNING; next++) {
      if (warningAt(next) !== undefined || (end > at && !lines[next].startsWith('  '))) {
        break;
      }
      end = lines[next].startsWith('  ') ? next : end;
    }
    said.add(
      [first, ...lines.slice(at + 1, end)].join(' ').replace(/\s+/g, ' ').trim().slice(0, 300)
    );
    at = end;
  }
  return kept.join('\n');
}

function isPlotResult(output: Output, { source }: Cell): boolean {
  if (output.output_type === 'stream' || output.output_type === 'error') {
    return false;
  }
  const text = textAt(output.data, 'text/plain');
  const isPlain = Object.keys(output.data).length === 1 && PLOT_RESULT.test(text);
  const isResult = output.output_type === 'execute_result';
  return isPlain && (PLOT_PART.test(text) || (isResult && LIMITS.test(joinText(source))));
}

/** The outputs that remain of a cell whose code is left out, and was that of `original`. */
export function withoutDebris(
  outputs: readonly Output[],
  original: Cell,
  warn: (message: string) => void
): Output[] {
  const hasPicture = outputs.some(output =>
    Object.keys(bundleOf(output)).some(type => type.startsWith('image/'))
  );
  const said = new Set<string>();
  const kept = mergeStreams(outputs).flatMap((output): Output[] => {
    if (output.output_type !== 'stream' || output.name !== 'stderr') {
      return hasPicture && isPlotResult(output, original) ? [] : [output];
    }
    const text = withoutWarnings(joinText(output.text), said);
    return text.trim() ? [{ ...output, text }] : [];
  });
  said.forEach(warning => warn(`A warning is left out with the code. ${warning}`));
  return kept;
}
