import { isRecord } from '../json/values.js';
import type { Cell } from './types.js';

/** What an export does with a part of a cell. */
export type Visibility = 'show' | 'fold' | 'omit';

export type CellVisibility = Record<'cell' | 'input' | 'output', Visibility>;

export function tagsOf({ metadata: { tags } }: Pick<Cell, 'metadata'>): string[] {
  return Array.isArray(tags) ? tags.filter(tag => typeof tag === 'string') : [];
}

export function hasTag(cell: Pick<Cell, 'metadata'>, tag: string): boolean {
  return tagsOf(cell).includes(tag);
}

/**
 * What a cell's tags ask for, in the words of Jupyter Book and nbconvert: `remove-input`,
 * `hide_output` and their like. A part that is collapsed in JupyterLab is folded too.
 */
export function visibilityOf(cell: Pick<Cell, 'metadata'>): CellVisibility {
  const tags = new Set(tagsOf(cell).map(tag => tag.toLowerCase().replaceAll('_', '-')));
  const { jupyter, collapsed } = cell.metadata;
  const hidden = isRecord(jupyter) ? jupyter : {};
  const decide = (part: string, isCollapsed: boolean): Visibility => {
    if (tags.has(`remove-${part}`)) {
      return 'omit';
    }
    return tags.has(`hide-${part}`) || isCollapsed ? 'fold' : 'show';
  };
  return {
    cell: decide('cell', false),
    input: decide('input', hidden.source_hidden === true),
    output: decide('output', hidden.outputs_hidden === true || collapsed === true)
  };
}
