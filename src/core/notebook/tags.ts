import { isRecord } from '../json/values.js';
import type { Cell, CodeCell, Output } from './types.js';

/** What an export does with a part of a cell. */
export type Visibility = 'show' | 'fold' | 'omit';

export type CellVisibility = Record<'cell' | 'input' | 'output', Visibility>;

export function tagsOf({ metadata: { tags } }: Pick<Cell, 'metadata'>): string[] {
  return Array.isArray(tags) ? tags.filter(tag => typeof tag === 'string') : [];
}

export function hasTag(cell: Pick<Cell, 'metadata'>, tag: string): boolean {
  return tagsOf(cell).includes(tag);
}

const spelledAlike = (cell: Pick<Cell, 'metadata'>): Set<string> =>
  new Set(tagsOf(cell).map(tag => tag.toLowerCase().replaceAll('_', '-')));

/** A cell's outputs, less what `remove-output`, `remove-stdout` and `remove-stderr` take. */
export function shownOutputs(cell: CodeCell): Output[] {
  const tags = spelledAlike(cell);
  const isRemoved = (output: Output) =>
    tags.has('remove-output') ||
    (output.output_type === 'stream' && tags.has(`remove-${output.name}`));
  return cell.outputs.filter(output => !isRemoved(output));
}

/**
 * What a cell's tags ask for, in the words of Jupyter Book and nbconvert: `remove-input`,
 * `hide_output` and their like. A part that is collapsed in JupyterLab is folded too.
 */
export function visibilityOf(cell: Pick<Cell, 'metadata'>): CellVisibility {
  const tags = spelledAlike(cell);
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
