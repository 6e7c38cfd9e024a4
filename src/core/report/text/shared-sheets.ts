/** In JupyterLab an output's style sheet reaches the whole notebook, and some are written for that. */
import { bundleOf, textAt, type Cell } from '../../notebook/types.js';
import { styleSheetsOf } from './sanitizer.js';

export interface SharedSheet {
  css: string;
  /** Whether its output holds nothing else. */
  isAlone: boolean;
  /** What its rules select, such as `.late`, `#total` and `h2`, and whether they give it a colour. */
  targets: Map<string, boolean>;
}

const NAMES = /<(\w+)| (class|id)="([^"]*)"/g;
const LONGEST_SHEET = 200_000;

/** A sheet that came with content of its own is shared only for its classes. */
function targetsOf(css: string, isAlone: boolean): SharedSheet['targets'] {
  const targets = new Map<string, boolean>();
  for (const block of css.replace(/\/\*[^]*?(?:\*\/|$)/g, '').split(/(?<=\})/)) {
    const [selectors = '', body = ''] = block.split('{').slice(-2);
    for (const selector of selectors.split(',')) {
      // `#T_1 .late` is for that table alone, and `.late td` for whatever has the class.
      const name = /#[\w-]+/.exec(selector) ?? /\.[\w-]+/.exec(selector) ?? /\w+/.exec(selector);
      if (name && (isAlone || name[0].startsWith('.'))) {
        targets.set(name[0], targets.get(name[0]) || /background|color/i.test(body));
      }
    }
  }
  return targets;
}

export function findSharedSheets(cells: readonly Cell[]): SharedSheet[] {
  const sheets = new Map<string, SharedSheet>();
  for (const output of cells.flatMap(cell => (cell.cell_type === 'code' ? cell.outputs : []))) {
    const html = textAt(bundleOf(output), 'text/html');
    // pandas marks its sheet as its own.
    if (/<style\b(?! scoped)/i.test(html)) {
      const { css, rest } = styleSheetsOf(html);
      if (!sheets.has(css) && css.length < LONGEST_SHEET) {
        const isAlone = !rest.trim();
        sheets.set(css, { css, isAlone, targets: targetsOf(css, isAlone) });
      }
    }
  }
  return [...sheets.values()].filter(({ targets }) => targets.size);
}

/** The sheets that select something in sanitised HTML, each with whether it colours that. */
export function sheetsFor(
  html: string,
  sheets: readonly SharedSheet[]
): { css: string; colours: boolean }[] {
  const names = new Set<string>();
  for (const [, tag, kind, value] of sheets.length ? html.matchAll(NAMES) : []) {
    const sign = kind === 'id' ? '#' : '.';
    (tag ? [tag] : value.split(' ').map(name => sign + name)).forEach(name => names.add(name));
  }
  return sheets.flatMap(({ css, targets }) => {
    const selected = [...targets].filter(([name]) => names.has(name));
    return selected.length ? { css, colours: selected.some(([, colours]) => colours) } : [];
  });
}
