import { Document, visit } from 'yaml';
import { LANGUAGES } from './jupytext/languages.js';
import { comment, escapeUnprintable, splitLines } from './jupytext/lines.js';
import { LineReader } from './jupytext/magics.js';
import { writeOptions } from './jupytext/options.js';
import type { ScriptStyle } from './jupytext/style.js';
import { section, without } from './metadata.js';
import { readCells } from './script.js';
import { joinText, type Cell, type Metadata, type MultilineText, type Notebook } from './types.js';

interface Content {
  cell_type: Cell['cell_type'];
  source: string;
  metadata: Metadata;
}

/** A cell's options and lines, before the markers go around them. */
type Spelling = [options: Metadata, lines: string[]];

/** Cell metadata about one viewing or one run, which jupytext leaves out too. */
const PASSING = ['autoscroll', 'collapsed', 'scrolled', 'trusted', 'execution', 'ExecuteTime'];
/** Cell metadata that changes how the lines are read. */
const STEERING = ['active', 'cell_type', 'language', 'magic_args', 'run_control'];
// eslint-disable-next-line no-control-regex -- jupytext breaks lines at each of these.
const ANY_LINE_BREAK = /\r\n|[\r\v\f\x1c-\x1e\x85\u2028\u2029]/g;

function contentOf(cell: Cell): Content {
  const metadata = without(cell.metadata, PASSING);
  if (cell.cell_type === 'code') {
    return { cell_type: 'code', metadata, source: joinText(cell.source).replace(/\r\n?/g, '\n') };
  }
  // A script has no place for attachments, but a data URL shows the same picture.
  let source = joinText(cell.source).replace(ANY_LINE_BREAK, '\n');
  const attachments = Object.entries(cell.attachments ?? {});
  for (const [name, bundle] of attachments.sort(([a], [b]) => b.length - a.length)) {
    for (const [type, data] of Object.entries(bundle).slice(0, 1)) {
      const url = `data:${type};base64,${joinText(data as MultilineText).replace(/\s/g, '')}`;
      for (const written of [name, name.replaceAll(' ', '%20')]) {
        source = source.replaceAll(`attachment:${written}`, () => url);
      }
    }
  }
  return { cell_type: cell.cell_type, metadata, source };
}

/** Each line as it must be written for the reader to give it back. */
function escape(lines: string[], kind: 'code' | 'text'): string[] {
  const reader = new LineReader({ kind, magics: true, marked: true });
  return lines.map(line => {
    const text = line.trimStart();
    const behindSign = [line.slice(0, line.length - text.length) + comment(text), comment(line)];
    const ways =
      kind === 'text'
        ? [comment(line), comment(comment(line))]
        : reader.isEscaped(line)
          ? [...behindSign, line]
          : [line, comment(line)];
    const written = ways.find(way => reader.peek(way) === line) ?? ways[0];
    reader.take(written);
    return written;
  });
}

/** The ways to write a cell with its metadata unchanged, best first. */
function* spellings({ cell_type, source, metadata }: Content): Generator<Spelling> {
  const lines = source ? source.split('\n') : [];
  const [, language = '', magic_args] = /^%%(\S+)(?: (.+))?$/.exec(lines[0] ?? '') ?? [];
  if (cell_type === 'code' && LANGUAGES.has(language)) {
    const options = { ...metadata, language, ...(magic_args && { magic_args }) };
    yield [options, lines.slice(1).map(comment)];
  }
  yield [metadata, escape(lines, cell_type === 'code' ? 'code' : 'text')];
  yield [metadata, lines.map(comment)];
}

/** A cell marked as running only in the notebook is commented out whole, so it can hold anything. */
function inert({ source, metadata }: Content): Spelling {
  const options: Metadata = { ...without(metadata, STEERING), active: 'ipynb' };
  if (Array.isArray(options.tags)) {
    options.tags = options.tags.filter(tag => !String(tag).startsWith('active-'));
  }
  return [options, source.split('\n').map(comment)];
}

