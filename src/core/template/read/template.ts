import { findHeadings } from '../../markdown/headings.js';
import { findCoda } from '../../notebook/coda.js';
import { datetimeImport } from '../../python/definitions.js';
import type { Control, SourceCell, TemplateCell } from '../body.js';
import { checkTemplateSize } from '../limits.js';
import type { NotebookTemplate } from '../types.js';
import { withConstants } from './constants.js';
import { checkControlUses, controlUses, loopVariables, readControls } from './controls.js';
import { readContent, type TemplateContent } from './file.js';
import { listSlots } from './listing.js';
import { readPapermill, type Papermill } from './papermill.js';
import { readPeriod } from './period.js';
import { findReaders } from './readers.js';
import { isSlotName, readSheet, type Sheet, type Site } from './sites.js';
import { isUnbound, usesIn } from './slots.js';

export interface ReadOptions {
  /** The function of a `.py` file whose body is the template. */
  function?: string;
}

/**
 * Reads a `.py` or `.ipynb` template and decides which of its words are slots. It runs no code.
 * A damaged file or a wrong header is a `TemplateError` with the line and the cause.
 *
 * @example
 * const { slots } = readTemplate('import logging\nprint(REGION, logging.INFO)\n', 'sales.py');
 * slots.filter(slot => slot.required).map(slot => slot.name); // ['REGION']
 */
export function readTemplate(
  text: string,
  fileName = 'template.py',
  options: ReadOptions = {}
): NotebookTemplate {
  checkTemplateSize(text, fileName);
  const source = readContent(text, fileName, options.function);
  const { header, definition } = source;
  const controls = readControls(source);
  const papermill = papermillOf(source, controls);
  const parameters = papermill?.parameters ?? definition?.parameters ?? [];
  const inferred = !header.slots && parameters.length === 0;
  const names = new Set([
    ...Object.keys(header.slots ?? {}),
    ...parameters.map(({ name }) => name)
  ]);

  const isSlot = (name: string) => !papermill && (inferred ? name !== 'TODO' : names.has(name));
  const read = templateCells(source, controls, isSlot, papermill);
  const isOwn = (name: string) =>
    parameters.some(each => each.name === name) || header.slots?.[name]?.type === 'identifier';
  const { cells, constants } = papermill
    ? { cells: read, constants: [] }
    : withConstants(read, isOwn);
  const readers = findReaders(source.isPython ? cells : []);
  readers.tables.forEach((tables, index) => (cells[index].tables = tables));
  const controlling = controlUses(controls);
  const slots = listSlots(source, {
    cells,
    names: inferred ? undefined : [...names],
    parameters: [...parameters, ...constants],
    nullable: papermill !== undefined,
    readers,
    controlling
  });
  checkControlUses(source, controlling, slots);

  const { report, accept } = header;
  const metadata = {
    ...source.metadata,
    ...((report ?? accept) && {
      slotbook: { ...(report && { report }), ...(accept && { accept }) }
    })
  };
  return {
    fileName,
    format: papermill
      ? 'papermill'
      : definition
        ? 'function'
        : source.isNotebook
          ? 'notebook'
          : 'script',
    ...describe(source, cells),
    output: header.output,
    period: readPeriod(source, slots),
    function: definition?.name,
    slots,
    nested: new Map(),
    text: source.text,
    body: {
      cells,
      metadata,
      preset: papermill !== undefined,
      inferred,
      placesInHeader: source.placesInHeader
    }
  };
}

export function sheetOf(
  source: Pick<TemplateContent, 'isPython'>,
  cell: SourceCell,
  wanted: (name: string) => boolean,
  options?: { joined?: boolean }
): Sheet {
  const language = cell.cell_type === 'code' && !source.isPython ? 'foreign' : cell.cell_type;
  return readSheet(cell.source, language, wanted, options);
}

