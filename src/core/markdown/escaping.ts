/** Text in Markdown, so that JupyterLab and a report both show it as it was typed. */
import { codaWordAt, isCodaTitle } from '../notebook/coda-title.js';
import { findCoda } from '../notebook/coda.js';
import { countBefore, isEscaped, replace, type Span, type Writing } from '../text/edits.js';
import { LINE_BREAK } from '../text/lines.js';
import { isInCode, mayOpenBlock, parseMarkdown, type MarkdownContext } from './contexts.js';
import { findInMarkdown } from './maths.js';

export const entity = (char: string): string => `&#${char.codePointAt(0)};`;
const entities = (text: string) => Array.from(text, entity).join('');

const showable = (text: string) =>
  text
    .split(LINE_BREAK)
    .join('\n')
    .replace(/[\0\p{Cs}]/gu, '\ufffd');

/** Text that could be a Coda's title, with the word's first letter written another way. */
function disguised(text: string, respell = entity): string {
  const at = codaWordAt(text);
  return at < 0 ? text : text.slice(0, at) + respell(text[at]) + text.slice(at + 1);
}

/** The brace of what could be an inline expression's `{python}` or `{eval}`. */
const EXPRESSION_BRACE = /\{(?=python\}|eval\})/g;

const INLINE = /[\\`*[\]<|~$]|&(?=#?\w*(?:;|$))|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;
const BLOCK = /^(?:[#>=]|[-+](?=[\s-]|$)|:(?=-))|(?<=^\d{1,9})[.)](?=\s|$)/;

// MathJax looks for formulas in the rendered page, where Markdown's escapes are gone. It does
// not look across the edge of an element.
const FORMULA_OPENER = /\\\\(?=\(|\\[[$\\]|begin\{|(?:eq)?ref\{)/g;

function escapeProse(
  source: string,
  word: Span,
  text: string,
  { line, crowded, margin }: Extract<MarkdownContext, { part: 'prose' }>
): string {
  const [before, after] = [source[word.from - 1] ?? '\n', source.slice(word.to, word.to + 2)];
  const opens = mayOpenBlock(source, word.from);
  const pairs = crowded || text.indexOf('$') !== text.lastIndexOf('$');
  const parts = text.split('\n').map((part, index) => {
    let escaped = part.replace(INLINE, '\\$&').replace(FORMULA_OPENER, '<span>&#92;</span>');
    escaped = escaped.replace(EXPRESSION_BRACE, entity);
    if (pairs) {
      escaped = escaped.replaceAll('\\$', '<span>&#36;</span>');
    }
    if (line === 'heading') {
      // Above an underline, even an escaped bar would start a table.
      escaped = escaped.replace(/#(?=\s*$)/, '\\#').replaceAll('\\|', entity('|'));
    }
    if (opens || index > 0) {
      escaped = escaped.replace(BLOCK, '\\$&');
    }
    // Blanks at an edge would indent, break the line, or undo the emphasis around the slot.
    return disguised(escaped.replace(/^\s|\s$/g, entity));
  });

  let escaped = parts.reduce((joined, part, index) => {
    const atEdge = (index === 1 && joined === '') || (index === parts.length - 1 && part === '');
    const lineBreak = `${parts[index - 1] === '' ? '\\' : '  '}\n${margin}`;
    return joined + (line === 'row' ? '<br>' : line || atEdge ? entity('\n') : lineBreak) + part;
  });
  if (escaped !== text || !/^[.,]?(?:\s|$)/.test(after)) {
    // An address that becomes a link by itself would show its escapes, and take in what follows.
    escaped = escaped.replace(/:(?=\/\/)|(?<=www)\./gi, '\\$&');
  }
  if ('<&]'.includes(before)) {
    escaped = escaped.replace(/^[^\\&<]/u, entity);
  }
  const endsInNumber = (opens || parts.length > 1) && /^\d+$/.test(parts.at(-1)!);
  if (after[0] === '[' || (endsInNumber && /^[.)](?:\s|$)/.test(after))) {
    escaped = escaped.replace(/[!\d]$/, entity);
  }
  return (isEscaped(source, word.from) ? '\\' : '') + escaped;
}

const longestRun = (text: string, char: string) =>
  (text.match(new RegExp(`${char}+`, 'g')) ?? []).reduce(
    (most, run) => Math.max(most, run.length),
    0
  );

function writeInSpan(
  source: string,
  word: Span,
  text: string,
  marks: Span[],
  line: MarkdownContext['line']
): Writing {
  const [open, close] = marks;
  let insert = text.replaceAll('\n', ' ').replace(EXPRESSION_BRACE, '{\u2060');
  if (line === 'row') {
    // Parsers disagree on a backslash before a bar, so an invisible word joiner parts them.
    insert = insert.replaceAll('\\|', '\\\u2060|').replaceAll('|', '\\|');
  } else if (line === 'heading') {
    // A code span has no entities, so an invisible word joiner keeps this from being a Coda.
    insert = disguised(insert, letter => `${letter}\u2060`);
  }
  if (insert === '' && word.from === open.to && word.to === close.from) {
    return replace({ from: open.from, to: close.to }, '');
  }
  if (!insert.includes('`') && !(insert.startsWith(' ') && insert.endsWith(' ') && insert.trim())) {
    return replace(word, insert);
  }
  const own = open.to - open.from;
  const fence = '`'.repeat(longestRun(insert, '`') * (own > 1 ? 2 : 1) + own);
  const pad = source[open.to] === ' ' && source[close.from - 1] === ' ' ? '' : ' ';
  return [
    { ...word, insert },
    { ...open, insert: fence + pad },
    { ...close, insert: pad + fence }
  ];
}

