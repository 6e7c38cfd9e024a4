/** The flags of `slotbook batch`. */
import { Option } from 'commander';
import {
  fillFlags,
  NOTEBOOK_FORMATS,
  outputFlags,
  repeated,
  reportFlags,
  runFlags,
  tableFlags,
  wholeNumber
} from './flags.js';

export const BATCH_EXAMPLES = [
  "slotbook batch sales.py --rows regions.csv -o 'reports/{REGION}.html' -x -j 4",
  "slotbook batch sales.py --rows regions.csv -o 'reports/{REGION}.html' -x --resume"
];

export function batchFlags(): Option[] {
  return [
    new Option('--rows <file>', 'CSV, TSV, JSON or YAML, or - for stdin').makeOptionMandatory(),
    new Option('--skip-column <name>', 'a column that is not a slot; repeat it').argParser(
      repeated
    ),
    new Option('-j, --jobs <count>', 'how many rows run at once').argParser(wholeNumber).default(1),
    new Option('--resume', 'do only the rows whose output is missing').conflicts('force'),
    new Option('--dry-run', 'check every row and list the outputs, writing nothing'),
    ...fillFlags(),
    ...outputFlags("a pattern such as 'reports/{REGION}.html'", NOTEBOOK_FORMATS),
    ...runFlags(),
    ...reportFlags(),
    ...tableFlags({ strays: false })
  ];
}
