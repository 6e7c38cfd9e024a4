/** Computed values and headline figures that say nothing, such as "penguins weigh nan g". */
import { findExpressions } from '../markdown/expressions.js';
import { readResults, type Result } from '../markdown/results.js';
import { hasTag, visibilityOf } from '../notebook/tags.js';
import {
  bundleOf,
  joinText,
  textAt,
  type Cell,
  type CodeCell,
  type TextCell
} from '../notebook/types.js';
import { headlineOf, splitFigures, SUMMARY_TAG } from './figures.js';
import type { ReportWarning } from './options.js';
import type { CellSelection } from './selection.js';

/** As Python writes them. Nan is a name, and `inf.csv` and `non-inf` are other words. */
const MISSING =
  /(?<![\p{L}\p{N}_]|\p{L}[-./])(?:nan|inf|NaT|<NA>)(?![\p{L}\p{N}_]|[-.][\p{L}\p{N}])/u;
/** These count only as the whole value, with at most a sign and a unit: prose speaks of NaN too. */
const ALONE = /^[-+−\p{Sc}\s]*(NaN|∞|–)(?:\s?[%°]?\p{L}{0,3})$/u;
/** The ends of a bin, as pandas labels it. */
const INTERVAL = /[([]-?(?:inf|[\d.]+), ?-?(?:inf|[\d.]+)[)\]]/g;

/** The word by which a text is blank. `code` is all of the notebook's, which may use it on purpose. */
function blankWord(text: string, code: string): string | undefined {
  const word = MISSING.exec(text.replace(INTERVAL, ''))?.[0] ?? ALONE.exec(text)?.[1];
  return word === '–' && /["']–["']/.test(code) ? undefined : word;
}

const ADVICE = 'Mend the data, or have the template say what is missing.';

function valueDoubt(expression: string, result: Result | undefined, code: string): string[] {
  if (!result || result.kind === 'error') {
    const why = result ? `failed with ${result.text.split(':')[0]}` : 'has not been run';
    return [
      `The expression ${expression} ${why}, so the text has no value there. Run the notebook to its end.`
    ];
  }
  // An f-string makes text of a None too.
  const isNone = /^f["']/.test(expression)
    ? /\bNone\b/.test(result.text) && !expression.includes('None')
    : result.text === 'None' && !result.isText;
  const word = isNone ? 'None' : blankWord(result.text, code);
  return word ? [`The text shows ${word} for ${expression}. ${ADVICE}`] : [];
}

function inText(cell: TextCell, code: string): string[] {
  const results = readResults(cell.metadata);
  const expressions = findExpressions(joinText(cell.source).replace(/<!--[^]*?-->/g, ''));
  return [...new Set(expressions.map(({ expression }) => expression))].flatMap(expression =>
    valueDoubt(expression, results.get(expression), code)
  );
}

/** Prose that code wrote, as with `Markdown(f"…")`. A table may well have gaps. */
function inProse({ outputs }: CodeCell, source: string, code: string): string[] {
  const lines = outputs
    .map(output => textAt(bundleOf(output), 'text/markdown'))
    .flatMap(text => text.replace(/(`+)[^]*?\1/g, '').split('\n'));
  const word = lines
    .map(line => (line.includes('|') ? undefined : blankWord(line, code)))
    .find(each => each && !new RegExp(`[\\s"']${each}[\\s.,]| ${each}["']`).test(source));
  return word ? [`The text that this cell writes shows ${word}. ${ADVICE}`] : [];
}

const hasRun = (cell: Cell): boolean =>
  cell.cell_type === 'code'
    ? cell.execution_count !== null || cell.outputs.length > 0
    : readResults(cell.metadata).size > 0;

function inSummary(cell: CodeCell, code: string): string[] {
  if (!hasRun(cell) || cell.outputs.some(({ output_type }) => output_type === 'error')) {
    return ['The summary cell has not given its figures. Run the notebook to its end.'];
  }
  return headlineOf(splitFigures(cell).html)
    .figures.filter(({ text }) => blankWord(text || '–', text ? code : ''))
    .filter(({ text }) => text || !/: '–'/.test(JSON.stringify(cell.outputs)))
    .map(({ name }) => `The figure "${name}" has no value. ${ADVICE}`);
}

/** In a notebook that was never run at all, what is absent is a warning and no doubt. */
export function findBlanks(cells: readonly Cell[], { kept }: CellSelection): ReportWarning[] {
  const code = cells.map(cell => joinText(cell.source)).join('\n');
  const isRun = cells.some(hasRun);
  return kept.flatMap(({ cell, position }) => {
    const whole = cells[position - 1];
    const source = joinText(whole.source);
    const isSummary =
      isRun && hasTag(cell, SUMMARY_TAG) && visibilityOf(cell).output !== 'omit' && !!source.trim();
    const messages =
      cell.cell_type === 'code'
        ? [...inProse(cell, source, code), ...(isSummary ? inSummary(cell, code) : [])]
        : cell.cell_type === 'markdown'
          ? inText(cell, code)
          : [];
    return messages.map(message => ({
      cell: position,
      message,
      ...(isRun && { code: 'blank' as const })
    }));
  });
}
