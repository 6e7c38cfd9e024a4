/** A template's file as cells and a header that know their places in it. */
import { only } from '../../errors.js';
import { placesInJson } from '../../json/decoding.js';
import type { JsonPath } from '../../json/values.js';
import { newNotebook } from '../../notebook/convert.js';
import { readNotebook } from '../../notebook/ipynb.js';
import { withTagViews } from '../../notebook/jupytext/tag-map.js';
import { isPython } from '../../notebook/language.js';
import { without } from '../../notebook/metadata.js';
import { withListedTags } from '../../notebook/quarto/options.js';
import { readScript, type Script } from '../../notebook/script.js';
import { hasTag, tagsOf } from '../../notebook/tags.js';
import { joinText, type Metadata } from '../../notebook/types.js';
import { dropPragmas } from '../../python/pragmas.js';
import { excerptFrom, placeInFile, type Excerpt } from '../../text/excerpt.js';
import { FileError } from '../../text/file-error.js';
import { normalise } from '../../text/lines.js';
import type { ProblemPlace, SourceCell } from '../body.js';
import { TemplateError, templateError } from '../errors.js';
import { findTemplateFunction, type TemplateFunction } from './function.js';
import type { Header } from './header-schema.js';
import { placesInYaml, withSpelledDefaults } from './header-yaml.js';
import { checkHeader, type HeaderFault } from './header.js';

export interface TemplateContent {
  fileName: string;
  text: string;
  isNotebook: boolean;
  isPython: boolean;
  cells: SourceCell[];
  /** The cells that an earlier run of papermill added, which are not among `cells`. */
  injected: SourceCell[];
  metadata: Metadata;
  header: Header;
  /** The places of paths below `metadata.slotbook`. */
  placesInHeader(paths: JsonPath[]): ProblemPlace[];
  definition?: TemplateFunction;
}

type Source = Omit<TemplateContent, 'injected'>;

/** What belongs to one run or one file, and not to the notebooks made from it. */
const NOTEBOOK_STATE = ['jupytext', 'papermill', 'signature', 'slotbook', 'widgets'];
const CELL_STATE = [
  'ExecuteTime',
  'execution',
  'papermill',
  'slotbook',
  'trusted',
  'user_expressions'
];

export const cellMetadata = (metadata: Metadata): Metadata => without(metadata, CELL_STATE);

export const notebookMetadata = (metadata: Metadata): Metadata => without(metadata, NOTEBOOK_STATE);

export function headerError(
  { fileName, placesInHeader }: Pick<TemplateContent, 'fileName' | 'placesInHeader'>,
  faults: HeaderFault[]
): TemplateError {
  const places = placesInHeader(faults.map(({ path }) => path));
  return new TemplateError(
    faults.map(({ message }, index) => ({ severity: 'error', message, fileName, ...places[index] }))
  );
}

export function readContent(
  text: string,
  fileName: string,
  functionName?: string
): TemplateContent {
  try {
    const source = /\.ipynb$/i.test(fileName)
      ? notebookSource(text, fileName)
      : scriptSource(text, fileName, functionName);
    if (functionName !== undefined && !source.definition) {
      throw templateError(`There is no function ${functionName}.`, { fileName });
    }
    const { cells, views } = withTagViews(source.cells.map(withListedTags));
    const { header } = source;
    return {
      ...source,
      header: views ? { ...header, report: { views, ...header.report } } : header,
      ...withoutInjected(cells),
      metadata: notebookMetadata(source.metadata)
    };
  } catch (error) {
    const { reason, line, column } = only(FileError, error);
    throw templateError(reason, { fileName, line, column });
  }
}

