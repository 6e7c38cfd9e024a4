/** The commands and their flags. Each command's code loads only when it runs. */
import { Command, Option } from 'commander';
import { STRATEGIES } from '../../core/histogram/grid/strategies.js';
import { VERSION } from '../../generated/version.js';
import {
  EXPORT_FORMATS,
  fillFlags,
  HISTOGRAM_FORMATS,
  NOTEBOOK_FORMATS,
  outputFlags,
  repeated,
  reportFlags,
  runFlags,
  tableFlags,
  wholeNumber
} from './flags.js';

const TEMPLATE = 'a .py or .ipynb file, FILE.py:FUNCTION, a built-in name, or - for stdin';

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map(line => `  ${line}`).join('\n')}`;
}

/** The program, not yet run. It throws a `CommanderError` where commander would exit. */
export function createProgram(): Command {
  const program = new Command('slotbook')
    .description('Fill Python templates, run them as notebooks, and export offline reports.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'slotbook:')) })
    .addHelpText(
      'after',
      examples(
        'slotbook slots column_profile',
        'slotbook new sales.py --set REGION=North --execute -o north.html',
        'slotbook batch --help'
      ) + '\n\nThe exit status is 0 for success, 1 for a failed job and 2 for wrong usage.'
    );

  const command = (name: string, description: string, options: Option[], help: string): Command =>
    options.reduce(
      (made, option) => made.addOption(option),
      program
        .command(name)
        .description(description)
        .showHelpAfterError(`See "slotbook ${name} --help".`)
        .addHelpText('after', help)
    );

  command(
    'slots',
    'list the slots of a template',
    [new Option('--json', 'print JSON')],
    examples('slotbook slots sales.py', "slotbook slots column_profile --json | jq '.slots[].name'")
  )
    .argument('<template>', TEMPLATE)
    .action(async (file, flags) => (await import('./slots.js')).listSlots(file, flags));

  command(
    'check',
    'find what would break in templates',
    [new Option('--strict', 'fail on warnings too')],
    examples('slotbook check templates/*.py', 'slotbook check --strict templates')
  )
    .argument('<templates...>', 'files, folders of them, or - for stdin')
    .action(async (files, flags) => (await import('./check.js')).checkTemplates(files, flags));

  command(
    'new',
    'fill a template, to make a notebook, a script or a report',
    [
      ...fillFlags(),
      ...outputFlags('.ipynb, .py or .html, or - for stdout', NOTEBOOK_FORMATS),
      ...runFlags(),
      ...reportFlags()
    ],
    examples(
      'slotbook new sales.py --set REGION=North --set YEAR=2025 -o north.ipynb',
      'slotbook new sales.py --values north.yaml --execute --no-code -o north.html',
      "slotbook new warn.py --set 'CONDITION:expression=temp_c < 0' --to py -o -"
    )
  )
    .argument('<template>', TEMPLATE)
    .action(async (file, flags) => (await import('./new.js')).makeOne(file, flags));

  command(
    'batch',
    'fill a template once for each row of a table',
    [
      new Option('--rows <file>', 'CSV, TSV, JSON or YAML, or - for stdin').makeOptionMandatory(),
      new Option('--skip-column <name>', 'a column that is not a slot; repeat it').argParser(
        repeated
      ),
      new Option('-j, --jobs <count>', 'how many rows run at once')
        .argParser(wholeNumber)
        .default(1),
      new Option('--resume', 'do only the rows whose output is missing').conflicts('force'),
      new Option('--dry-run', 'check every row and list the outputs, writing nothing'),
      ...fillFlags(),
      ...outputFlags("a pattern such as 'reports/{REGION}.html'", NOTEBOOK_FORMATS),
      ...runFlags(),
      ...reportFlags(),
      ...tableFlags({ strays: false })
    ],
    examples(
      "slotbook batch sales.py --rows regions.csv -o 'reports/{REGION}.html' -x -j 4",
      "slotbook batch sales.py --rows regions.csv -o 'reports/{REGION}.html' -x --resume"
    )
  )
    .argument('<template>', TEMPLATE)
    .action(async (file, flags) => (await import('./batch.js')).makeMany(file, flags));

  command(
    'export',
    'write a notebook as one HTML file, or as a copy without its Coda',
    [...outputFlags('.html, .ipynb or .py, or - for stdout', EXPORT_FORMATS), ...reportFlags()],
    examples(
      'slotbook export sales.ipynb -o sales.html --no-code',
      'slotbook export sales.ipynb -o shared/sales.ipynb'
    )
  )
    .argument('<notebook>', 'an .ipynb or .py file, or - for stdin')
    .action(async (file, flags) => (await import('./export.js')).exportFile(file, flags));

  command(
    'hist',
    'count the values of columns in a CSV, TSV or Parquet file',
    [
      new Option(
        '-c, --column <names...>',
        'one column, or more for joint counts'
      ).makeOptionMandatory(),
      new Option(
        '--bins <count|strategy>',
        `a number, or ${STRATEGIES.join(', ')}; once, or once a column`
      ).argParser(repeated),
      new Option('--edges <A,B,C>', 'the edges of the bins; once, or once a column')
        .argParser(repeated)
        .conflicts('bins'),
      new Option('--close-last', 'count a value on the last edge, as numpy does'),
      new Option('--json', 'print JSON in place of bars').conflicts('to'),
      ...outputFlags('.svg, .html or .json, or - for stdout', HISTOGRAM_FORMATS, false),
      ...tableFlags({ strays: true })
    ],
    examples(
      'slotbook hist penguins.csv --column body_mass_g',
      'slotbook hist trips.parquet --column fare --edges 0,10,20,50 --json',
      'slotbook hist penguins.csv --column bill_length_mm bill_depth_mm -o bills.html'
    )
  )
    .argument('<file>', 'the table, or - for stdin')
    .action(async (file, flags) => (await import('./hist/index.js')).drawHistogram(file, flags));

  return program;
}
