/** How a value is written at a site, so that it stays data and leaves what is around it alone. */
import { quoted } from '../../errors.js';
import { writeInMarkdown } from '../../markdown/escaping.js';
import { writeArgument } from '../../python/arguments.js';
import { hasStatement, indentBlock } from '../../python/blocks.js';
import type { CodeContext, CommentContext } from '../../python/contexts.js';
import { repr } from '../../python/literal.js';
import { isIdentifier } from '../../python/names.js';
import { scan } from '../../python/scanner.js';
import { escapeCharacter, specText, writeInString } from '../../python/strings.js';
import { Refusal, replace, runEnd, runStart, type Span, type Writing } from '../../text/edits.js';
import { LINE_BREAK, normalise } from '../../text/lines.js';
import type { Sheet, Site } from '../read/sites.js';

export interface Datum {
  /** What code gets, as a literal. */
  value: unknown;
  /** What strings, comments and Markdown get. Without it they get the value's `repr`. */
  text?: string;
  /** What code gets in place of the literal's usual spelling. */
  spelling?: string;
  /** The name of the `datetime` module at this site, if it has one. */
  datetime?: string;
}

const PLAIN = /^(?:[\p{L}\p{N}_]+(?:[.-][\p{L}\p{N}_]+)*|-?\d+(?:\.\d+)?(?:e[+-]\d+)?)$/u;

function requirePlain(text: string, where: string, before: string): string {
  // A second minus would start a comment in SQL.
  if (text.length > 1000 || !PLAIN.test(text) || (before === '-' && text[0] === '-')) {
    throw new Refusal(
      `stands in ${where}, where only a number or one plain word can be kept as data, not ${quoted(text)}`
    );
  }
  return text;
}

export function writeDatum(sheet: Sheet, site: Site, datum: Datum): Writing {
  const { source } = sheet;
  const { context } = site;
  const { value } = datum;
  const text = () => datum.text ?? repr(value);
  const argument = () => (typeof value === 'string' ? value : text());
  switch (context.kind) {
    case 'code':
      if (context.pasted) {
        requirePlain(argument(), "a magic's {…}", '');
      }
      return replace(site, codeFor(source, site, context, datum));
    case 'string':
      return writeInString(source, site, context, text());
    case 'spec':
      return replace(site, specText(text(), context.enclosure));
    case 'comment':
      return context.enclosure.magic
        ? replace(site, requirePlain(argument(), "a comment on a magic's line", ''))
        : replace(site, commentFor(sheet, context, text()));
    case 'argument':
      return writeArgument(
        source,
        context,
        argument(),
        datum.text === undefined && typeof value === 'string'
      );
    case 'markdown':
      return writeInMarkdown(source, site, context, text());
    case 'foreign':
      return replace(site, requirePlain(argument(), context.where, source[site.from - 1]));
    default:
      return replace(site, text());
  }
}

export function needsName({ role }: CodeContext): boolean {
  return role !== 'read' && role !== 'called';
}

function codeFor(
  source: string,
  site: Span,
  context: CodeContext,
  { value, text, spelling, datetime }: Datum
): string {
  if (needsName(context)) {
    if (text === undefined || !isIdentifier(text)) {
      throw new Refusal(
        `stands where Python needs a name, which ${text === undefined ? 'a literal' : quoted(text)} is not`
      );
    }
    return text;
  }
  const literal = spelling ?? repr(value, { enclosure: context.enclosure, datetime });
  if (context.pattern && /\w\(/.test(scan(literal).skeleton)) {
    throw new Refusal(
      'stands in a "case" pattern, which cannot hold a date or another call. Compare with it in a guard, as in "case day if day == …"'
    );
  }
  if (
    context.tight &&
    (literal[0] === '-' || (context.tight === 'period' && /^(?:[\d_]+|0x\w+)$/.test(literal)))
  ) {
    return `(${literal})`;
  }
  // Two quotes or two of an f-string's braces in a row would be read as one token.
  const touchesQuote = /['"]/.test((source[site.from - 1] ?? '') + (source[site.to] ?? ''));
  return touchesQuote || (context.enclosure.quotes.length > 0 && literal[0] === '{')
    ? ` ${literal} `
    : literal;
}

/** The lines of a text as comments can hold them. */
export function commentLines(text: string): string[] {
  return text
    .split(LINE_BREAK)
    .map(line => line.replace(/(?!\t)[\p{Cc}\p{Cs}]/gu, escapeCharacter));
}

/** What makes a comment read as a quotation, and no longer as a marker, a magic or a Coda. */
export const COMMENT_GUARD = '> ';

function commentFor({ lines }: Sheet, { start }: CommentContext, text: string): string {
  const parts = commentLines(text);
  return parts.length === 1 ? parts[0] : parts.join(`\n${lines.indentAt(start)}# `);
}

/** Verbatim code in place of a slot that starts its line, at that line's indent. */
export function writeBlock({ lines }: Sheet, site: Site, text: string): Writing {
  const code = normalise(text);
  const emptiesBlock =
    site.context.kind === 'code' && site.context.statement === 'sole' && !hasStatement(code);
  const block = emptiesBlock ? `${code.trim() && `${code.trimEnd()}\n`}pass` : code;
  return replace(site, indentBlock(block, lines.indentAt(site.from)));
}

/** `span` with the blanks around it, unless a comment or the statement needs those line breaks. */
export function withBlanks({ source, lines }: Sheet, span: Span, bracketed: boolean): Span {
  const blanks = bracketed ? ' \t\n' : ' \t';
  const from = runStart(source, span.from, blanks);
  const crossesLine = source.slice(from, span.from).includes('\n');
  const afterComment = crossesLine && /#|\\$/.test(source.slice(lines.around(from).from, from));
  const afterDelimiter = '([{,'.includes(source[from - 1] ?? ' ');
  return {
    from: afterDelimiter && !afterComment ? from : span.from,
    to: runEnd(source, span.to, blanks)
  };
}
