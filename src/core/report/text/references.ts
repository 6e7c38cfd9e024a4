/** `\ref` and `\eqref`, which show the `\tag` of the equation with their `\label`, above or below. */
import { findInMarkdown } from '../../markdown/maths.js';
import { bundleOf, joinText, textAt, type Cell } from '../../notebook/types.js';

const LABEL = /\\label\s*\{([^{}]*)\}/g;
const TAG = /\\tag\*?\s*\{((?:[^{}]|\{[^{}]*\})*)\}/g;

function proseOf(cell: Cell): string[] {
  if (cell.cell_type !== 'code') {
    return [joinText(cell.source)];
  }
  return cell.outputs
    .map(bundleOf)
    .map(data => textAt(data, 'text/markdown') + textAt(data, 'text/latex'));
}

/** The tag of each label. */
export function findEquationTags(cells: readonly Cell[]): Map<string, string> {
  const tags = new Map<string, string>();
  const formulas = cells
    .flatMap(proseOf)
    .flatMap(text => (text.includes('\\label') ? findInMarkdown(text).formulas : []));
  for (const { tex } of formulas) {
    // With one tag, a line break is that of a matrix or of cases, and not of another equation.
    const isSingle = (tex.match(TAG) ?? []).length < 2;
    for (const equation of isSingle ? [tex] : tex.split('\\\\')) {
      const [tag] = equation.matchAll(TAG);
      for (const [, label] of tag ? equation.matchAll(LABEL) : []) {
        tags.set(label, tag[1]);
      }
    }
  }
  return tags;
}

/** An equation with no tag has no number in JupyterLab, so a reference shows its label. */
export function resolveReferences(tex: string, tags: ReadonlyMap<string, string>): string {
  return tex.replace(/\\(eq)?ref\s*\{([^{}]*)\}/g, (_, inBrackets, label) => {
    const shown = tags.get(label) ?? label.replace(/[_#%&]/g, '\\$&');
    return inBrackets ? `\\text{(${shown})}` : `\\text{${shown}}`;
  });
}
