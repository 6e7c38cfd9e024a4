/** Quarto's `.content-hidden` and `.content-visible`, on divs, spans and blocks of code. */
import { parseBlocks } from '../../markdown/blocks.js';
import { applyWritings, replace, type Span } from '../../text/edits.js';
import { normalise } from '../../text/lines.js';

/** What an export is, for `when-format`. */
export type TargetFormat = 'html' | 'pdf' | 'ipynb' | 'py';

const FORMAT_NAMES: Record<TargetFormat, RegExp> = {
  html: /^html(?:4|5|:js)?$/,
  pdf: /^(?:pdf|latex)$/,
  ipynb: /^ipynb$/,
  py: /^ipynb$/
};

const CLASS = /(?<![\w-])content-(hidden|visible)(?![\w-])/;
const CONDITION = /\b(when|unless)-(\w+) *= *["']?([^\s"'}>]*)/g;

/** Profiles and metadata belong to a Quarto project. What depends on them is hidden either way. */
function verdictOn(attributes: string, format: TargetFormat): 'hidden' | 'shown' | undefined {
  const kind = CLASS.exec(attributes)?.[1];
  const conditions = [...attributes.matchAll(CONDITION)];
  const holds = conditions.every(
    ([, word, , name]) => FORMAT_NAMES[format].test(name) === (word === 'when')
  );
  const isKnown = conditions.every(([, , subject]) => subject === 'format');
  const isShown = isKnown && holds === (kind === 'visible');
  return kind ? (isShown ? 'shown' : 'hidden') : undefined;
}

/** A line of colons with or without attributes, a tag, or a bracket with any attributes. */
const SIGN =
  /^[ \t>]*:{3,}(?<div>.*)\n?|<(?<slash>\/?)(?<tag>div|span)\b[^<>]*>|\\.|\[|\](?<span>\{[^{}]*\})?/gm;

/** The source with blanks for its code, and the fenced blocks with their first lines. */
function withoutCode(source: string): { prose: string; fences: (Span & { info: string })[] } {
  const starts = [0, ...Array.from(source.matchAll(/\n/g), ({ index }) => index + 1)];
  const fences = parseBlocks(source).flatMap(({ type, map, info }) =>
    type === 'fence' ? { from: starts[map![0]], to: starts[map![1]] ?? source.length, info } : []
  );
  const blank = (code: string) => code.replace(/./g, ' ');
  const blanked = fences.map(fence => replace(fence, blank(source.slice(fence.from, fence.to))));
  const { text } = applyWritings(source, blanked);
  return { prose: text.replace(/(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/g, blank), fences };
}

/** Reads the Markdown of one cell after another, since a div may go on over several. */
export class ConditionReader {
  /** For each open div of colons, whether it has a condition. */
  private readonly divs: boolean[] = [];
  /** What hides the text from here on, and how many of its kind are open within it. */
  private hider?: { kind: string; depth: number };

  constructor(private readonly format: TargetFormat) {}

  get isHiding(): boolean {
    return this.hider !== undefined;
  }

  /** What is shown of a Markdown text, and whether anything but marks was taken from it. */
  read(given: string): { shown: string; hides: boolean } {
    if (!this.hider && !given.includes(':::') && !CLASS.test(given)) {
      return { shown: given, hides: false };
    }
    const source = normalise(given);
    const { prose, fences } = withoutCode(source);
    const hidden: Span[] = fences.filter(({ info }) => verdictOn(info, this.format) === 'hidden');
    const [marks, brackets]: [Span[], number[]] = [[], []];
    let start = 0;
    for (const { 0: sign, index: from, groups } of prose.matchAll(SIGN)) {
      const { div, slash, tag, span = '' } = groups!;
      const to = from + sign.length;
      const kind = div === undefined ? tag : 'colons';
      const closes = div === undefined ? slash === '/' : div.trim() === '';
      if (this.hider) {
        this.hider.depth += kind !== this.hider.kind ? 0 : closes ? -1 : 1;
        if (this.hider.depth === 0) {
          this.hider = undefined;
          hidden.push({ from: start, to });
        }
      } else if (kind) {
        const verdict = verdictOn(sign, this.format);
        if (verdict === 'hidden') {
          [this.hider, start] = [{ kind, depth: 1 }, from];
        } else if (!tag && (closes ? this.divs.pop() : this.divs.push(!!verdict) && verdict)) {
          // Its line stays, to part the paragraphs around it.
          marks.push({ from, to: from + sign.trimEnd().length });
        }
      } else if (sign === '[') {
        brackets.push(from);
      } else if (sign[0] === ']' && brackets.length > 0) {
        const [opening, verdict] = [brackets.pop()!, verdictOn(span, this.format)];
        if (verdict === 'hidden') {
          hidden.push({ from: opening, to });
        } else if (verdict) {
          marks.push({ from: opening, to: opening + 1 }, { from, to });
        }
      }
    }
    if (this.hider) {
      hidden.push({ from: start, to: source.length });
    }
    const cuts = [...hidden, ...marks].map(cut => replace(cut, ''));
    return { shown: applyWritings(source, cuts).text, hides: hidden.length > 0 };
  }
}
