/** Templates inside templates: how their cells join the outer one's. */
import { Refusal, replace, type Writing } from '../../text/edits.js';
import type { FilledCell, TemplateCell } from '../body.js';
import { isAlone, isStatement, type Site } from '../read/sites.js';
import { commentLines, writeBlock } from './datum.js';
import { writeBlank } from './site.js';

/** A nested template that shares its cell: its code as a block, and its prose as comments. */
export function writeCells(cell: TemplateCell, site: Site, nested: FilledCell[]): Writing {
  if (cell.coda !== 'whole' && nested.some(({ origin }) => /^\d+\/end\d*$/.test(origin))) {
    throw new Refusal('has a Coda, so it must stand alone in its cell');
  }
  if (isStatement(cell, site)) {
    if (nested.some(each => each.cell_type === 'code' && /^\s*%%/.test(each.source))) {
      throw new Refusal('has a cell magic, so it must stand alone in its cell');
    }
    const asComment = (text: string) =>
      commentLines(text)
        .map(line => `# ${line}`.trimEnd())
        .join('\n');
    const code = nested
      .map(each => (each.cell_type === 'code' ? each.source : asComment(each.source)))
      .join('\n');
    return nested.length ? writeBlock(cell, site, code) : writeBlank(cell, site);
  }
  if (
    cell.cell_type === 'markdown' &&
    isAlone(cell, site) &&
    nested.every(each => each.cell_type === 'markdown')
  ) {
    return replace(site, nested.map(each => each.source).join('\n\n'));
  }
  throw new Refusal('is a template, so it must stand alone in its cell or on a line of code');
}
