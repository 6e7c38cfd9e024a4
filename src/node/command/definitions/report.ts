import { Option } from 'commander';
import { group } from '../flags.js';

export function reportFlags(): Option[] {
  return group('Report:', [
    new Option('--code <how>', 'what to do with code').choices(['show', 'fold', 'omit']),
    new Option('--no-code', 'leave code out, as --code omit does'),
    new Option('--title <text>', "the page's title"),
    new Option('--subtitle <text>', 'a line below the title'),
    new Option('--author <text>', 'who the report is from'),
    new Option('--date <text>', 'its date: any text, "run" or "today"'),
    new Option('--brand <file>', 'a _brand.yml (default: the nearest one)'),
    new Option('--no-brand', 'use no _brand.yml'),
    new Option('--no-contents', 'leave the table of contents out'),
    new Option('--page <size>', 'the paper: A4, letter or A3, or such as "A4 landscape"'),
    new Option('--view <name>', "only this one of the notebook's views"),
    new Option('--keep-coda', 'keep the Coda'),
    new Option('--coda-to-end', 'let the Coda run to the end of the notebook'),
    new Option('--shown-bins', 'keep only the bins that each histogram shows'),
    new Option('--trust', 'let the scripts of outputs run, and remote images load')
  ]);
}
