/** The flags that several commands share, and what each is read as. */
import { InvalidArgumentError, Option } from 'commander';
import type { Visibility } from '../../core/notebook/tags.js';
import type { Dialect } from '../../core/table/types.js';

export const NOTEBOOK_FORMATS = ['ipynb', 'py', 'html'] as const;
export const EXPORT_FORMATS = ['html', 'ipynb', 'py'] as const;
export const HISTOGRAM_FORMATS = ['svg', 'html', 'json'] as const;
export type NotebookFormat = (typeof NOTEBOOK_FORMATS)[number];

export interface OutputFlags<Format> {
  output: string;
  to?: Format;
  force?: boolean;
}

export interface FillFlags {
  set?: string[];
  values?: string;
}

export interface RunFlags {
  execute?: boolean;
  kernel?: string;
  cwd?: string;
  timeout?: number;
  python?: string;
}

export interface ReportFlags {
  /** False for `--no-code`. */
  code?: Visibility | false;
  title?: string;
  contents: boolean;
  view?: string;
  keepCoda?: boolean;
  codaToEnd?: boolean;
  shownBins?: boolean;
  trust?: boolean;
}

export type TableFlags = Dialect;

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) {
    throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  }
  return Number(text);
}

function group(heading: string, options: Option[]): Option[] {
  return options.map(option => option.helpGroup(heading));
}

export function outputFlags(
  description: string,
  formats: readonly string[],
  required = true
): Option[] {
  return group('Output:', [
    new Option('-o, --output <file>', description).makeOptionMandatory(required),
    new Option('--to <format>', 'the format, in place of the extension').choices(formats),
    new Option('-f, --force', 'replace a file that exists')
  ]);
}

export function fillFlags(): Option[] {
  return group('Values:', [
    new Option('-s, --set <NAME[:TYPE]=TEXT>', 'a value for one slot; repeat it').argParser(
      repeated
    ),
    new Option('--values <file>', 'values from JSON or YAML; --set wins')
  ]);
}

export function runFlags(): Option[] {
  return group('Running:', [
    new Option('-x, --execute', 'run the notebook in a fresh kernel'),
    new Option('--kernel <name>', "the kernel (default: the template's, or python3)"),
    new Option('--cwd <folder>', "the kernel's working folder (default: this one)"),
    new Option('--timeout <seconds>', 'the longest that one cell may take').argParser(wholeNumber),
    new Option('--python <path>', 'the Python, or the environment, that has nbclient')
  ]);
}

export function reportFlags(): Option[] {
  return group('Report:', [
    new Option('--code <how>', 'what to do with code').choices(['show', 'fold', 'omit']),
    new Option('--no-code', 'leave code out, as --code omit does'),
    new Option('--title <text>', "the page's title"),
    new Option('--no-contents', 'leave the table of contents out'),
    new Option('--view <name>', "only this one of the notebook's views"),
    new Option('--keep-coda', 'keep the Coda'),
    new Option('--coda-to-end', 'let the Coda run to the end of the notebook'),
    new Option('--shown-bins', 'keep only the bins that each histogram shows'),
    new Option('--trust', 'let the scripts of outputs run, and remote images load')
  ]);
}

/** A batch has no `--strays`: a slot refuses a word among numbers. */
export function tableFlags({ strays }: { strays: boolean }): Option[] {
  return group('Delimited text (worked out from the file when left out):', [
    new Option('--encoding <name>', 'such as utf-8 or windows-1252'),
    new Option('--delimiter <character>', 'such as ";", or tab, space or none'),
    new Option('--header <line>', 'the line of the column names, or 0 for none'),
    new Option('--footer <line>', 'the first line below the data, or 0 for none'),
    new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']),
    new Option('--date-order <order>', 'for dates such as 03/04/2025').choices([
      'dmy',
      'mdy',
      'ymd'
    ]),
    ...(strays
      ? [new Option('--strays <as>', 'for a few words among numbers').choices(['missing', 'text'])]
      : [])
  ]);
}
