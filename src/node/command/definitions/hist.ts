import { Option } from 'commander';
import { HISTOGRAM_FORMATS, outputFlags } from '../flags.js';
import type { Definition } from './definition.js';
import { tableFlags } from './table.js';
import { viewFlags } from './view.js';

export const histCommand: Definition = {
  name: 'hist',
  description: 'count the values of columns in a data file',
  argument: ['<file>', 'the table, or - for stdin'],
  options: [
    new Option(
      '-c, --column <names...>',
      'one column, or more for joint counts'
    ).makeOptionMandatory(),
    ...viewFlags(),
    new Option('--json', 'print JSON in place of bars').conflicts('to'),
    ...outputFlags('.svg, .html or .json, or - for stdout', HISTOGRAM_FORMATS, false),
    ...tableFlags({ strays: true })
  ],
  examples: [
    'slotbook hist penguins.csv --column body_mass_g',
    'slotbook hist trips.parquet --column fare --edges 0,10,20,50 --json',
    'slotbook hist penguins.csv --column bill_length_mm bill_depth_mm -o bills.html'
  ],
  load: async () => (await import('../hist/index.js')).drawHistogram
};