/** Where no cell is tagged `parameters`, papermill's own is all that sets them, and takes its place. */
function withoutInjected(all: SourceCell[]): Pick<TemplateContent, 'cells' | 'injected'> {
  const injected = all.filter(cell => hasTag(cell, 'injected-parameters'));
  if (!all.some(cell => hasTag(cell, 'parameters'))) {
    const retagged = (cell: SourceCell) => {
      const tags = tagsOf(cell).map(tag => (tag === 'injected-parameters' ? 'parameters' : tag));
      return { ...cell, metadata: { ...cell.metadata, tags } };
    };
    return {
      cells: all.map(cell => (injected.includes(cell) ? retagged(cell) : cell)),
      injected: []
    };
  }
  return { cells: all.filter(cell => !injected.includes(cell)), injected };
}

function checkedHeader(
  metadata: Metadata,
  file: Pick<TemplateContent, 'fileName' | 'placesInHeader'>
): Header {
  const header = checkHeader(metadata.slotbook ?? {}, faults => {
    throw headerError(file, faults);
  });
  return without({ ...header }, ['record']);
}

function notebookSource(text: string, fileName: string): Source {
  const { cells: stored, metadata } = readNotebook(text, fileName);
  const placesInHeader = (paths: JsonPath[]) => {
    const whole = paths.map(path => ['metadata', 'slotbook', ...path]);
    const places = placesInJson(text.replace(/^\ufeff/, ''), whole);
    return places.map(place => place ?? { line: 1, column: 1 });
  };
  const header = checkedHeader(metadata, { fileName, placesInHeader });
  const contents = stored.map(cell => ({
    cell_type: cell.cell_type,
    source: joinText(cell.source).replace(/\r\n?/g, '\n'),
    metadata: cellMetadata(cell.metadata),
    attachments: cell.cell_type === 'code' ? undefined : cell.attachments
  }));
  const cells = contents.map((cell, index): SourceCell => {
    const whole = excerptFrom(cell.source);
    const excerpt =
      cell.cell_type === 'code' && isPython(metadata) && !header.keepPragmas
        ? dropPragmas(whole)
        : whole;
    return {
      ...cell,
      source: excerpt.source,
      place: place => ({ cell: index + 1, ...placeInFile(excerpt, place) })
    };
  });
  const bare = newNotebook(contents, { ...notebookMetadata(metadata), slotbook: header });
  return {
    fileName,
    text: JSON.stringify(bare),
    isNotebook: true,
    isPython: isPython(metadata),
    cells,
    metadata,
    header,
    placesInHeader
  };
}

function scriptSource(text: string, fileName: string, functionName?: string): Source {
  const whole = excerptFrom(normalise(text));
  const script = readScript(whole.source, fileName);
  const placesInHeader = (paths: JsonPath[]) => placesInYaml(script.header, paths);
  const header = withSpelledDefaults(
    checkedHeader(script.metadata, { fileName, placesInHeader }),
    script.header
  );

  const definition = findTemplateFunction(whole.source, functionName ?? header.function);
  if (functionName === undefined && header.function !== undefined && !definition) {
    const message = `The header names the function ${header.function}, which this file does not define.`;
    throw headerError({ fileName, placesInHeader }, [{ path: ['function'], message }]);
  }
  const chosen = definition?.body ?? whole;
  const excerpt = header.keepPragmas ? chosen : dropPragmas(chosen, { cell: false });
  const cells = (
    excerpt.source === whole.source ? script : readExcerpt(excerpt, fileName)
  ).cells.map((cell): SourceCell => ({
    cell_type: cell.cell_type,
    source: cell.source,
    metadata: cellMetadata(cell.metadata),
    marker: cell.markerLine ? placeInFile(excerpt, { line: cell.markerLine }) : undefined,
    place: place => placeInFile(excerpt, placeInFile(cell, place))
  }));
  const { metadata } = script;
  return {
    fileName,
    text,
    isNotebook: false,
    isPython: isPython(metadata),
    cells,
    metadata,
    header,
    placesInHeader,
    definition
  };
}

function readExcerpt(excerpt: Excerpt, fileName: string): Script {
  try {
    return readScript(excerpt.source, fileName);
  } catch (error) {
    const fault = only(FileError, error);
    throw new FileError(fileName, fault.reason, placeInFile(excerpt, fault));
  }
}