function writeInBlock(
  source: string,
  word: Span,
  text: string,
  marks: Span[],
  margin: string
): Writing {
  const edit = { ...word, insert: text.replaceAll('\n', `\n${margin}`) };
  const char = marks.length ? source[marks[0].from] : '`';
  const run = longestRun(text, char);
  const touches = source[word.from - 1] === char || source[word.to] === char;
  const longer = marks.filter(({ from, to }) => run >= to - from || (touches && run > 0));
  return longer.length
    ? [edit, ...marks.map(mark => ({ ...mark, insert: char.repeat(run + mark.to - mark.from) }))]
    : [edit];
}

const TEX: Record<string, string> = {
  '\\': '\\backslash ',
  '^': '\\hat{}',
  '~': '\\sim ',
  '<': '\\lt ',
  '>': '\\gt ',
  '|': '\\vert ',
  '`': '\\grave{}',
  '*': '\\ast '
};

/** MathJax and KaTeX agree on escapes only outside `\text`, so that is where they go. */
function escapeMaths(text: string, before: string, inText: boolean): string {
  if (/^-?[A-Za-z0-9.]+$/.test(text)) {
    return before === '^' ? `{${text}}` : text;
  }
  const formula = text
    .replaceAll('\n', ' ')
    .replace(/([\\^~<>|`*_%#&${}])|[^\\^~<>|`*_%#&${}]+/g, (run, special?: string) =>
      special ? (TEX[special] ?? `\\${special}`) : `\\text{${run}}`
    );
  return inText ? `}${formula}\\text{` : `{${formula}}`;
}

function escapeAddress(text: string, position: 'start' | 'path' | 'query'): string {
  const unsafe = {
    start: /[^\w./:?#=&%@+,;-]|&(?=#?\w+;)/gu,
    path: /[^\w./-]/gu,
    query: /[^\w.-]/gu
  }[position];
  const percent = (byte: number) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  return text.replace(unsafe, char => Array.from(new TextEncoder().encode(char), percent).join(''));
}

export function writeInMarkdown(
  source: string,
  word: Span,
  context: MarkdownContext,
  typed: string
): Writing {
  const text = showable(typed);
  switch (context.part) {
    case 'prose':
      return replace(word, escapeProse(source, word, text, context));
    case 'span':
      return writeInSpan(source, word, text, context.marks, context.line);
    case 'block':
      return writeInBlock(source, word, text, context.marks, context.margin);
    case 'maths':
      return replace(word, escapeMaths(text, source[word.from - 1], context.inText));
    case 'address':
      return replace(word, escapeAddress(text, context.position));
    case 'html': {
      const unsafe = context.inTag ? /[^\p{L}\p{N}.,/:]+/gu : /[^\p{L}\p{N}.,/: -]+|^ /gu;
      return replace(word, disguised(text.replace(unsafe, entities)));
    }
  }
}

/**
 * A `markdown` value with its formatting, but with no HTML and no code block left open. There is
 * none if it would open a Coda, and then the value is written as text.
 */
export function containMarkdown(typed: string): string | undefined {
  const text = showable(typed);
  if (
    isCodaTitle(text) ||
    findCoda([{ cell_type: 'markdown', source: text }])[0].extent !== 'none'
  ) {
    return undefined;
  }
  const tree = parseMarkdown(text);
  const formulas = findInMarkdown(text).formulas;
  const contained = text.replace(/<(?=[a-z/!?])(?!https?:\/\/[^\s<>]*>)/gi, (_, at: number) => {
    const formula = formulas[countBefore(formulas, at) - 1];
    if (formula && at < formula.to) {
      return '< ';
    }
    return isInCode(tree, at) || isEscaped(text, at) ? '<' : '&lt;';
  });
  const closer = fenceLeftOpen(text);
  // A first line of dashes would underline the template's line above into a heading.
  return (
    (/^ *[=-]+ *(?:\n|$)/.test(text) ? '\n' : '') +
    contained +
    (closer ? `\n${closer}` : '') +
    (tree.topNode.lastChild?.name === 'FencedCode' ? '\n' : '')
  );
}

/** The fence that closes the code block in which `text` ends, if it ends in one. */
export function fenceLeftOpen(text: string): string | undefined {
  const last = /```|~~~/.test(text) ? parseMarkdown(text).topNode.lastChild : null;
  const marks = last?.name === 'FencedCode' ? last.getChildren('CodeMark') : [];
  return marks.length === 1 ? text.slice(marks[0].from, marks[0].to) : undefined;
}