/** The cells, with the sites of the slots that `isSlot` accepts and of the loops around each. */
function templateCells(
  source: TemplateContent,
  controls: (Control | undefined)[],
  isSlot: (name: string) => boolean,
  papermill?: Papermill
): TemplateCell[] {
  const shares = findCoda(source.cells);
  const loops = loopVariables(controls);
  const imports = datetimeImports(source.cells, controls);
  // `sales_YEAR` was never a slot, so only a header that names the second version makes it one.
  const joined = source.header.version === 2 && source.header.slots !== undefined;
  return source.cells.map((cell, index) => {
    const isLoop = (name: string) => loops[index].includes(name);
    const sheet = sheetOf(source, cell, name => isLoop(name) || isSlot(name), { joined });
    const sites = sheet.sites
      .map((site): Site => (isLoop(site.name) ? { ...site, loop: true } : site))
      .concat(papermill?.sites.get(cell) ?? []);
    const [coda, datetime, control] = [shares[index].extent, imports[index], controls[index]];
    return { ...cell, ...sheet, sites, coda, datetime, control };
  });
}

/** For each cell, the template's `import datetime`, unless `when` or `each` may take that away. */
function datetimeImports(
  cells: SourceCell[],
  controls: (Control | undefined)[]
): TemplateCell['datetime'][] {
  const code = cells.map(cell => (cell.cell_type === 'code' ? `${cell.source}\n# %%\n` : ''));
  const datetime = datetimeImport(code.join(''));
  let [offset, controlled, isSure] = [0, 0, true];
  return cells.map((_, index) => {
    const at = (datetime?.at ?? Infinity) - offset;
    offset += code[index].length;
    controlled = Math.max(controlled, controls[index]?.end ?? 0);
    isSure &&= !(at > 0 && at < code[index].length && index < controlled);
    return datetime && isSure && at < code[index].length ? { name: datetime.name, at } : undefined;
  });
}

/** A notebook is papermill's unless it has slots of the usual kind as well. */
function papermillOf(
  source: TemplateContent,
  controls: (Control | undefined)[]
): Papermill | undefined {
  const read = source.definition?.parameters.length ? undefined : readPapermill(source);
  if (!read?.parameters.length) {
    return undefined;
  }
  const own = read.parameters.filter(({ free }) => !free);
  const names = new Set(own.map(({ name }) => name));
  if (Object.keys(source.header.slots ?? {}).some(name => !names.has(name) && isSlotName(name))) {
    return undefined;
  }
  const words = own.length
    ? own.map(({ code }) => code ?? '')
    : read.parameters.map(({ name }) => name);
  const suspects = new Set(words.filter(isSlotName));
  const cells = suspects.size ? templateCells(source, controls, name => suspects.has(name)) : [];
  return [...usesIn(cells).values()].some(isUnbound) ? undefined : read;
}

/** Without a header, the first heading and the paragraph under it say what the template is. */
function describe({ header, metadata, fileName }: TemplateContent, cells: TemplateCell[]) {
  const prose =
    cells
      .find(cell => cell.cell_type === 'markdown' && cell.coda !== 'whole')
      ?.source.slice(0, 2000) ?? '';
  const heading = header.title === undefined ? findHeadings(prose)[0] : undefined;
  const headingLine = heading && prose.split('\n')[heading.line];
  const written = headingLine?.replace(/^[\s#]+/, '').trim();
  const stem = fileName.replace(/^.*[/\\:]_?|^_/, '').replace(/\.\w+$/, '');
  const paragraph = prose
    .split(/\n\s*\n|^#.*$/m)
    .find(part => /^\s*\p{L}.*\p{Ll}/u.test(part) && part.trim() !== written);
  return {
    title:
      header.title ??
      (metadata.title as string | undefined) ??
      (written && !isSlotName(written) ? written : stem),
    description: header.description ?? paragraph?.replace(/\s+/g, ' ').trim().slice(0, 200) ?? ''
  };
}
