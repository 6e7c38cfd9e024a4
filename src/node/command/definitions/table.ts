import { Option } from 'commander';
import { group } from '../flags.js';

/** A batch has no `--strays`: a slot refuses a word among numbers. */
export function tableFlags({ strays }: { strays: boolean }): Option[] {
  return group('Data files (worked out from the file when left out):', [
    new Option('--sheet <name>', 'the sheet of a workbook, or the file in an archive'),
    new Option('--encoding <name>', 'such as utf-8 or windows-1252'),
    new Option('--delimiter <character>', 'such as ";", or tab, space or none'),
    new Option('--header <line>', 'the line of the column names, or 0 for none'),
    new Option('--footer <line>', 'the first line below the data, -1 for the last, totals, or 0'),
    new Option('--comments <as>', 'for lines that start with #').choices(['skip', 'data']),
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