function enclose(
  { cell_type }: Content,
  [options, lines]: Spelling,
  { folds }: ScriptStyle
): string {
  const marker = `# ${folds?.[0] ?? '%%'} ${writeOptions(cell_type, options)}`.trimEnd();
  return [marker, ...lines, ...(folds ? [`# ${folds[1]}`] : [])].join('\n');
}

function readsAs(blocks: string[], cells: Content[], style: ScriptStyle): boolean {
  const read = readCells(splitLines(`${blocks.join('\n\n')}\n`), 0, style);
  const summary = ({ cell_type, source, metadata }: Content): string =>
    JSON.stringify([cell_type, source, Object.keys(metadata).sort()]);
  return (
    read.length === cells.length && read.every((cell, i) => summary(cell) === summary(cells[i]))
  );
}

/** The best text for a cell that reads back as that cell and leaves the next one alone. */
function writeCell(cell: Content, style: ScriptStyle): string | undefined {
  const next: Content = { cell_type: 'code', source: 'pass', metadata: {} };
  const after = enclose(next, [{}, [next.source]], style);
  for (const spelling of spellings(cell)) {
    const block = enclose(cell, spelling, style);
    if (readsAs([block, after], [cell, next], style)) {
      return block;
    }
  }
  return undefined;
}

/** Vim's fold markers, made longer than any run of braces that starts a line or a comment. */
function unusedFolds(cells: Content[]): [string, string] {
  let length = 3;
  for (const line of cells.flatMap(cell => cell.source.split('\n'))) {
    length = Math.max(length, (/^[#\s]*([{}]*)/.exec(line)?.[1].length ?? 0) + 1);
  }
  return ['{'.repeat(length), '}'.repeat(length)];
}

function writeHeader(metadata: Metadata, { format, folds }: ScriptStyle): string {
  const { language = 'python' } = section(metadata, 'kernelspec');
  const jupytext = {
    cell_markers: folds?.join(','),
    main_language: language === 'python' ? undefined : 'python',
    text_representation: { extension: '.py', format_name: format }
  };
  const jupyter = { jupytext, ...without(metadata, ['jupytext', 'language_info', 'widgets']) };
  // Quoted so that YAML 1.1, which jupytext reads, agrees: there a bare NO is false.
  const document = new Document({ jupyter }, { compat: 'yaml-1.1', aliasDuplicateObjects: false });
  visit(document, {
    Scalar(_key, node) {
      if (
        typeof node.value === 'string' &&
        /^(?:=|<<)$|\p{Cc}|[\u2028\u2029\ufeff-\uffff]/u.test(node.value)
      ) {
        node.type = 'QUOTE_DOUBLE';
      }
    }
  });
  const yaml = escapeUnprintable(document.toString({ lineWidth: 0, doubleQuotedAsJSON: true }));
  return ['---', ...splitLines(yaml), '---'].map(comment).join('\n');
}

/**
 * Writes a notebook, without its outputs, as Python that jupytext and `convertPyToNb` read back
 * as the same cells. The format is percent, or light with fold markers when percent cannot hold
 * some cell, such as one with a `# %%` line of its own.
 *
 * @example
 * convertNbToPy(convertPyToNb('%time 1 + 1')); // a header, then '# %%\n# %time 1 + 1\n'
 */
export function convertNbToPy(notebook: Notebook): string {
  const cells = notebook.cells.map(contentOf);
  const percent: ScriptStyle = {
    format: 'percent',
    magics: true,
    language: 'python',
    cellMagics: []
  };
  let style = percent;
  let blocks = cells.map(cell => writeCell(cell, percent) ?? '');
  if (cells.length && !(blocks.every(Boolean) && readsAs(blocks, cells, percent))) {
    const light: ScriptStyle = { ...percent, format: 'light', folds: unusedFolds(cells) };
    blocks = cells.map(cell => writeCell(cell, light) ?? enclose(cell, inert(cell), light));
    style = light;
  }
  return `${[writeHeader(notebook.metadata, style), ...blocks].join('\n\n')}\n`;
}
