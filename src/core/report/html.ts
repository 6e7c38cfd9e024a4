import { cellsOutsideCoda } from '../notebook/coda.js';
import type { Notebook } from '../notebook/types.js';
import { loadBrand } from './brand/index.js';
import { renderCell } from './cell.js';
import { Draft } from './draft.js';
import { preparePublication } from './publication.js';
import { guardExport } from './guard.js';
import type { ReportOptions } from './options.js';
import { findLibraries } from './outputs/libraries.js';
import { renderPage } from './page.js';
import type { SelectionOptions } from './selection.js';
import { Footnotes } from './text/footnotes.js';
import { findEquationTags } from './text/references.js';
import { findSharedSheets } from './text/shared-sheets.js';
import { liftTitle, type OwnTitle } from './title-block.js';
import { findTitleHeading, isWithheld } from './title.js';
import { viewClasses } from './views.js';

/** A page `forPrinting` prints itself when the program that opened it asks. */
export async function renderReport(
  json: Notebook,
  given: ReportOptions,
  forPrinting = false
): Promise<string> {
  const onPaper: SelectionOptions = { ...given, target: 'pdf' };
  const publication = preparePublication(json, forPrinting ? onPaper : given, 'html');
  const { original, options, selection } = publication;
  const { cells, metadata } = publication.notebook;
  const draft = new Draft(options, metadata);
  draft.sharedSheets = findSharedSheets(cells);
  draft.equationTags = findEquationTags(cells);
  draft.footnotes = new Footnotes(cells);
  if (options.trust) {
    // The library is no part of its cell, which is often left out with the other imports.
    const toEnd = options.codaToEnd;
    draft.frameLibraries = findLibraries([
      ...cells,
      ...cellsOutsideCoda(original.cells, { toEnd })
    ]);
  }
  const brand = await loadBrand(options, message => draft.warn(message));

  const heading = findTitleHeading(publication);
  let own: OwnTitle | undefined;
  const isKept = selection.kept.some(({ position }) => position === heading?.position);
  if (heading && !isKept && !isWithheld(heading, publication)) {
    draft.position = heading.position;
    own = liftTitle(await renderCell(heading.cell, '', draft), draft).own;
  }

  let body = '';
  for (const [index, cell] of cells.entries()) {
    options.signal?.throwIfAborted();
    draft.position = selection.kept[index].position;
    let html = await renderCell(cell, viewClasses(cell, selection.views), draft);
    if (draft.position === heading?.position) {
      ({ rest: html, own } = liftTitle(html, draft));
    }
    body += html;
    await options.onProgress?.(index + 1, cells.length);
  }
  draft.position = 0;
  const page = renderPage({ body, own, brand, forPrinting }, publication, draft);
  await guardExport(page.content, publication);
  return page.html;
}
