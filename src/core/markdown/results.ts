/**
 * The results of inline expressions. They are kept as jupyterlab-myst keeps them, in a Markdown
 * cell's `metadata.user_expressions`, and either may have written them.
 */
import { asText, isRecord } from '../json/values.js';
import { section, without } from '../notebook/metadata.js';
import { joinText, type Cell, type Metadata } from '../notebook/types.js';
import { plainValue } from '../python/reprs.js';
import { applyWritings, replace, type Writing } from '../text/edits.js';
import { locateInMarkdown } from './contexts.js';
import { containMarkdown, writeInMarkdown } from './escaping.js';
import { findExpressions } from './expressions.js';
import { richResult } from './myst-results.js';

export const RESULTS_KEY = 'user_expressions';

export interface Result {
  kind: 'text' | 'markdown' | 'error';
  text: string;
  /** The execution count of the last cell that had run. Only Slotbook's own results have it. */
  after?: number;
  /** It is the word `None`, and not Python's value. */
  isText?: boolean;
}

const textOf = (value: unknown) => [value].flat().map(asText).join('');

function readResult(result: Metadata): Result | undefined {
  const data = section(result, 'data');
  const own = section(section(result, 'metadata'), 'slotbook');
  const after = typeof own.after === 'number' ? own.after : undefined;
  if (result.status === 'error') {
    return { kind: 'error', text: `${asText(result.ename)}: ${asText(result.evalue)}`, after };
  }
  if ('text/markdown' in data) {
    return { kind: 'markdown', text: textOf(data['text/markdown']), after };
  }
  const rich = after === undefined && richResult(type => textOf(data[type]));
  if (rich) {
    return { ...rich, after };
  }
  const text = textOf(data['text/plain']);
  // jupyterlab-myst keeps a `repr`, where a string has quotes and a numpy scalar its type.
  const shown = after === undefined ? (plainValue(text) ?? text) : text;
  const isText = own.isText === true || shown !== text;
  return 'text/plain' in data ? { kind: 'text', text: shown, after, isText } : undefined;
}

/** A cell's results by expression. One that cannot be read counts as never run. */
export function readResults(metadata: Metadata): Map<string, Result> {
  const results = new Map<string, Result>();
  for (const entry of [metadata[RESULTS_KEY]].flat().filter(isRecord)) {
    const result = readResult(section(entry, 'result'));
    if (result && typeof entry.expression === 'string') {
      results.set(entry.expression.trim(), result);
    }
  }
  return results;
}

/** Stands in for an expression while the Markdown around it is parsed. */
const WORD = 'VALUE';

/** A cell's source with each expression replaced by what `valueOf` gives for it, as data. */
function withValues(source: string, valueOf: (expression: string) => Result): string {
  const expressions = findExpressions(source);
  const { text, spans } = applyWritings(
    source,
    expressions.map(each => replace(each, WORD))
  );
  const writings = locateInMarkdown(text, spans).map((context, index): Writing => {
    const result = valueOf(expressions[index].expression);
    if (context.kind !== 'markdown') {
      return replace(spans[index], '');
    }
    const fits = context.part === 'prose' && !(context.line && /[\r\n|]/.test(result.text));
    const markdown = result.kind === 'markdown' && fits ? containMarkdown(result.text) : undefined;
    return markdown === undefined
      ? writeInMarkdown(text, spans[index], context, result.text)
      : replace(spans[index], markdown);
  });
  return applyWritings(text, writings).text;
}

/** What a reader sees in place of a value. It holds no code, which the export may leave out. */
const ABSENT: Result = { kind: 'text', text: '[not computed]' };

/** A Markdown cell with its values in its text, and no trace of their expressions. */
export function showValues<C extends Cell>(cell: C): C {
  if (cell.cell_type !== 'markdown') {
    return cell;
  }
  const results = readResults(cell.metadata);
  const source = withValues(joinText(cell.source), expression => {
    const result = results.get(expression);
    return result && result.kind !== 'error' ? result : ABSENT;
  });
  return { ...cell, source, metadata: without(cell.metadata, [RESULTS_KEY]) };
}
