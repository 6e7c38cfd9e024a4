/** Running a notebook as Quarto would, on a runner that knows nothing of its options. */
import { hasTag } from '../tags.js';
import { joinText, type Notebook } from '../types.js';
import { hasOptions, withoutOptions, withQuartoTags } from './options.js';

/** Cell for cell the same, with no code where `eval` is false. A cell magic must be the first line. */
export function withRunnableCode(notebook: Notebook): Notebook {
  const cells = withQuartoTags(notebook.cells).map(cell => {
    const code = hasOptions(cell) ? withoutOptions(cell) : '';
    const isSkipped = cell.cell_type === 'code' && hasTag(cell, 'skip-execution');
    return {
      ...cell,
      source: isSkipped ? '' : code.startsWith('%%') ? code : joinText(cell.source)
    };
  });
  return { ...notebook, cells };
}

/** A notebook that ran, with the code and the tags of `original` back. */
export function withOwnCode(ran: Notebook, original: Notebook): Notebook {
  const cells = ran.cells.map((cell, index) => {
    const { source, metadata: own } = original.cells[index];
    const { tags: _, ...metadata } = cell.metadata;
    return { ...cell, source, metadata: { ...metadata, ...('tags' in own && { tags: own.tags }) } };
  });
  return { ...ran, cells };
}
