/** The `tag_map` that DP Wizard Templates reads from a first cell of JSON, as a report's views. */
import { isRecord, tryJson } from '../../json/values.js';
import { tagsOf } from '../tags.js';
import type { Metadata } from '../types.js';

interface Tagged {
  source: string;
  metadata: Metadata;
}

function tagMapOf(source: string): [string, unknown[]][] | undefined {
  const { tag_map: map } = Object(source.includes('"tag_map"') && tryJson(source));
  const entries = isRecord(map) ? Object.entries(map) : [];
  return entries.length && entries.every(([, tags]) => Array.isArray(tags))
    ? (entries as [string, unknown[]][])
    : undefined;
}

/** Tags that tell Slotbook or papermill what to do with a cell, and put it in no view. */
const DIRECTIVE = /^(?:remove|hide)[-_]|^(?:parameters|summary|raises-exception)$/;

/**
 * The cells after the map, and its views. A view shows the cells that have no tag and those that
 * have one of its own. A cell that no tag of its own can keep out of a view is given one more.
 */
export function withTagViews<Cell extends Tagged>(
  all: Cell[]
): { cells: Cell[]; views?: { name: string; exclude: string[] }[] } {
  const map = all.length ? tagMapOf(all[0].source) : undefined;
  if (!map) {
    return { cells: all };
  }
  const named = new Set(map.flatMap(([, tags]) => tags));
  const cells = all.slice(1);
  const tags = cells.map(cell =>
    tagsOf(cell).filter(tag => named.has(tag) || !DIRECTIVE.test(tag))
  );
  const views = map.map(([name, own]) => {
    const shown = new Set(tags.filter(each => each.some(tag => own.includes(tag))).flat());
    const exclude = new Set(tags.flat().filter(tag => !shown.has(tag)));
    tags.forEach((each, index) => {
      if (each.length && each.every(tag => shown.has(tag) && !own.includes(tag))) {
        const [cell, tag] = [cells[index], `not-in-${name.replace(/[\s,]+/g, '-')}`];
        cells[index] = { ...cell, metadata: { ...cell.metadata, tags: [...tagsOf(cell), tag] } };
        exclude.add(tag);
      }
    });
    return { name, exclude: [...exclude] };
  });
  return { cells, views };
}
