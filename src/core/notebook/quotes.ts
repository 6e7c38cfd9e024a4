/** Code that outputs quote: tracebacks, Python's warnings and the error of a failed `%%bash`. */
import { joinText, type Output } from './types.js';

// eslint-disable-next-line no-control-regex
export const COLOUR = /\x1b\[[\d;]*m/g;

/** Shorter lines, such as "else:", could be anyone's, except in a frame of the notebook's own. */
const SHORTEST_QUOTE = 6;

/** What stands before a quoted line: indentation, an exception group's bars, an arrow, a number. */
const GUTTER = /^(?:[ \t|│❱]{2,}|-*> *)(?:\d+ [ │]*)?/;
/** The line above a quotation: a frame of Python, IPython or rich, or a warning. */
const FRAME =
  /^[ |│]*(?:File .*(?:, line |:)\d+|(?:Cell|Input) In ?\[|<ipython-input-)|^│ .*:\d+ in |^│ in \S+:\d+|^\S.*:\d+: \w+: /;
const OWN_FRAME = /ipykernel_\d+|<ipython-input-|In ?\[/;
const UNDERLINE = /^[ |]*[~^]+ *$/;
/** IPython's error for a failed script holds all of it, as a literal of bytes. */
const SCRIPT = /Command 'b['"].*['"]' (?=returned non-zero exit status|died with )/g;

/** Tells of each line of a text in turn whether it quotes a `removed` line. */
function quoteFinder(removed: ReadonlySet<string>, anywhere: boolean): (line: string) => boolean {
  let frame: 'own' | 'other' | undefined;
  let quoted = false;
  return line => {
    const text = line.replace(COLOUR, '').replace(/\r$/, '');
    const gutter = GUTTER.exec(text)?.[0];
    if (FRAME.test(text)) {
      frame = OWN_FRAME.test(text) ? 'own' : 'other';
      return (quoted = false);
    }
    if (gutter === undefined) {
      frame = undefined;
      return (quoted = false);
    }
    const isRemoved = (code: string): boolean =>
      removed.has(code) && (frame === 'own' || code.length >= SHORTEST_QUOTE);
    const inner = text.replace(/│$/, '');
    const code = inner.slice(gutter.length).trim();
    // A magic is quoted as the call that IPython made of it.
    const isMagic = frame === 'own' && code.includes('get_ipython().');
    const isQuote = isMagic || isRemoved(code) || isRemoved(inner.trim());
    return (quoted = ((anywhere || !!frame) && isQuote) || (quoted && UNDERLINE.test(text)));
  };
}

/** The kernel cuts a stream where it likes, also within a line. */
export function mergeStreams(outputs: readonly Output[]): Output[] {
  const merged: Output[] = [];
  for (const output of outputs) {
    const last = merged.at(-1);
    if (output.output_type !== 'stream') {
      merged.push(output);
    } else if (last?.output_type === 'stream' && last.name === output.name) {
      last.text += joinText(output.text);
    } else {
      merged.push({ ...output, text: joinText(output.text) });
    }
  }
  return merged;
}

/** The outputs with no quotation of a `removed` line. `hasCode` is false if their cell has none. */
export function withoutQuotes(
  outputs: Output[],
  removed: ReadonlySet<string>,
  hasCode: boolean
): Output[] {
  if (hasCode && !removed.size) {
    return outputs;
  }
  let changed = false;
  const cleaned = mergeStreams(outputs).map(output => {
    if (output.output_type === 'error') {
      const lines = output.traceback.join('\n').split('\n');
      if (hasCode && !lines.some(quoteFinder(removed, true))) {
        return output;
      }
      changed = true;
      const evalue = output.evalue.replace(SCRIPT, 'The script ');
      return { ...output, evalue, traceback: [`${output.ename}: ${evalue}`] };
    }
    if (output.output_type !== 'stream') {
      return output;
    }
    // On stdout an indented line may be a query that was printed on purpose.
    const isQuote = quoteFinder(removed, output.name === 'stderr');
    const lines = joinText(output.text).split('\n');
    const kept = lines.filter(line => !isQuote(line));
    const text = kept.join('\n').replace(SCRIPT, 'The script ');
    changed ||= text !== output.text;
    return { ...output, text };
  });
  return changed ? cleaned : outputs;
}
