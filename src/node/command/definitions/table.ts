import { Option } from 'commander';
import { group } from '../flags.js';

/** A batch has no `--strays`: a slot refuses a word among numbers. */
export function tableFlags({ strays }: { strays: boolean }): Option[] {
  return group('Data files (worked out from the file when left out):', [
    new Option('--sheet <name>', 'the sheet of a workbook, or the file in an archive'),
    new Option('--table <name>', 'the name or number of one table among several, or all'),
    new Option('--cells <range>', 'the part of a sheet, such as B4:F90, or B4:F'),
    new Option('--encoding <name>', 'such as utf-8 or windows-1252'),
    new Option('--delimiter <character>', 'such as ";", or tab, space or none'),
    new Option('--header <line>', 'the line of the column names, lines such as 1-2, or 0 for none'),
    new Option('--footer <line>', 'the first line below the data, -1 for the last, totals, or 0'),
    new Option('--subtotals <as>', 'for rows that add up other rows').choices(['skip', 'data']),
    new Option('--cut-off <as>', 'for a last row that stops short').choices(['skip', 'data']),
    new Option('--comments <as>', 'for lines that start with #').choices(['skip', 'data']),
    new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']),
    new Option('--date-order <order>', 'for dates such as 03/04/2025').choices([
      'dmy',
      'mdy',
      'ymd'
    ]),
    new Option('--century <which>', 'for years such as 54').choices(['past', 'future']),
    new Option('--percent <as>', 'whether 12% is 0.12 or 12').choices(['fraction', 'whole']),
    new Option('--codes <as>', 'for cells such as 1.1 beside 1.10').choices(['text', 'values']),
    new Option('--na <as>', 'for NA or None among labels').choices(['missing', 'label']),
    ...(strays
      ? [new Option('--strays <as>', 'for a few words among numbers').choices(['missing', 'text'])]
      : [])
  ]);
}
