import { findHeadings } from '../../markdown/headings.js';
import { findCoda } from '../../notebook/coda.js';
import { hasTag } from '../../notebook/tags.js';
import { datetimeImport } from '../../python/definitions.js';
import { Lines } from '../../text/lines.js';
import type { SourceCell, TemplateCell } from '../body.js';
import { checkTemplateSize } from '../limits.js';
import { EDITION, type Edition, type NotebookTemplate, type Slot } from '../types.js';
import { headerError, readContent, type TemplateContent } from './file.js';
import type { Parameter } from './function.js';
import type { HeaderFault } from './header.js';
import { readParameters } from './papermill.js';
import { groupByName, isSlotName, readSheet, SLOT_NAME_RULE, type Sheet } from './sites.js';
import { declareSlot, referenceFaults } from './declarations.js';
import { findReaders, withPathType } from './readers.js';
import { inferSlot, isUnbound, parameterSlot, type Use } from './slots.js';

export interface ReadOptions {
  /** The function of a `.py` file whose body is the template. */
  function?: string;
  /** The rules to read it by, for a template that a notebook's record kept. */
  edition?: Edition;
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
  const papermill = papermillOf(source);
  const parameters = papermill?.parameters ?? definition?.parameters ?? [];
  const inferred = !header.slots && parameters.length === 0;
  const names = new Set([
    ...Object.keys(header.slots ?? {}),
    ...parameters.map(({ name }) => name)
  ]);

  const cells = templateCells(source, cell => {
    if (papermill) {
      return cell === papermill.cell
        ? papermill.sheet
        : { source: cell.source, lines: new Lines(cell.source), sites: [] };
    }
    return sheetOf(source, cell, name => (inferred ? name !== 'TODO' : names.has(name)));
  });
  const uses = usesIn(cells);
  const { edition = EDITION } = options;
  const readers = findReaders(edition > 1 ? cells : []);
  const found = inferred
    ? [...uses].map(([name, each]) => inferSlot(name, each))
    : declaredSlots(source, inFormOrder(source, [...names], uses), parameters, uses);
  const slots = edition > 1 ? found.map(slot => withPathType(slot, readers)) : found;

  const metadata = {
    ...source.metadata,
    ...(header.report && { slotbook: { report: header.report } })
  };
  return {
    fileName,
    edition,
    format: papermill
      ? 'papermill'
      : definition
        ? 'function'
        : source.isNotebook
          ? 'notebook'
          : 'script',
    ...describe(source, cells),
    output: header.output,
    function: definition?.name,
    slots,
    nested: new Map(),
    text: source.text,
    body: { cells, metadata, preset: papermill !== undefined, inferred }
  };
}

export function sheetOf(
  source: Pick<TemplateContent, 'isPython'>,
  cell: SourceCell,
  wanted: (name: string) => boolean
): Sheet {
  return readSheet(
    cell.source,
    cell.cell_type === 'code' && !source.isPython ? 'foreign' : cell.cell_type,
    wanted
  );
}

export function usesIn(cells: TemplateCell[]): Map<string, Use[]> {
  return groupByName(
    cells.flatMap(cell => cell.sites.map(site => ({ name: site.name, cell, site })))
  );
}

function templateCells(source: TemplateContent, read: (cell: SourceCell) => Sheet): TemplateCell[] {
  const shares = findCoda(source.cells);
  const code = source.cells.map(cell =>
    cell.cell_type === 'code' ? `${cell.source}\n# %%\n` : ''
  );
  const datetime = datetimeImport(code.join(''));
  let offset = 0;
  return source.cells.map((cell, index) => {
    const imported = datetime && { name: datetime.name, at: datetime.at - offset };
    offset += code[index].length;
    return { ...cell, ...read(cell), coda: shares[index].extent, datetime: imported };
  });
}

/** A notebook is papermill's unless it has slots of the usual kind as well. */
function papermillOf(source: TemplateContent) {
  const cell = source.cells.find(each => each.cell_type === 'code' && hasTag(each, 'parameters'));
  const read = cell && source.isPython ? readParameters(cell) : undefined;
  if (!read?.parameters.length || source.definition?.parameters.length) {
    return undefined;
  }
  const names = new Set(read.parameters.map(({ name }) => name));
  if (Object.keys(source.header.slots ?? {}).some(name => !names.has(name) && isSlotName(name))) {
    return undefined;
  }
  const defaults = new Set(
    read.parameters.map(({ code }) => code).filter(code => isSlotName(code!))
  );
  const uses = defaults.size
    ? usesIn(templateCells(source, each => sheetOf(source, each, name => defaults.has(name))))
    : [];
  return [...uses.values()].some(isUnbound) ? undefined : { cell, ...read };
}

/** Jupyter sorts a notebook's keys when it saves, so there the order of use is all that is left. */
function inFormOrder(
  { isNotebook }: TemplateContent,
  names: string[],
  uses: Map<string, Use[]>
): string[] {
  return isNotebook ? [...uses.keys(), ...names.filter(name => !uses.has(name))] : names;
}

function declaredSlots(
  source: TemplateContent,
  names: string[],
  parameters: Parameter[],
  uses: Map<string, Use[]>
): Slot[] {
  const declarations = new Map(Object.entries(source.header.slots ?? {}));
  const byName = new Map(parameters.map(parameter => [parameter.name, parameter]));
  const faults: HeaderFault[] = [];
  const slots = names.map(name => {
    const [parameter, declaration] = [byName.get(name), declarations.get(name)];
    if (!parameter && !isSlotName(name)) {
      faults.push({
        path: ['slots', name],
        message: `In the header, "${name}" is not a slot's name, which is ${SLOT_NAME_RULE}.`
      });
    }
    const slot = parameter
      ? parameterSlot(parameter, uses.get(name) ?? [])
      : inferSlot(name, uses.get(name) ?? []);
    const declared =
      declaration === undefined ? { slot, faults: [] } : declareSlot(slot, declaration ?? {});
    declared.faults.forEach(fault => faults.push(fault));
    return declared.slot;
  });

  faults.push(...referenceFaults(slots));
  if (faults.length > 0) {
    throw headerError(source, faults);
  }
  const unused = slots.filter(({ name }) => !uses.has(name));
  const places = unused.length
    ? source.placesInHeader(unused.map(({ name }) => ['slots', name]))
    : [];
  unused.forEach((slot, index) => {
    slot.line = (declarations.has(slot.name) ? places[index].line : source.definition?.line) ?? 1;
  });
  return slots;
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
