/** A template's file as cells and a header that know their places in it. */
import { newNotebook } from '../../notebook/convert.js';
import { FileError } from '../../text/file-error.js';
import { readNotebook } from '../../notebook/ipynb.js';
import { offsetsInJson, type JsonPath } from '../../json/decoding.js';
import { section } from '../../notebook/metadata.js';
import { placeInFile } from '../../text/excerpt.js';
import { readScript, type Script } from '../../notebook/script.js';
import { joinText, type Metadata } from '../../notebook/types.js';
import { Lines, normalise } from '../../text/lines.js';
import { dropPragmas, wholeText, type Excerpt } from '../../python/pragmas.js';
import type { ProblemPlace, SourceCell } from '../body.js';
import { TemplateError, templateError } from '../errors.js';
import { findTemplateFunction, type TemplateFunction } from './function.js';
import { placesInYaml, withSpelledDefaults } from './header-yaml.js';
import { headerFaults, type Header, type HeaderFault } from './header.js';

export interface TemplateContent {
  fileName: string;
  text: string;
  isNotebook: boolean;
  isPython: boolean;
  cells: SourceCell[];
  metadata: Metadata;
  header: Header;
  /** The places of paths below `metadata.slotbook`. */
  placesInHeader(paths: JsonPath[]): ProblemPlace[];
  definition?: TemplateFunction;
}

/** What belongs to one run or one file, and not to the notebooks made from it. */
const NOTEBOOK_STATE = ['jupytext', 'papermill', 'signature', 'slotbook', 'widgets'];
const CELL_STATE = ['ExecuteTime', 'execution', 'papermill', 'slotbook', 'trusted'];

const without = (metadata: Metadata, keys: string[]) =>
  Object.fromEntries(Object.entries(metadata).filter(([key]) => !keys.includes(key)));

export const cellMetadata = (metadata: Metadata): Metadata => without(metadata, CELL_STATE);

export const notebookMetadata = (metadata: Metadata): Metadata => without(metadata, NOTEBOOK_STATE);

export function hasTag({ metadata }: { metadata: Metadata }, tag: string): boolean {
  return Array.isArray(metadata.tags) && metadata.tags.includes(tag);
}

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
    const cells = source.cells.filter(cell => !hasTag(cell, 'injected-parameters'));
    return {
      ...source,
      cells,
      metadata: notebookMetadata(source.metadata)
    };
  } catch (error) {
    if (error instanceof FileError) {
      throw templateError(error.reason, { fileName, line: error.line, column: error.column });
    }
    throw error;
  }
}

function checkedHeader(
  metadata: Metadata,
  file: Pick<TemplateContent, 'fileName' | 'placesInHeader'>
): Header {
  const header = metadata.slotbook ?? {};
  const faults = headerFaults(header);
  if (faults.length > 0) {
    throw headerError(file, faults);
  }
  return without(header as Metadata, ['record']);
}

export function isPythonKernel(metadata: Metadata): boolean {
  const language =
    section(metadata, 'kernelspec').language ?? section(metadata, 'language_info').name;
  // JupyterLab writes an empty name until a kernel has started.
  return !language || /python/i.test(String(language));
}

function notebookSource(text: string, fileName: string): TemplateContent {
  const { cells: stored, metadata } = readNotebook(text, fileName);
  const placesInHeader = (paths: JsonPath[]) => {
    const json = text.replace(/^\ufeff/, '');
    const lines = new Lines(json);
    const offsets = offsetsInJson(
      json,
      paths.map(path => ['metadata', 'slotbook', ...path])
    );
    return offsets.map(offset => lines.placeOf(offset ?? 0));
  };
  const header = checkedHeader(metadata, { fileName, placesInHeader });
  const isPython = isPythonKernel(metadata);
  const contents = stored.map(cell => ({
    cell_type: cell.cell_type,
    source: joinText(cell.source).replace(/\r\n?/g, '\n'),
    metadata: cellMetadata(cell.metadata),
    attachments: cell.cell_type === 'code' ? undefined : cell.attachments
  }));
  const cells = contents.map((cell, index): SourceCell => {
    const whole = wholeText(cell.source);
    const { text: source, origins } =
      cell.cell_type === 'code' && isPython && !header.keepPragmas ? dropPragmas(whole) : whole;
    return {
      ...cell,
      source,
      place: (line, column) => ({ cell: index + 1, line: origins[line - 1]?.line, column })
    };
  });
  const bare = newNotebook(contents, { ...notebookMetadata(metadata), slotbook: header });
  return {
    fileName,
    text: JSON.stringify(bare),
    isNotebook: true,
    isPython,
    cells,
    metadata,
    header,
    placesInHeader
  };
}

function scriptSource(text: string, fileName: string, functionName?: string): TemplateContent {
  const whole = wholeText(normalise(text));
  const script = readScript(whole.text, fileName);
  const placesInHeader = (paths: JsonPath[]) => placesInYaml(script.header, paths);
  const header = withSpelledDefaults(
    checkedHeader(script.metadata, { fileName, placesInHeader }),
    script.header
  );

  const definition = findTemplateFunction(whole.text, functionName ?? header.function);
  if (functionName === undefined && header.function !== undefined && !definition) {
    const message = `The header names the function ${header.function}, which this file does not define.`;
    throw headerError({ fileName, placesInHeader }, [{ path: ['function'], message }]);
  }
  const chosen = definition?.body ?? whole;
  const excerpt = header.keepPragmas ? chosen : dropPragmas(chosen, { cell: false });
  const cells = (excerpt.text === whole.text ? script : readExcerpt(excerpt, fileName)).cells.map(
    (cell): SourceCell => ({
      cell_type: cell.cell_type,
      source: cell.source,
      metadata: cellMetadata(cell.metadata),
      place: (line, column) => inFile(excerpt, placeInFile(cell, line, column))
    })
  );
  const { metadata } = script;
  return {
    fileName,
    text,
    isNotebook: false,
    isPython: isPythonKernel(metadata),
    cells,
    metadata,
    header,
    placesInHeader,
    definition
  };
}

function inFile(
  { origins }: Excerpt,
  { line = 1, column = 1 }: ProblemPlace
): { line: number; column: number } {
  const origin = origins[Math.min(line, origins.length) - 1] ?? { line: 1, shift: 0 };
  return { line: origin.line, column: column + origin.shift };
}

function readExcerpt(excerpt: Excerpt, fileName: string): Script {
  try {
    return readScript(excerpt.text, fileName);
  } catch (error) {
    throw error instanceof FileError
      ? new FileError(fileName, error.reason, inFile(excerpt, error))
      : error;
  }
}
